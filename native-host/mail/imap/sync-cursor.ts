import { SECOND } from '../../base/durations.ts';
import type { SyncCursor } from '../../store/account-store.ts';
import type { ImapConnection, OpenFolder } from './connection.ts';
import type { Folder } from './folder-roles.ts';

export const UNKNOWN_UID_VALIDITY = 'unknown';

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
  const isOutgoing = folder.role === '\\Sent' || folder.role === '\\Drafts';
  return {
    ...cursorForNewFolder(toWholeSecond(accountAddedAt), now),
    uidValidity,
    lastUid,
    historyUpTo: isOutgoing || count === 0 ? 0 : lastUid,
    watchedSince: toWholeSecond(now),
    isOutgoing,
  };
}

/** A cursor for a folder that Rulie has found by itself. Its first check finds its UIDVALIDITY, and reads it whole. */
export function cursorForNewFolder(newSince: number, now: number): SyncCursor {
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

/** Servers date an arrival to the second. */
function toWholeSecond(time: number): number {
  return time - (time % SECOND);
}
