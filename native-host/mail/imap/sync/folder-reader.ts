import type { AccountStatus } from '../../../api/account.ts';
import { countOf, displayLine } from '../../../base/display-text.ts';
import { DAY, WEEK } from '../../../base/durations.ts';
import { type Problem, RulieError } from '../../../base/errors.ts';
import type { SyncCursor } from '../../../store/account-store.ts';
import type { FolderKey } from '../../../store/mail-store.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';
import { fetchBodies, fetchHeaders } from '../fetch-mail.ts';
import { markOtherCategories } from '../gmail.ts';
import { type FetchBatch, FetchRetries } from './fetch-retries.ts';
import type { SyncContext } from './sync-context.ts';

/** Up to this many unknown mails are fetched as they are. With more, SEARCH leaves out old ones. */
const BATCH_SIZE = 100;

/** Fetches a folder's unknown mail, hands it to Ingest, and moves the cursor past it. */
export class FolderReader {
  readonly retries = new FetchRetries();
  progress: AccountStatus['catchingUp'] = null;
  private history: number[] | undefined;

  constructor(
    private readonly folder: FolderKey,
    private readonly context: SyncContext,
  ) {}

  /** Always from the database, so that a failed write cannot leave it ahead of what is stored. */
  get cursor(): SyncCursor {
    const cursor = this.context.store.accounts.cursor(this.folder.accountId, this.folder.folder);
    if (!cursor) {
      throw new RulieError('NOT_FOUND', 'The folder is no longer watched.');
    }
    return cursor;
  }

  get problem(): Problem | null {
    const { parkedCount } = this.retries;
    if (parkedCount === 0) {
      return null;
    }
    const name = displayLine(this.folder.folder, 200);
    const message = `The server does not hand over ${countOf(parkedCount, 'mail')} in "${name}".`;
    return new RulieError('MAIL_UNAVAILABLE', message).problem;
  }

  saveCursor(changes: Partial<SyncCursor>): void {
    const { accountId, folder } = this.folder;
    this.context.store.accounts.saveCursor(accountId, folder, { ...this.cursor, ...changes });
  }

  /** After EXISTS, fetches the new mail with no SEARCH first. Gives false if any may be left. */
  async readAnnounced(connection: ImapConnection, announced: number): Promise<boolean> {
    if (announced > BATCH_SIZE || this.retries.count > 0) {
      return false;
    }
    const { lastUid } = this.cursor;
    // "n:*" names the last mail even when that is older than n.
    const all = (await this.fetchHeaders(connection, `${lastUid + 1}:*`)).filter(
      ({ uid }) => uid > lastUid,
    );
    // Only a search can tell whether a gap is a mail that the server left out.
    const mails = all.filter(({ uid }, index) => uid === lastUid + 1 + index);
    const complete = await this.addTexts(connection, mails);
    this.commit(complete, new Set(mails.map(({ uid }) => uid)));
    return complete.length === all.length && complete.length >= announced;
  }

  async readToEnd(connection: ImapConnection): Promise<void> {
    const { lastUid, deferredUids, checkedAt } = this.cursor;
    const uid = [...deferredUids, `${lastUid + 1}:*`].join();
    const deferred = new Set(deferredUids);
    const isUnknown = (found: number): boolean => found > lastUid || deferred.has(found);
    const unknown = (await connection.search({ uid })).filter(isUnknown);
    const since = new Date(Math.min(checkedAt, Date.now() - WEEK) - DAY);
    const wanted = unknown.length > BATCH_SIZE ? await connection.search({ uid, since }) : unknown;

    const end = Math.max(lastUid, unknown.at(-1) ?? 0);
    const waiting = new Set(wanted.filter((found) => isUnknown(found) && found <= end));
    await this.readAll(connection, waiting);
    this.retries.keepOnly([...waiting]);
    const { cursor } = this;
    if (cursor.lastUid !== end || cursor.deferredUids.length !== waiting.size) {
      this.saveCursor({ lastUid: end, deferredUids: [...waiting] });
    }
  }

  /** Reads one batch of the headers that were there before Rulie, newest first. */
  async readHistory(connection: ImapConnection): Promise<void> {
    const { historyUpTo } = this.cursor;
    const query = { uid: `1:${historyUpTo}`, since: new Date(Date.now() - WEEK - DAY) };
    // History only feeds previews, so what fails is passed over and not tried again.
    const isFirstBatch = this.history === undefined;
    this.history ??= [];
    if (isFirstBatch) {
      this.history = (await connection.search(query)).filter((uid) => uid <= historyUpTo);
    }
    const uids = this.history.splice(-BATCH_SIZE);
    const mails = uids.length > 0 ? await this.fetchHeaders(connection, uids) : [];
    this.context.store.database.transaction(() => {
      this.context.ingest.takeAsHistory(this.folder, mails);
      this.saveCursor({ historyUpTo: this.history?.at(-1) ?? 0 });
    });
    this.context.listener.onMailChange();
  }

  /** Takes each mail that it has stored out of `waiting`, which is in rising order. */
  private async readAll(connection: ImapConnection, waiting: Set<number>): Promise<void> {
    const total = waiting.size;
    try {
      for (const batch of this.retries.plan([...waiting])) {
        if (total > BATCH_SIZE) {
          this.progress = { done: total - waiting.size, total };
          this.context.listener.onProgress();
        }
        this.commit(await this.readBatch(connection, batch), waiting);
      }
    } finally {
      this.progress = null;
    }
  }

  private async readBatch(connection: ImapConnection, batch: FetchBatch): Promise<FetchedMail[]> {
    let complete: FetchedMail[] = [];
    try {
      const mails = (await this.fetchHeaders(connection, batch.uids, batch)).filter(({ uid }) =>
        batch.uids.includes(uid),
      );
      complete = batch.withText ? await this.addTexts(connection, mails) : mails;
      return complete;
    } finally {
      this.retries.record(batch.uids.filter((uid) => !complete.some((mail) => mail.uid === uid)));
    }
  }

  private async fetchHeaders(
    connection: ImapConnection,
    uids: number[] | string,
    batch?: FetchBatch,
  ): Promise<FetchedMail[]> {
    const mails = await fetchHeaders(connection, uids, batch);
    const { accounts } = this.context.store;
    if (connection.isGmail && accounts.find(this.folder.accountId)?.account.primaryOnly) {
      await markOtherCategories(connection, mails);
    }
    await this.markMovedOut(connection, mails);
    return mails;
  }

  /**
   * Mail with no Message-ID is told apart by its copies in the folder. Copies that have left are
   * marked first, so that a mail which was moved out and back is known again.
   */
  private async markMovedOut(connection: ImapConnection, mails: FetchedMail[]): Promise<void> {
    const { ingest, store } = this.context;
    const uids = [...new Set(mails.flatMap((mail) => ingest.lookAlikesOf(this.folder, mail)))];
    const present =
      uids.length > 0 ? await connection.search({ uid: uids.join(), deleted: false }) : [];
    for (const uid of uids.filter((each) => !present.includes(each))) {
      store.mails.changeCopy({ ...this.folder, uid }, 'gone');
    }
  }

  /** Leaves out a mail whose text is needed but was not handed over. */
  private async addTexts(connection: ImapConnection, mails: FetchedMail[]): Promise<FetchedMail[]> {
    const { ingest, listener } = this.context;
    const { cursor } = this;
    const wanting = listener.needsBody(this.folder.accountId)
      ? mails.filter((mail) => ingest.wouldBeNew(this.folder, cursor, mail))
      : [];
    const texts = await fetchBodies(connection, wanting);
    return mails
      .filter((mail) => texts.has(mail.uid) || !wanting.includes(mail))
      .map((mail) => ({ ...mail, text: texts.get(mail.uid) }));
  }

  /** The mails, their notifications and the new cursor are stored together or not at all. */
  private commit(complete: FetchedMail[], waiting: Set<number>): void {
    if (complete.length === 0) {
      return;
    }
    const { store, ingest, listener } = this.context;
    const { cursor } = this;
    const uids = complete.map(({ uid }) => uid);
    for (const uid of uids) {
      waiting.delete(uid);
    }
    const lastUid = Math.max(cursor.lastUid, ...uids);
    const deferredUids = [
      ...new Set([...cursor.deferredUids, ...takeBelow(waiting, lastUid)]),
    ].filter((uid) => uid < lastUid && !uids.includes(uid));
    store.database.transaction(() => {
      const missed = ingest.take(this.folder, cursor, complete);
      if (missed > 0) {
        listener.onMissedMail(missed);
      }
      this.saveCursor({ lastUid, deferredUids });
    });
    listener.onMailChange();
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
