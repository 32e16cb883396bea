import type { AccountStatus } from '../../../api/account.ts';
import { atMost } from '../../../base/at-most.ts';
import { DAY, WEEK } from '../../../base/durations.ts';
import { TEXT_WAIT, UNREADABLE_AFTER } from '../../../base/limits.ts';
import { type Needs, needsTextOf } from '../../../rules/matching/needs.ts';
import { freeDeadBuffers } from '../../../system/v8-tuning.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';
import { fetchBodies } from '../fetch-mail.ts';
import { inTextBatches } from '../text-batches.ts';
import { BATCH_SIZE, FetchRetries } from './fetch-retries.ts';
import type { FolderSource } from './folder-source.ts';
import { inOrderAfter, markJustArrived } from './just-arrived.ts';
import { anchorOf } from './uid-reuse.ts';
import { findUnknownMail } from './unknown-mail.ts';

/** Fetches a folder's unknown mail, hands it to Ingest, and moves the cursor past it. */
export class FolderReader {
  progress: AccountStatus['catchingUp'] = null;
  private abandoned = new Set<number>();
  readonly retries: FetchRetries;

  constructor(private readonly source: FolderSource) {
    this.retries = new FetchRetries(source.context.clock, (uid) => this.abandoned.has(uid));
  }

  /** After EXISTS, fetches the new mail with no SEARCH first. Gives false if any may be left. */
  async readAnnounced(connection: ImapConnection, announced: number): Promise<boolean> {
    if (announced > BATCH_SIZE || this.retries.failedUids.length > 0) {
      return false;
    }
    const { lastUid } = this.source.cursor;
    // "n:*" names the last mail even when that is older than n.
    const fetched = await this.source.fetchHeaders(connection, `${lastUid + 1}:*`);
    const all = fetched.filter(({ uid }) => uid > lastUid);
    // Only a search can tell whether a gap is a mail that the server left out.
    const mails = all.filter(({ uid }, index) => uid === lastUid + 1 + index);
    await this.take(connection, mails, new Set(mails.map(({ uid }) => uid)));
    return mails.length === all.length && mails.length >= announced;
  }

  async readToEnd(connection: ImapConnection, uidNext: number | undefined): Promise<void> {
    const { cursor } = this.source;
    const { uids, end } = await findUnknownMail(connection, cursor, uidNext);
    const waiting = new Set(uids);
    this.abandoned = new Set(cursor.abandonedUids);
    await this.readAll(connection, waiting);
    this.defer([...waiting], end);
    await this.abandonOverdue(connection);
  }

  /** Takes each mail that it has stored out of `waiting`, which is in rising order. */
  private async readAll(connection: ImapConnection, waiting: Set<number>): Promise<void> {
    const total = waiting.size;
    try {
      await this.retries.run([...waiting], async (uids, options) => {
        if (total > BATCH_SIZE) {
          this.progress = { done: total - waiting.size, total };
          this.source.context.listener.onProgress();
          freeDeadBuffers();
        }
        const fetched = await this.source.fetchHeaders(connection, uids, options);
        const mails = fetched.filter(({ uid }) => uids.includes(uid));
        await this.take(connection, mails, waiting);
        return mails.map(({ uid }) => uid);
      });
    } finally {
      this.progress = null;
    }
  }

  /** The mails are stored even if their text cannot be had, so that the other rules go ahead. */
  private async take(
    connection: ImapConnection,
    mails: FetchedMail[],
    waiting: Set<number>,
  ): Promise<void> {
    const { key, cursor, context, needs } = this.source;
    await markJustArrived(connection, mails, this.source);
    const wanting = mails.filter(
      (mail) => needsTextOf(mail, needs) && context.ingest.wouldBeNew(key, cursor, mail),
    );
    for (const mail of wanting) {
      mail.waitingSince = context.clock.now();
    }
    // Undecided mail is fetched only after the last batch, which must not keep its text waiting.
    const isLast = waiting.size <= BATCH_SIZE;
    const fetching = fetchTexts(connection, wanting, needs, { stopsAtCode: isLast });
    try {
      await (needs.authorship || needs.code || needs.invitation
        ? atMost(TEXT_WAIT, fetching)
        : fetching);
    } finally {
      this.commit(mails, waiting);
    }
    await fetching;
  }

  /** The mails, their notifications and the new cursor are stored together or not at all. */
  private commit(mails: FetchedMail[], waiting: Set<number>): void {
    const newest = mails.at(-1);
    if (!newest) {
      return;
    }
    const { key, cursor, context } = this.source;
    const uids = mails.map(({ uid }) => uid);
    for (const uid of uids) {
      waiting.delete(uid);
    }
    const lastUid = Math.max(cursor.lastUid, newest.uid);
    const passed = new Set([...cursor.deferredUids, ...takeBelow(waiting, lastUid)]);
    const deferredUids = [...passed].filter((uid) => !uids.includes(uid));
    const anchor = newest.uid === lastUid ? anchorOf(newest) : cursor.anchor;
    const inOrderFrom = inOrderAfter(cursor, mails, context.clock.now());
    context.store.transaction(() => {
      const missed = context.ingest.take(key, cursor, mails);
      if (missed > 0) {
        context.listener.onMissedMail(missed);
      }
      this.source.saveCursor({ lastUid, deferredUids, anchor, inOrderFrom });
    });
    context.listener.onMailChange();
  }

  /** Moves the cursor to the end, and notes the mail that it could not read on the way. */
  private defer(deferredUids: number[], lastUid: number): void {
    const { cursor, context } = this.source;
    const failedSince = Object.fromEntries(
      deferredUids.map((uid) => [uid, cursor.failedSince?.[uid] ?? context.clock.now()]),
    );
    const hasChanged =
      cursor.lastUid !== lastUid ||
      `${cursor.deferredUids}` !== `${deferredUids}` ||
      `${Object.keys(cursor.failedSince ?? {})}` !== `${deferredUids}`;
    if (hasChanged) {
      const abandonedUids = deferredUids.filter((uid) => this.abandoned.has(uid));
      this.source.saveCursor({ lastUid, deferredUids, failedSince, abandonedUids });
    }
  }

  /** Unread mail whose headers have been refused for too long notifies without them. */
  private async abandonOverdue(connection: ImapConnection): Promise<void> {
    const { key, cursor, context } = this.source;
    const sinceOf = (uid: number): number => cursor.failedSince?.[uid] ?? context.clock.now();
    const overdue = cursor.deferredUids.filter(
      (uid) => !this.abandoned.has(uid) && context.clock.now() - sinceOf(uid) >= UNREADABLE_AFTER,
    );
    // During a resync they may be mails that have notified under their old UIDs. In Junk they are likely spam.
    if (overdue.length === 0 || cursor.isRereading || cursor.isJunk) {
      return;
    }
    const uid = overdue.join();
    const present = (await connection.search({ uid })).filter((each) => overdue.includes(each));
    const since = new Date(Math.max(cursor.newSince, context.clock.now() - WEEK) - DAY);
    const unread = await connection.search({
      uid,
      since,
      seen: false,
      deleted: false,
      draft: false,
    });
    context.store.transaction(() => {
      for (const each of present.filter((found) => unread.includes(found))) {
        context.ingest.takeUnreadable({ ...key, uid: each }, cursor, sinceOf(each));
      }
      this.source.saveCursor({ abandonedUids: [...this.abandoned, ...present] });
    });
    this.abandoned = new Set([...this.abandoned, ...present]);
    context.listener.onMailChange();
  }
}

/** Stops after `TEXT_WAIT` at the latest. The rest then counts as undecided, and is fetched as such. */
async function fetchTexts(
  connection: ImapConnection,
  mails: FetchedMail[],
  needs: Needs,
  { stopsAtCode }: { stopsAtCode: boolean },
): Promise<void> {
  const endAt = connection.clock.monotonic() + TEXT_WAIT;
  for (const batch of inTextBatches(mails, needs)) {
    await fetchBodies(connection, batch, needs);
    const hasCode = batch.some(({ headers }) => headers.traits?.hasCode);
    if ((stopsAtCode && hasCode) || connection.clock.monotonic() > endAt) {
      return;
    }
  }
}

function* takeBelow(rising: Iterable<number>, limit: number): Generator<number> {
  for (const uid of rising) {
    if (uid >= limit) {
      return;
    }
    yield uid;
  }
}
