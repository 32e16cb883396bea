import { readFileSync } from 'node:fs';
import { join } from 'node:path';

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
}

export function readEngineAddress(folder: string): EngineAddress | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, ADDRESS_FILE), 'utf8'));
  } catch {
    return undefined;
  }
}
