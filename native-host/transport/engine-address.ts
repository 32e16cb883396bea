import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type FolderPlace, isSamePlace, placeOf } from '../system/folder-place.ts';

export const ADDRESS_FILE = 'engine.json';

/**
 * Where the engine listens. Only this user can read the file, so its tokens keep other users out
 * even where the socket's own permissions cannot, as with a named pipe on Windows.
 */
export interface EngineAddress {
  path: string;
  pid: number;
  clientToken: string;
  /** Proves to a client that the engine, not a squatter, answers on that path. */
  engineToken: string;
  /** The data folder that the engine serves. */
  place?: FolderPlace;
}

/** A copy of a data folder holds the address of the original's engine, which does not count. */
export function readEngineAddress(folder: string): EngineAddress | undefined {
  try {
    const address: EngineAddress = JSON.parse(readFileSync(join(folder, ADDRESS_FILE), 'utf8'));
    return address.place && !isSamePlace(address.place, placeOf(folder)) ? undefined : address;
  } catch {
    return undefined;
  }
}
