import { chmodSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { RulieError } from '../base/errors.ts';

const PRIVATE_FOLDER = 0o700;
export const PRIVATE_FILE = 0o600;

export const DATABASE_FILE = 'rulie.db';

export function findDataFolder(): string {
  const override = process.env.RULIE_HOME;
  return override ? resolve(override) : envPaths('rulie', { suffix: '' }).data;
}

/** Creates the folder if need be, and closes it to other users. */
export function prepareDataFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
    const isOpenToOthers = (statSync(folder).mode & 0o077) !== 0;
    if (isOpenToOthers && process.platform !== 'win32') {
      chmodSync(folder, PRIVATE_FOLDER);
    }
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code;
    throw new RulieError('STORAGE_FAILED', `The data folder ${folder} cannot be used (${cause}).`, {
      remedy: 'Make it a folder that you own, or set RULIE_HOME to one.',
    });
  }
}

/** A reader sees the old content or the new, never half of it. */
export function writePrivateFile(folder: string, name: string, content: string): string {
  const path = join(folder, name);
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, content, { mode: PRIVATE_FILE, flush: true });
  renameSync(draft, path);
  return path;
}
