import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import sqlite from 'better-sqlite3/package.json';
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
  const prebuilds = join(scratchFolder('npm'), 'prebuilds');
  const { versions, platform, arch } = process;
  const name = `better-sqlite3-v${sqlite.version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  mkdirSync(prebuilds);
  const binary = [
    '-C',
    join(PROJECT, 'node_modules/better-sqlite3'),
    'build/Release/better_sqlite3.node',
  ];
  execFileSync('tar', ['-czf', join(prebuilds, name), ...binary]);
  const env = {
    ...process.env,
    NODE_ENV: '',
    npm_config_better_sqlite3_local_prebuilds: prebuilds,
  };
  const quiet = ['--prefer-offline', '--no-audit', '--no-fund', '--no-update-notifier'];
  return (await promisify(execFile)('npm', [...args, ...quiet], { cwd, env })).stdout;
}
