import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../base/errors.ts';
import { DATABASE_FILE, isOwnFile } from '../system/data-folder.ts';
import { changing, removeFile } from '../system/files.ts';
import { systemKeychain } from '../system/keychain.ts';
import { Database } from './database.ts';
import { keyNameOf } from './encryption-keys.ts';
import { type KeyReference, SettingsStore } from './settings-store.ts';

/** Erases the data and the keys to it. Gives what was removed. */
export async function purgeData(folder: string): Promise<string[]> {
  if (!existsSync(folder)) {
    return [];
  }
  // The keychain goes first: should it be locked, the list of its keys is still there next time.
  for (const key of keysOf(folder).filter(({ storage }) => storage === 'keychain')) {
    await systemKeychain.erase(keyNameOf(key)).catch(unlessUnavailable);
  }
  const paths = readdirSync(folder)
    .filter(isOwnFile)
    .map((name) => join(folder, name));
  for (const path of paths) {
    changing(path, () => removeFile(path));
  }
  if (readdirSync(folder).length > 0) {
    return paths;
  }
  changing(folder, () => rmdirSync(folder));
  return [folder];
}

/** Unlike a lock, this may never pass. The key stays behind, and opens nothing. */
function unlessUnavailable(error: unknown): void {
  if (!hasCode(error, 'KEYCHAIN_UNAVAILABLE')) {
    throw error;
  }
}

function keysOf(folder: string): KeyReference[] {
  try {
    const database = existsSync(join(folder, DATABASE_FILE)) ? Database.open(folder) : undefined;
    const keys = (database && new SettingsStore(database).get('keys')) ?? [];
    database?.close();
    return keys;
  } catch (error) {
    // Its keys stay behind, but open nothing once the database has gone.
    if (hasCode(error, 'DATABASE_DAMAGED', 'DATABASE_TOO_NEW', 'NODE_CHANGED')) {
      return [];
    }
    throw error;
  }
}
