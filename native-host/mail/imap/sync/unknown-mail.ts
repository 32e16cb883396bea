import { DAY, WEEK } from '../../../base/durations.ts';
import { hasCode } from '../../../base/errors.ts';
import type { SyncCursor } from '../../../store/account-store.ts';
import type { ImapConnection } from '../connection.ts';
import { BATCH_SIZE } from './fetch-retries.ts';

/** Up to this many UIDs that SEARCH passed over are asked for by number. */
const MOST_GAPS = 1000;

export interface UnknownMail {
  /** The UIDs to fetch, in rising order. */
  uids: number[];
  /** The cursor may move up to this UID. */
  end: number;
}

/** The mail of the open folder that lies past the cursor, or was deferred. */
export async function findUnknownMail(
  connection: ImapConnection,
  cursor: SyncCursor,
  uidNext: number | undefined,
): Promise<UnknownMail> {
  const { lastUid, deferredUids, checkedAt } = cursor;
  const uid = [...deferredUids, `${lastUid + 1}:*`].join();
  const deferred = new Set(deferredUids);
  // "n:*" names the last mail even when that is older than n.
  const isUnknown = (each: number): boolean => each > lastUid || deferred.has(each);
  const found = (await connection.search({ uid })).filter(isUnknown);
  const overlooked = (await findOverlooked(connection, cursor, found, uidNext)).filter(isUnknown);
  const all = [...new Set([...found, ...overlooked])].sort((a, b) => a - b);
  const end = Math.max(lastUid, all.at(-1) ?? 0);
  if (all.length <= BATCH_SIZE) {
    return { uids: all, end };
  }
  const since = new Date(Math.min(checkedAt, connection.clock.now() - WEEK) - DAY);
  const recent = new Set(await findRecent(connection, uid, since));
  const isWanted = (each: number): boolean => recent.has(each) || deferred.has(each);
  return {
    uids: [...new Set([...found.filter(isWanted), ...overlooked])].sort((a, b) => a - b),
    end,
  };
}

/**
 * A UID below UIDNEXT that SEARCH left out usually belongs to deleted mail. But a server's search can
 * lag or be broken, so FETCH is asked as well.
 */
async function findOverlooked(
  connection: ImapConnection,
  { lastUid, deferredUids }: SyncCursor,
  found: number[],
  uidNext = 0,
): Promise<number[]> {
  const isFound = new Set(found);
  const newest = Math.max(lastUid, found.at(-1) ?? 0);
  const top = Math.max(newest, uidNext - 1);
  const hasFewGaps = top - lastUid - found.length <= MOST_GAPS;
  const following = hasFewGaps
    ? Array.from({ length: top - lastUid }, (_, index) => lastUid + 1 + index)
    : [];
  const gaps = [...deferredUids, ...following].filter((uid) => !isFound.has(uid));
  const beyond = !hasFewGaps && top > newest ? await fetchUids(connection, `${newest + 1}:*`) : [];
  try {
    return [...(gaps.length > 0 ? await fetchUids(connection, gaps) : []), ...beyond];
  } catch (error) {
    // The server refused to say whether these mails exist, so they count as present and are retried.
    if (hasCode(error, 'FOLDER_UNAVAILABLE')) {
      return [...gaps, ...beyond];
    }
    throw error;
  }
}

async function fetchUids(connection: ImapConnection, uids: number[] | string): Promise<number[]> {
  return (await connection.fetchAll(uids, ['FLAGS'])).map(({ uid }) => uid);
}

/** SEARCH can miss mail, so when it finds nothing recent, the dates are checked with FETCH. */
async function findRecent(connection: ImapConnection, uid: string, since: Date): Promise<number[]> {
  const found = await connection.search({ uid, since });
  const rows = found.length > 0 ? [] : await connection.fetchAll(uid, ['INTERNALDATE']);
  const dated = rows.filter(
    ({ internalDate }) => !(internalDate instanceof Date && internalDate < since),
  );
  return [...found, ...dated.map((row) => row.uid)];
}
