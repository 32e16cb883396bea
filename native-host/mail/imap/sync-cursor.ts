import { SECOND } from '../../base/durations.ts';
import { hasCode } from '../../base/errors.ts';
import type { SyncCursor } from '../../store/account-store.ts';
import type { ImapConnection, OpenFolder } from './connection.ts';
import type { Folder } from './folder-roles.ts';

export const UNKNOWN_UID_VALIDITY = 'unknown';

const SAMPLED = { folders: 12, mails: 50 };

/** A cursor at the present end of a folder. No mail before it will ever notify. */
export async function findInitialCursor(
  connection: ImapConnection,
  folder: Folder,
  accountAddedAt: number,
): Promise<SyncCursor> {
  const now = connection.clock.now();
  const opened = await connection.examine(folder.path);
  const { uidValidity, count } = opened;
  const lastUid = await findLastUid(connection, opened);
  return {
    ...cursorForNewFolder(accountAddedAt, now),
    uidValidity,
    lastUid,
    historyUpTo: isOutgoing(folder) || count === 0 ? 0 : lastUid,
    watchedSince: toWholeSecond(now),
    isOutgoing: isOutgoing(folder),
  };
}

/** Just after the newest arrival in the account, by the server's clock, going by the last mails of its likeliest folders. */
export async function findEndOfArrivals(
  connection: ImapConnection,
  listed: Folder[],
): Promise<number> {
  const rank = ({ path, role }: Folder): number => (path === 'INBOX' ? 0 : role ? 1 : 2);
  const folders = listed
    .filter((folder) => !isOutgoing(folder) && (!connection.isGmail || rank(folder) < 2))
    .sort((a, b) => rank(a) - rank(b));
  let end = 0;
  for (const { path } of folders.slice(0, SAMPLED.folders)) {
    try {
      const { count, uidNext = 0 } = await connection.examine(path);
      const last = uidNext > 0 ? `${Math.max(1, uidNext - SAMPLED.mails)}:*` : '*';
      const rows = count > 0 ? await connection.fetchAll(last, ['INTERNALDATE']) : [];
      const times = rows.map(({ internalDate }) => Number(internalDate));
      end = Math.max(
        end,
        ...times.filter((time) => time < connection.clock.now()).map((time) => time + SECOND),
      );
    } catch (error) {
      if (!hasCode(error, 'FOLDER_UNAVAILABLE')) {
        throw error;
      }
    }
  }
  return end;
}

/** A cursor for a folder that Rulie has found by itself. Its first check finds its UIDVALIDITY, and reads it whole. */
export function cursorForNewFolder(since: number, now: number): SyncCursor {
  const newSince = toWholeSecond(since);
  return {
    uidValidity: UNKNOWN_UID_VALIDITY,
    lastUid: 0,
    deferredUids: [],
    historyUpTo: 0,
    newSince,
    watchedSince: newSince,
    checkedAt: now,
    isRereading: false,
    isOutgoing: false,
  };
}

/**
 * A cursor at the start of a folder, for when its stored UIDs are no longer valid. In the resync,
 * known mail is recognised by its id, and mail from before `newSince` by its INTERNALDATE.
 */
export function cursorForResync(
  cursor: SyncCursor,
  uidValidity: string,
  newSince: number,
): SyncCursor {
  return {
    ...cursor,
    uidValidity,
    lastUid: 0,
    deferredUids: [],
    failedSince: undefined,
    abandonedUids: undefined,
    anchor: undefined,
    uncheckedAnchor: undefined,
    historyUpTo: 0,
    newSince: Math.max(cursor.newSince, toWholeSecond(newSince)),
    isRereading: true,
  };
}

/** No mail of the open folder has a higher UID. */
export async function findLastUid(
  connection: ImapConnection,
  { uidNext, count }: OpenFolder,
): Promise<number> {
  if (uidNext) {
    return uidNext - 1;
  }
  return count === 0 ? 0 : ((await connection.search({ seq: '*' })).at(-1) ?? 0);
}

function isOutgoing({ role }: Folder): boolean {
  return role === '\\Sent' || role === '\\Drafts';
}

/** Servers date an arrival to the second. */
function toWholeSecond(time: number): number {
  return time - (time % SECOND);
}
