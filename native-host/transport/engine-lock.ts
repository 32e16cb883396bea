import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../base/errors.ts';
import { PRIVATE_FILE, prepareDataFolder } from '../system/data-folder.ts';
import { SqliteHandle } from '../system/sqlite.ts';
import { asStorageError } from '../system/storage-error.ts';

export interface EngineLock {
  release(): void;
}

export function engineLockPath(folder: string): string {
  return join(folder, 'engine.lock');
}

/**
 * Gives nothing while another process holds the lock. Node has no file locks of its own, but
 * SQLite takes one that every OS frees when its holder dies.
 */
export function tryEngineLock(folder: string): EngineLock | undefined {
  prepareDataFolder(folder);
  const path = engineLockPath(folder);
  let file: SqliteHandle | undefined;
  try {
    if (!existsSync(path)) {
      closeSync(openSync(path, 'a', PRIVATE_FILE));
    }
    const held = new SqliteHandle(path, { timeout: 0 });
    file = held;
    held.execute('PRAGMA journal_mode = MEMORY');
    held.execute('BEGIN EXCLUSIVE');
    return { release: () => held.close() };
  } catch (error) {
    file?.close();
    if (hasCode(error, 'SQLITE_BUSY')) {
      return undefined;
    }
    throw asStorageError(error, path);
  }
}
