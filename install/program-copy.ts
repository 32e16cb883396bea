import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { RulieError } from '../native-host/base/errors.ts';
import { changing } from '../native-host/system/files.ts';
import { ownBuild, ownScript } from '../native-host/system/own-build.ts';

/** The packages that bring binaries, and so are not in the bundle. */
const PACKAGES = ['better-sqlite3', 'better-sqlite3-prebuilt', 'node-notifier', '@napi-rs/keyring'];
const COMPILER_LEFTOVERS = /[\\/]build[\\/]Release[\\/](obj|obj\.target|sqlite3\.a|\.deps)$/;
const FAMILIES = ['chrome', 'firefox'];

/**
 * Copies the running build into `folder`, so that it outlives the clone or package that it came
 * from. Each build has a folder of its own, as the one before may still be running. Gives its script.
 */
export function copyProgram(folder: string): string {
  const dist = dirname(dirname(ownScript()));
  const app = join(folder, `app-${ownBuild()}`);
  if (!existsSync(app) || realpathSync(app) !== dist) {
    changing(folder, () => {
      const draft = `${app}.new`;
      rmSync(draft, { recursive: true, force: true });
      cpSync(join(dist, 'host'), join(draft, 'host'), { recursive: true });
      writeFileSync(join(draft, 'package.json'), JSON.stringify(manifestFor(draft, dist)));
      replace(app, draft);
      // Browsers remember where an unpacked extension lies, so these keep their place.
      for (const family of FAMILIES) {
        cpSync(join(dist, family), join(folder, `${family}.new`), { recursive: true });
        replace(join(folder, family), join(folder, `${family}.new`));
      }
    });
  }
  fitToThisNode(app);
  return join(app, 'host', 'rulie.js');
}

export function removeOtherBuilds(folder: string): void {
  const others = readdirSync(folder).filter(
    (name) => name.startsWith('app-') && name !== `app-${ownBuild()}`,
  );
  for (const name of others) {
    try {
      rmSync(join(folder, name), { recursive: true, force: true });
    } catch {
      // Windows keeps the files of a process that is still ending. The next install removes them.
    }
  }
}

/** Copies the packages too, and gives a manifest that names them. */
function manifestFor(app: string, dist: string): object {
  const placed = new Map<string, string>();
  for (const name of PACKAGES) {
    copyPackage(name, { from: join(dist, 'host'), to: app, app, placed });
  }
  const dependencies = Object.fromEntries(PACKAGES.map((name) => [name, '*']));
  return { private: true, type: 'module', dependencies, allowScripts: { 'better-sqlite3': true } };
}

interface Copying {
  /** The folders of the package that needs it: where that is, and where it goes. */
  from: string;
  to: string;
  app: string;
  /** The source of each package at the top of the copy. */
  placed: Map<string, string>;
}

/** A package that is not there is an optional one, for another system. */
function copyPackage(name: string, { from, to, app, placed }: Copying): void {
  const searched =
    createRequire(join(from, 'index.js')).resolve.paths(`${name}/package.json`) ?? [];
  const found = searched.map((folder) => join(folder, name)).find((path) => existsSync(path));
  const source = found && realpathSync(found);
  if (!source || placed.get(name) === source) {
    return;
  }
  const target = join(placed.has(name) ? to : app, 'node_modules', name);
  placed.set(name, placed.get(name) ?? source);
  cpSync(source, target, {
    recursive: true,
    dereference: true,
    filter: (path) => !COMPILER_LEFTOVERS.test(path) && path !== join(source, 'node_modules'),
  });
  const { dependencies, optionalDependencies } = JSON.parse(
    readFileSync(join(source, 'package.json'), 'utf8'),
  );
  for (const needed of Object.keys({ ...dependencies, ...optionalDependencies })) {
    copyPackage(needed, { from: source, to: target, app, placed });
  }
}

/** SQLite's binary fits one major version of Node. */
function fitToThisNode(app: string): void {
  const probe = ['--input-type=commonjs', '-e', "new (require('better-sqlite3'))(':memory:')"];
  const fits = (): boolean => spawnSync(process.execPath, probe, { cwd: app }).status === 0;
  if (fits()) {
    return;
  }
  process.stderr.write(
    `Building SQLite for Node ${process.versions.node}. That can take two minutes.\n`,
  );
  const env = {
    ...process.env,
    PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}`,
  };
  // On Windows npm is a batch file, which only a shell can run.
  spawnSync('npm rebuild better-sqlite3', { cwd: app, env, shell: true, stdio: ['ignore', 2, 2] });
  if (!fits()) {
    throw new RulieError(
      'NODE_CHANGED',
      `SQLite could not be built for Node ${process.versions.node}.`,
      {
        remedy:
          'Check that you are online and have npm, python3, make and a C++ compiler, then run "rulie install" again.',
      },
    );
  }
}

function replace(path: string, draft: string): void {
  rmSync(path, { recursive: true, force: true });
  renameSync(draft, path);
}
