import { SECOND } from '../../base/durations.ts';
import type { FolderPlace } from '../../store/account-store.ts';
import type { Folder, ImapConnection } from './connection.ts';

/** The present end of a folder. Nothing before it will ever notify. */
export async function findStartingPlace(
  connection: ImapConnection,
  folder: Folder,
  accountAddedAt: number,
): Promise<FolderPlace> {
  const now = Date.now();
  const { uidValidity, uidNext, count } = await connection.examine(folder.path);
  const lastUid = uidNext ? uidNext - 1 : await findLastUid(connection, count);
  const isOutgoing = folder.role === '\\Sent' || folder.role === '\\Drafts';
  return {
    uidValidity,
    lastUid,
    deferredUids: [],
    historyUpTo: isOutgoing || count === 0 ? 0 : lastUid,
    newSince: toWholeSecond(accountAddedAt),
    watchedSince: toWholeSecond(now),
    checkedAt: now,
    isRereading: false,
    isOutgoing,
  };
}

/**
 * The place from which a folder is read anew once its UIDs have lost their meaning. Known mail is
 * then told by its id, and what came before `newSince` by its date.
 */
export function placeForRereading(
  place: FolderPlace,
  uidValidity: string,
  newSince: number,
): FolderPlace {
  return {
    ...place,
    uidValidity,
    lastUid: 0,
    deferredUids: [],
    historyUpTo: 0,
    newSince: Math.max(place.newSince, toWholeSecond(newSince)),
    isRereading: true,
  };
}

async function findLastUid(connection: ImapConnection, count: number): Promise<number> {
  return count === 0 ? 0 : ((await connection.search({ seq: '*' })).at(-1) ?? 0);
}

/** Servers date an arrival to the second. */
function toWholeSecond(time: number): number {
  return time - (time % SECOND);
}
