import { DAY, MINUTE, WEEK } from '../../../base/durations.ts';
import type { SyncCursor } from '../../../store/account-store.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';

/** For the time that a server takes to file a mail, and a sender's clock that is a little ahead. */
const LEEWAY = MINUTE;

/**
 * Marks the mail that is old by Rulie's clock only because the server's clock shows another time. Such
 * mail is dated no earlier than all before it, which mail that the user has moved in seldom is.
 *
 * `sinceLastRead` is on the monotonic clock, and absent if the folder has not been read since the start.
 */
export async function markJustArrived(
  connection: ImapConnection,
  mails: FetchedMail[],
  { newSince, inOrderFrom = newSince }: SyncCursor,
  sinceLastRead: number | undefined,
): Promise<void> {
  const now = connection.clock.now();
  const inOrder = mails.filter(
    ({ isRead, arrivedAt = now }) => !isRead && arrivedAt >= inOrderFrom,
  );
  const beforeTheStart = inOrder.filter(({ arrivedAt = now }) => arrivedAt < newSince);
  const overAWeek = inOrder.filter(
    ({ arrivedAt = now }) => arrivedAt >= newSince && arrivedAt < now - WEEK,
  );
  // If the clock has been put right since the start, there is no telling how long ago that was.
  const sinceTheStart = now < newSince ? WEEK : Math.min(now - newSince, WEEK);
  const found = [
    ...(await cameWithin(connection, beforeTheStart, sinceTheStart, { orElse: now - WEEK })),
    ...(await cameWithin(connection, overAWeek, sinceLastRead, { orElse: newSince })),
  ];
  for (const mail of found) {
    mail.hasJustArrived = true;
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

/**
 * A server with WITHIN measures a length of time by its own clock. For any other, the mail dated from
 * `orElse` on counts. So does mail whose sender has dated it within that time.
 */
async function cameWithin(
  connection: ImapConnection,
  mails: FetchedMail[],
  length: number | undefined,
  { orElse }: { orElse: number },
): Promise<FetchedMail[]> {
  if (mails.length === 0 || length === undefined) {
    return [];
  }
  const now = connection.clock.now();
  const since = new Date(now - length - LEEWAY);
  const uid = mails.map((each) => each.uid).join();
  const young = connection.has('WITHIN') ? await connection.search({ uid, since }) : undefined;
  return mails.filter(({ uid, date, arrivedAt = now }) => {
    const sentAt = Date.parse(date);
    const isSentSince = sentAt >= since.getTime() && sentAt <= now + LEEWAY;
    return young
      ? young.includes(uid) || (isSentSince && arrivedAt > sentAt - DAY)
      : arrivedAt >= orElse || isSentSince;
  });
}
