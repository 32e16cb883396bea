// Installs the npm packages where they are missing, then runs the TypeScript file named. This one
// file is JavaScript, because on a fresh clone nothing can run TypeScript yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** @typedef {Record<string, { version: string, optional?: boolean }>} Packages */

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
requireRecentNode();
if (process.env.npm_lifecycle_event === 'prepare') {
  // npm is installing already, but leaves the build's tools out of a global install from git.
  if (!existsSync('node_modules/tsx')) {
    runNpm(
      'ci --include=dev --ignore-scripts --global=false',
      'Installing the tools of the build.',
    );
  }
} else if (!areInstalled()) {
  runNpm('ci --include=dev', 'Installing the npm packages. Compiling SQLite can take two minutes.');
} else if (!canLoadSqlite()) {
  runNpm('rebuild better-sqlite3', 'Building SQLite for this version of Node.');
}
const { register } = await import('tsx/esm/api');
register();
const [script = ''] = process.argv.splice(2, 1);
await import(pathToFileURL(script).href);

function requireRecentNode() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    fail(`Rulie needs Node 20.19 or newer, and this is ${process.version}. Upgrade Node.`);
  }
}

function areInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

/** @type {(path: string) => Packages} */
function packagesIn(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

/** In a process of its own, since a binary built for another Node can crash the one that loads it. */
function canLoadSqlite() {
  const probe = "new (require('better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['-e', probe]).status === 0;
}

/** @type {(command: string, announcement: string) => void} */
function runNpm(command, announcement) {
  console.log(announcement);
  // On Windows npm is a batch file, which only a shell can run.
  const { status } = spawnSync(`npm ${command} --no-audit --no-fund`, {
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) {
    fail(
      `"npm ${command}" failed. Check that you are online. Where SQLite has to be compiled, ` +
        'it needs python3, make and a C++ compiler (Debian and Ubuntu: build-essential).',
    );
  }
}

/** @type {(message: string) => never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}
