import { realpathSync, statSync } from 'node:fs';

/** Tells a folder from its copies, whose files are all the same. */
export interface FolderPlace {
  path: string;
  /** The file system's own name for it, which a renamed folder keeps and a copy does not get. */
  id: string;
}

export function placeOf(folder: string): FolderPlace {
  // The time of birth is part of it, since a new folder may get the inode of a deleted one.
  const { dev, ino, birthtimeNs } = statSync(folder, { bigint: true });
  return { path: realpathSync(folder), id: [dev, ino, birthtimeNs].join() };
}

export function isSamePlace(a: FolderPlace, b: FolderPlace): boolean {
  return a.path === b.path || a.id === b.id;
}
