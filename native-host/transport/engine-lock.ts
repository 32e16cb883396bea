import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { hasCode } from '../api/errors.ts';
import { PRIVATE_FILE, prepareDataFolder } from '../store/data-folder.ts';
import { asStorageError } from '../store/storage-error.ts';

export interface EngineLock {
  release(): void;
}

/**
 * Gives nothing while another process holds the lock. Node has no file locks of its own, but
 * SQLite takes one that every OS frees when its holder dies.
 */
export function tryEngineLock(folder: string): EngineLock | undefined {
  prepareDataFolder(folder);
  const path = join(folder, 'engine.lock');
  let file: Sqlite.Database | undefined;
  try {
    if (!existsSync(path)) {
      closeSync(openSync(path, 'a', PRIVATE_FILE));
    }
    const held = new Sqlite(path, { timeout: 0 });
    file = held;
    held.pragma('journal_mode = MEMORY');
    held.exec('BEGIN EXCLUSIVE');
    return { release: () => held.close() };
  } catch (error) {
    file?.close();
    if (hasCode(error, 'SQLITE_BUSY')) {
      return undefined;
    }
    throw asStorageError(error, path);
  }
}
