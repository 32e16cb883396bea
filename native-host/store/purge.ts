import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../base/errors.ts';
import { DATABASE_FILE, isOwnFile } from '../system/data-folder.ts';
import { changing, removeFile } from '../system/files.ts';
import { systemKeychain } from '../system/keychain.ts';
import { Database } from './database.ts';
import { keyNameOf } from './encryption-keys.ts';
import { claimKeys } from './key-owner.ts';
import { SettingsStore } from './settings-store.ts';

/** Erases the data and its own keys, but none that it shares as a copy. Gives what was removed. */
export async function purgeData(
  folder: string,
  onKeyKept: (name: string) => void,
): Promise<string[]> {
  if (!existsSync(folder)) {
    return [];
  }
  // The keychain goes first: should it be locked, the list of its keys is still there next time.
  for (const { name, isOwn } of keychainKeysOf(folder)) {
    if (isOwn) {
      await systemKeychain.erase(name).catch(unlessUnavailable);
    } else {
      onKeyKept(name);
    }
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

function keychainKeysOf(folder: string): { name: string; isOwn: boolean }[] {
  if (!existsSync(join(folder, DATABASE_FILE))) {
    return [];
  }
  let database: Database | undefined;
  try {
    database = Database.open(folder);
    const settings = new SettingsStore(database);
    const own = claimKeys(folder, settings).map(keyNameOf);
    return (settings.get('keys') ?? [])
      .filter(({ storage }) => storage === 'keychain')
      .map(keyNameOf)
      .map((name) => ({ name, isOwn: own.includes(name) }));
  } catch (error) {
    // Its keys stay behind, but open nothing once the database has gone.
    if (hasCode(error, 'DATABASE_DAMAGED', 'DATABASE_TOO_NEW', 'NODE_CHANGED', 'FILE_BLOCKED')) {
      return [];
    }
    throw error;
  } finally {
    database?.close();
  }
}
