import { displayLine } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import type { SyncCursor } from '../../store/account-store.ts';
import type { Folder } from './folder-list.ts';
import type { Login } from './login.ts';
import { findInitialCursor } from './sync-cursor.ts';
import { withConnection } from './with-connection.ts';

const FOLDERS_NAMED = 12;

export interface AccountProbe {
  /** Every folder that could be watched. */
  folders: string[];
  idle: boolean;
  isGmail: boolean;
  /** The present end of each folder asked for. */
  cursors: Map<string, SyncCursor>;
}

/** Proves that the account and its folders can be watched. */
export function probeAccount(
  login: Login,
  paths: string[],
  accountAddedAt: number,
): Promise<AccountProbe> {
  return withConnection(login, async (connection) => {
    const listed = await connection.listFolders();
    const cursors = new Map<string, SyncCursor>();
    for (const path of paths) {
      cursors.set(
        path,
        await findInitialCursor(connection, findFolder(listed, path), accountAddedAt),
      );
    }
    return {
      folders: listed.map(({ path }) => path),
      idle: connection.canIdle,
      isGmail: connection.isGmail,
      cursors,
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
