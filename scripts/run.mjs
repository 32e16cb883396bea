// Installs the npm packages where they are missing, then runs the TypeScript file named. This one
// file is JavaScript, because on a fresh clone nothing can run TypeScript yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** @typedef {Record<string, { version: string, optional?: boolean }>} Packages */

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
requireRecentNode();
const isPreparing = process.env.npm_lifecycle_event === 'prepare';
// While preparing, npm is installing already, but leaves the build's tools out of a global install from git.
if (isPreparing ? !existsSync('node_modules/tsx') : !areInstalled()) {
  installPackages();
}
const { register } = await import('tsx/esm/api');
register();
if (!isPreparing) {
  const { provideSqlite } = await import('../install/sqlite-binary.ts');
  await provideSqlite('.').catch(({ problem }) => fail(`${problem.message}\n${problem.remedy}`));
}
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
  // npm drops this optional package when it cannot compile it, yet an older Node has no other SQLite.
  const needed = Number(process.versions.napi) < 10 ? 'node_modules/better-sqlite3' : undefined;
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) =>
      !path || (optional && path !== needed) || installed[path]?.version === version,
  );
}

/** @type {(path: string) => Packages} */
function packagesIn(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

/** With no install scripts, which would compile a SQLite that a newer Node has no use for. */
function installPackages() {
  console.log('Installing the npm packages.');
  const command = 'npm ci --include=dev --ignore-scripts --global=false';
  // On Windows npm is a batch file, which only a shell can run.
  const { status } = spawnSync(`${command} --no-audit --no-fund --loglevel=error`, {
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) {
    fail(`"${command}" failed. Check that you are online.`);
  }
}

/** @type {(message: string) => never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}
