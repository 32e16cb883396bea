import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DATABASE_FILE } from '../system/data-folder.ts';
import { type FolderPlace, isSamePlace, placeOf } from '../system/folder-place.ts';
import type { KeyReference, SettingsStore } from './settings-store.ts';

/**
 * A key in the keychain belongs to the data folder that made it, and that folder's copies only
 * borrow it. This notes where the folder is now, and gives the keys that are its own.
 */
export function claimKeys(folder: string, settings: SettingsStore): KeyReference[] {
  const keys = (settings.get('keys') ?? []).filter(({ storage }) => storage === 'keychain');
  return keys.filter(({ id }) => {
    const owners = settings.get('keyOwners') ?? {};
    const [owner, here] = [owners[id], placeOf(folder)];
    const isOwn = !owner || isSamePlace(owner, here) || hasMovedFromOtherDisk(owner, folder);
    if (isOwn && (owner?.path !== here.path || owner.id !== here.id)) {
      settings.set('keyOwners', { ...owners, [id]: here });
    }
    return isOwn;
  });
}

/** A move within a disk keeps the folder's id. There, another id means a copy, wherever the original went. */
function hasMovedFromOtherDisk({ path }: FolderPlace, folder: string): boolean {
  const isLeft = existsSync(dirname(path)) && !existsSync(join(path, DATABASE_FILE));
  return isLeft && statSync(dirname(path)).dev !== statSync(folder).dev;
}
