import type { Account } from '../../api/account.ts';
import { displayLine } from '../../base/display-text.ts';
import { hasCode, RulieError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import type { SyncCursor } from '../../store/account-store.ts';
import type { Clock } from '../../system/clock.ts';
import { phrase } from '../../words/words.ts';
import { incomingPaths } from './folder-list.ts';
import type { Folder } from './folder-roles.ts';
import type { Auth } from './login.ts';
import { findEndOfArrivals, findInitialCursor } from './sync-cursor.ts';
import { withConnection } from './with-connection.ts';

const FOLDERS_NAMED = 12;

export interface AccountProbe {
  /** Every folder that could be watched. */
  folders: string[];
  /** Those that `allFolders` stands for. */
  incoming: string[];
  watched: string[];
  idle: boolean;
  isGmail: boolean;
  /** The present end of each folder asked for. */
  cursors: Map<string, SyncCursor>;
}

/** Proves that the account and its folders can be watched. Only those that `needsCursor` names are opened. */
export function probeAccount(
  login: Account & Auth,
  clock: Clock,
  needsCursor: (path: string) => boolean,
): Promise<AccountProbe> {
  const { folders, allFolders, addedAt } = login;
  return withConnection(login, clock, async (connection) => {
    const listed = await connection.listFolders();
    const incoming = incomingPaths(listed);
    const watched = new Set(allFolders ? incoming.slice(0, LIMITS.foldersPerAccount) : folders);
    const cursors = new Map<string, SyncCursor>();
    const lacking = [...watched].filter(needsCursor);
    const inOrderFrom = lacking.length > 0 ? await findEndOfArrivals(connection, listed) : 0;
    for (const path of lacking) {
      try {
        const cursor = await findInitialCursor(connection, findFolder(listed, path), addedAt);
        cursors.set(path, { ...cursor, inOrderFrom });
      } catch (error) {
        // With "all folders", one that cannot be opened does not stop the account. The watcher reports it.
        if (!allFolders || path === 'INBOX' || !hasCode(error, 'FOLDER_UNAVAILABLE')) {
          throw error;
        }
        watched.delete(path);
      }
    }
    return {
      incoming,
      watched: [...watched],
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
  const id = listed.length > FOLDERS_NAMED ? 'remedy_chooseFolderOfMany' : 'remedy_chooseFolder';
  throw new RulieError('FOLDER_UNAVAILABLE', phrase('error_noFolder', displayLine(path, 200)), {
    remedy: phrase(id, names.join(', ')),
  });
}
