import { displayLine } from '../../base/display-text.ts';
import { SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import type { FolderPlace } from '../../store/account-store.ts';
import { Connection, type Folder, type Login } from './connection.ts';
import { findStartingPlace } from './folder-place.ts';
import type { Errand } from './sync/round.ts';

/** Someone is waiting for the answer. */
const PATIENCE = 15 * SECOND;
const FOLDERS_NAMED = 12;

export interface Survey {
  /** Every folder that could be watched. */
  folders: string[];
  idle: boolean;
  isGmail: boolean;
  /** The present end of each folder asked for. */
  places: Map<string, FolderPlace>;
}

/** Signs in for one errand, on a connection of its own. */
export async function visit<Result>(login: Login, errand: Errand<Result>): Promise<Result> {
  const connection = new Connection(login, () => PATIENCE);
  try {
    await connection.signIn();
    return await errand(connection);
  } finally {
    connection.close();
  }
}

/** Proves that the account and its folders can be watched. */
export function survey(login: Login, paths: string[], accountAddedAt: number): Promise<Survey> {
  return visit(login, async (connection) => {
    const listed = await connection.listFolders();
    const places = new Map<string, FolderPlace>();
    for (const path of paths) {
      places.set(
        path,
        await findStartingPlace(connection, findFolder(listed, path), accountAddedAt),
      );
    }
    return {
      folders: listed.map(({ path }) => path),
      idle: connection.canIdle,
      isGmail: connection.isGmail,
      places,
    };
  });
}

function findFolder(listed: Folder[], path: string): Folder {
  const folder = listed.find((each) => each.path === path);
  if (folder || path === 'INBOX') {
    return folder ?? { path };
  }
  const names = listed.slice(0, FOLDERS_NAMED).map((each) => `"${displayLine(each.path, 80)}"`);
  const more = listed.length > FOLDERS_NAMED ? ' and more' : '';
  throw new RulieError('FOLDER_UNAVAILABLE', `There is no folder "${displayLine(path, 200)}".`, {
    remedy: `Choose from ${names.join(', ')}${more}.`,
  });
}
