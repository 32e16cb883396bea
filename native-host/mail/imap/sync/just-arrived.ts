import { DAY, HOUR, MINUTE, SECOND, WEEK } from '../../../base/durations.ts';
import type { SyncCursor } from '../../../store/account-store.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';
import type { FolderSource } from './folder-source.ts';

/**
 * Marks the mail that is old by Rulie's clock only because the server's clock shows another time. Such
 * mail is dated no earlier than all before it, which mail that the user has moved in seldom is.
 */
export async function markJustArrived(
  connection: ImapConnection,
  mails: FetchedMail[],
  source: FolderSource,
): Promise<void> {
  const now = connection.clock.now();
  const { newSince, inOrderFrom = newSince } = source.cursor;
  const doubtful = mails.filter(
    ({ isRead, arrivedAt = now }) =>
      !isRead && arrivedAt >= inOrderFrom && arrivedAt < Math.max(newSince, now - WEEK),
  );
  if (doubtful.length > 0) {
    const isYoung = connection.has('WITHIN')
      ? await askServer(connection, doubtful, source.cursor)
      : guess(source, now);
    for (const mail of doubtful.filter(isYoung)) {
      mail.hasJustArrived = true;
    }
  }
}

/** The cursor's `inOrderFrom` once these mails are read. With no `gap`, mail of the same second is still in order. */
export function inOrderAfter(
  { newSince, inOrderFrom = newSince }: SyncCursor,
  mails: FetchedMail[],
  now: number,
  gap = 0,
): number {
  const times = mails.flatMap(({ arrivedAt = 0, hasJustArrived }) =>
    hasJustArrived || arrivedAt > now ? [] : arrivedAt + gap,
  );
  return Math.max(inOrderFrom, ...times);
}

/** With WITHIN, the server is asked for a length of time, which it measures by its own clock. */
async function askServer(
  connection: ImapConnection,
  mails: FetchedMail[],
  { newSince, checkedAt }: SyncCursor,
): Promise<(mail: FetchedMail) => boolean> {
  const now = connection.clock.now();
  // The clock may have been put right since the watching began: by up to a day, or so far that it shows an earlier time.
  const since = new Date(now < newSince ? now - WEEK : Math.max(newSince - DAY, now - WEEK));
  const uid = mails.map((each) => each.uid).join();
  const young = await connection.search({ uid, since });
  // A date in the server's own future is young too, and proves nothing unless the last check was about then.
  const past = await connection.search({ uid, before: new Date(now - SECOND) });
  return ({ uid, arrivedAt = now }) =>
    young.includes(uid) && (past.includes(uid) || arrivedAt < checkedAt + HOUR);
}

/** Mail that seems over a week old is young only if it is the account's newest, and was not there a moment ago. */
function guess(
  { key, cursor, context }: FolderSource,
  now: number,
): (mail: FetchedMail) => boolean {
  const { accounts } = context.store;
  const folders = accounts.find(key.accountId)?.account.folders ?? [];
  const marks = folders.map((folder) => accounts.cursor(key.accountId, folder)?.inOrderFrom ?? 0);
  const newest = Math.max(cursor.newSince - 1, ...marks);
  const isFresh = now - cursor.checkedAt < DAY && !cursor.isRereading;
  return ({ date, arrivedAt = now }) => {
    const isSentJustNow = Math.abs(now - Date.parse(date)) < 10 * MINUTE;
    return arrivedAt >= now - WEEK || isSentJustNow || (isFresh && arrivedAt > newest);
  };
}
