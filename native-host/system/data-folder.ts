import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { RulieError } from '../base/errors.ts';
import { phrase } from '../words/words.ts';
import { removeFile } from './files.ts';

const PRIVATE_FOLDER = 0o700;
export const PRIVATE_FILE = 0o600;

export const DATABASE_FILE = 'rulie.db';

export function findDataFolder(): string {
  const override = process.env.RULIE_HOME;
  return override ? resolve(override) : envPaths('rulie', { suffix: '' }).data;
}

/** RULIE_HOME may name a folder that holds other things too. Only these are Rulie's. */
export function isOwnFile(name: string): boolean {
  return /^(rulie\.(db|log|shown)|engine\.(json|lock|sock|suspended)|opened\.html|[0-9a-f-]{36}\.key)([.-].*)?$/.test(
    name,
  );
}

/** Creates the folder if need be, and keeps the data in it from other users. */
export function prepareDataFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
    if (process.platform !== 'win32' && isOpenToOthers(statSync(folder))) {
      closeToOthers(folder);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code ?? message;
    throw new RulieError('STORAGE_FAILED', phrase('error_dataFolder', folder, cause), {
      remedy: phrase('remedy_dataFolder'),
    });
  }
}

/** A folder that holds other things keeps its permissions, and Rulie's files are closed one by one. */
function closeToOthers(folder: string): void {
  const names = readdirSync(folder);
  if (names.every(isOwnFile)) {
    chmodSync(folder, PRIVATE_FOLDER);
    return;
  }
  for (const path of names.filter(isOwnFile).map((name) => join(folder, name))) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats && stats.uid !== process.getuid?.()) {
      throw new Error(`${basename(path)} belongs to another user`);
    }
    if (stats?.isFile() && isOpenToOthers(stats)) {
      chmodSync(path, PRIVATE_FILE);
    }
  }
}

function isOpenToOthers({ mode }: Stats): boolean {
  return (mode & 0o077) !== 0;
}

/** A reader sees the old content or the new, never half of it. */
export function writePrivateFile(folder: string, name: string, content: string): string {
  const path = join(folder, name);
  const draft = `${path}.${process.pid}.tmp`;
  // The draft must be a new file: an existing one could have another mode or owner.
  removeFile(draft);
  try {
    writeFileSync(draft, content, { mode: PRIVATE_FILE, flag: 'wx', flush: true });
    renameSync(draft, path);
  } finally {
    removeFile(draft);
  }
  return path;
}
