import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { SECOND } from '../native-host/base/durations.ts';
import { RulieError } from '../native-host/base/errors.ts';
import { asBlockedFile } from '../native-host/system/blocked-file.ts';
import { COMPILED_SQLITE, SQLITE_PACKAGES } from '../native-host/system/sqlite-packages.ts';

const PROGRESS_EVERY = 5 * SECOND;
const QUICK_C_FLAGS = [
  // The package's own -O3 takes more than twice as long, and Rulie's queries wait on the disk.
  '-O1',
  // GCC makes this slow check of SQLite's one huge file although its warnings are switched off.
  '-Wno-misleading-indentation',
  // Rulie uses neither full-text search nor spatial indexes.
  ...['FTS3', 'FTS4', 'FTS5', 'RTREE', 'GEOPOLY'].map((name) => `-USQLITE_ENABLE_${name}`),
];
const GET_A_COMPILER =
  'Use Node 22.14 or newer, which needs no compiler. Or install npm, python3, make and a C++ compiler (Debian and Ubuntu: build-essential). Compiling also downloads the headers of Node, unless npm_config_nodedir names a copy.';

export function findWorkingSqlite(folder: string, node = process.execPath): string | undefined {
  return SQLITE_PACKAGES.find((name) => !findFault(name, folder, node));
}

/**
 * Tries SQLite in a separate process, since a binary built for another Node can crash the one that
 * loads it.
 */
function findFault(name: string, folder: string, node: string): Error | undefined {
  const probe = `try { new (require('${name}'))(':memory:') }
    catch (error) { console.log(error.message); process.exitCode = 1 }`;
  const args = ['--input-type=commonjs', '-e', probe];
  const { status, stdout } = spawnSync(node, args, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? undefined : new Error(stdout);
}

/** Has SQLite built among the packages in `folder`, unless one of them works as it is. */
export async function provideSqlite(folder: string, node = process.execPath): Promise<void> {
  if (findWorkingSqlite(folder, node)) {
    return;
  }
  const [blocked] = SQLITE_PACKAGES.flatMap(
    (name) => asBlockedFile(findFault(name, folder, node)) ?? [],
  );
  if (blocked) {
    throw blocked;
  }
  const what = `SQLite for Node ${process.versions.node}`;
  if (!existsSync(join(folder, 'node_modules', COMPILED_SQLITE))) {
    // npm drops an optional package that it cannot compile, and says nothing. An archive has none.
    throw new RulieError('NODE_CHANGED', `This copy of Rulie has no ${what}.`, {
      remedy: `${GET_A_COMPILER} Then repeat the "npm install" that brought Rulie, and run "rulie install".`,
    });
  }
  process.stderr.write(`Building ${what}. That takes up to a minute, once.\n`);
  const output = await withProgress(rebuild(folder));
  if (!findWorkingSqlite(folder, node)) {
    process.stderr.write(output);
    throw new RulieError('NODE_CHANGED', `${what} could not be built.`, {
      remedy: `${GET_A_COMPILER} Then install Rulie again.`,
    });
  }
}

/** Has npm compile SQLite, and gives npm's error output. */
async function rebuild(folder: string): Promise<string> {
  const { PATH, CFLAGS = '', CXXFLAGS = '' } = process.env;
  const env = {
    JOBS: 'max',
    ...process.env,
    PATH: `${dirname(process.execPath)}${delimiter}${PATH}`,
    CFLAGS: `${QUICK_C_FLAGS.join(' ')} ${CFLAGS}`,
    CXXFLAGS: `-O1 ${CXXFLAGS}`,
  };
  // On Windows npm is a batch file, which only a shell can run.
  const npm = spawn(`npm rebuild ${COMPILED_SQLITE} --no-update-notifier`, {
    cwd: folder,
    env,
    shell: true,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let output = '';
  npm.stderr.on('data', (chunk: Buffer) => {
    output += chunk;
  });
  await once(npm, 'close');
  return output;
}

async function withProgress<Result>(work: Promise<Result>): Promise<Result> {
  const start = performance.now();
  const report = (): void => {
    const seconds = Math.round((performance.now() - start) / SECOND);
    process.stderr.write(`  compiling, ${seconds} s\n`);
  };
  const timer = setInterval(report, PROGRESS_EVERY);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}
