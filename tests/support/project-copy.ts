import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findWorkingSqlite } from '../../install/sqlite-binary.ts';
import { PROJECT, scratchFolder } from './scratch.ts';

/** The project's files in a git repository of their own, where a build disturbs no other test. */
export function cloneProject() {
  const folder = join(scratchFolder('clone'), 'Rülie clone');
  const listed = execFileSync('git', ['ls-files', '-coz', '--exclude-standard'], { cwd: PROJECT });
  for (const path of String(listed)
    .split('\0')
    .filter((each) => each && existsSync(join(PROJECT, each)))) {
    cpSync(join(PROJECT, path), join(folder, path));
  }
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@mail.example', ...args], {
      cwd: folder,
    });
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--no-gpg-sign', '--message', 'All');
  symlinkSync(join(PROJECT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Runs npm. The SQLite binary that is here already is offered to it, to spare it the compiling. */
export async function npm(cwd, ...args) {
  const env = { ...process.env, NODE_ENV: '', ...offerSqlite() };
  const quiet = ['--prefer-offline', '--no-audit', '--no-fund', '--no-update-notifier'];
  return (await promisify(execFile)('npm', [...args, ...quiet], { cwd, env })).stdout;
}

function offerSqlite() {
  const folder = join(PROJECT, 'node_modules/better-sqlite3');
  const binary = 'build/Release/better_sqlite3.node';
  if (findWorkingSqlite(PROJECT) !== 'better-sqlite3') {
    // This Node needs no compiler, and so gets none.
    return { CC: 'false', CXX: 'false' };
  }
  const prebuilds = join(scratchFolder('npm'), 'prebuilds');
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { versions, platform, arch } = process;
  const name = `better-sqlite3-v${version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  mkdirSync(prebuilds);
  execFileSync('tar', ['-czf', join(prebuilds, name), '-C', folder, binary]);
  return { npm_config_better_sqlite3_local_prebuilds: prebuilds };
}

/** Builds a past commit with today's packages. Gives its folder. */
export function buildRelease(commit) {
  const folder = scratchFolder('release');
  const input = execFileSync('git', ['archive', commit], { cwd: PROJECT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', folder], { input });
  const [ours, theirs] = [PROJECT, folder].map((root) => join(root, 'node_modules'));
  mkdirSync(theirs);
  for (const name of readdirSync(ours).filter((each) => !each.startsWith('.'))) {
    const source = name === 'better-sqlite3' ? findWorkingSqlite(PROJECT) : name;
    symlinkSync(join(ours, source), join(theirs, name));
  }
  const env = { ...process.env, NODE_ENV: '' };
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], {
    cwd: folder,
    env,
    stdio: 'pipe',
  });
  return folder;
}
