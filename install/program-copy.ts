import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { RulieError } from '../native-host/base/errors.ts';
import { changing, removeProgramFile, removeTree } from '../native-host/system/files.ts';
import { ownBuild, ownScript } from '../native-host/system/own-build.ts';
import type { PlannedFile } from './launcher.ts';
import {
  copyFiles,
  type FileList,
  listFolder,
  listProgram,
  OWN_NODE,
  PACKAGES,
} from './program-files.ts';
import { findWorkingSqlite, provideSqlite } from './sqlite-binary.ts';

const FAMILIES = ['chrome', 'firefox'];

/** A copy of this build that has proved to work, and that nothing starts yet. */
export interface ProgramCopy {
  app: string;
  node: string;
  script: string;
  /** An earlier copy of the same build is there, and differs. */
  replacesSameBuild: boolean;
  /** Browsers remember where an unpacked extension lies, so these keep their place beside `app`. */
  extensionFiles: PlannedFile[];
}

/**
 * Copies the running build into `folder`, so that it outlives the clone or package that it came
 * from. No copy is ever written over, since it may be running: it is reused, or another is made.
 */
export async function copyProgram(folder: string): Promise<ProgramCopy> {
  const dist = dirname(dirname(ownScript()));
  const files = listProgram(dist);
  const copies = appsIn(folder).filter((app) => app.startsWith(appPath(folder, 1)));
  const nodeOf = (app: string): string =>
    files.has(OWN_NODE) ? join(app, OWN_NODE) : process.execPath;
  // Building SQLite for another Node starts by deleting the one that works.
  const isReady = (app: string): boolean =>
    holds(app, files) && findWorkingSqlite(app, nodeOf(app)) !== undefined;
  const reusable = copies.find((app) => realpathSync(app) === dist || isReady(app));
  const app = reusable ?? freeAppPath(folder);
  const node = nodeOf(app);
  const script = join(app, 'host', 'rulie.js');
  try {
    if (!reusable) {
      changing(app, () => writeApp(app, files));
    }
    await provideSqlite(app, node);
    tryOut(node, script);
  } catch (error) {
    if (!reusable) {
      removeIfPossible(app);
    }
    throw error;
  }
  const extensionFiles = FAMILIES.flatMap((family) => [...listFolder(dist, family)]).map(
    ([name, source]) => ({ path: join(folder, name), content: readFileSync(source) }),
  );
  return { app, node, script, replacesSameBuild: !reusable && copies.length > 0, extensionFiles };
}

export function writeApp(app: string, files: FileList): void {
  copyFiles(files, app);
  // Listing the dependencies lets npm rebuild SQLite in this copy for another Node.
  const dependencies = Object.fromEntries(PACKAGES.map((name) => [name, '*']));
  const manifest = { private: true, dependencies, allowScripts: { 'better-sqlite3': true } };
  writeFileSync(join(app, 'package.json'), JSON.stringify(manifest));
}

/** Removes the other copies, and the files of their extensions. */
export function removeOtherCopies(folder: string, { app, extensionFiles }: ProgramCopy): void {
  const wanted = new Set(extensionFiles.map(({ path }) => path));
  // An installed Rulie that installs itself brings no extensions, and leaves those in place.
  const present =
    wanted.size > 0 ? FAMILIES.flatMap((family) => [...listFolder(folder, family).values()]) : [];
  for (const path of [...appsIn(folder), ...present]) {
    if (path !== app && !wanted.has(path)) {
      removeIfPossible(path);
    }
  }
}

function appsIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.startsWith('app-')).map((name) => join(folder, name));
}

function appPath(folder: string, number: number): string {
  return join(folder, `app-${ownBuild()}${number > 1 ? `-${number}` : ''}`);
}

function freeAppPath(folder: string): string {
  let number = 1;
  while (existsSync(appPath(folder, number))) {
    number += 1;
  }
  return appPath(folder, number);
}

function holds(app: string, files: FileList): boolean {
  return (
    existsSync(join(app, 'package.json')) &&
    [...files].every(([name, source]) => {
      const copy = join(app, name);
      return existsSync(copy) && readFileSync(copy).equals(readFileSync(source));
    })
  );
}

/**
 * Tests a copy on a scratch data folder. The user's own data would be migrated, and the old copy
 * could then no longer read it.
 */
function tryOut(node: string, script: string): void {
  const RULIE_HOME = mkdtempSync(join(tmpdir(), 'rulie-trial-'));
  const env = { ...process.env, RULIE_HOME };
  const trial = spawnSync(node, [script, 'rules', 'list'], { env, encoding: 'utf8' });
  removeIfPossible(RULIE_HOME);
  if (trial.status !== 0) {
    const complaint = /^(rulie: |\w*Error\b).*/m.exec(trial.stderr ?? '')?.[0];
    const cause = trial.error?.message ?? complaint ?? `code ${trial.status}`;
    throw new RulieError('HOST_UNAVAILABLE', `The new copy of Rulie does not start (${cause}).`, {
      remedy: 'Download or build Rulie afresh, and install that. What was installed is unchanged.',
    });
  }
}

function removeIfPossible(path: string): void {
  try {
    removeTree(path, removeProgramFile);
  } catch {
    // The next install removes what is left.
  }
}
