import type { AccountStatus } from '../../../api/account.ts';
import { countOf, displayLine } from '../../../base/display-text.ts';
import { DAY, WEEK } from '../../../base/durations.ts';
import { type Problem, RulieError } from '../../../base/errors.ts';
import type { FolderPlace } from '../../../store/account-store.ts';
import type { FolderKey } from '../../../store/mail-store.ts';
import type { Head } from '../../ingest/head.ts';
import type { Find } from '../../ingest/intake.ts';
import type { ImapConnection } from '../connection.ts';
import { markOtherCategories } from '../gmail.ts';
import { readHeads, readTexts } from '../read-mail.ts';
import { type FetchBatch, Setbacks } from './setbacks.ts';
import type { SyncContext } from './sync-context.ts';

/** Up to this many unknown mails are simply fetched; of more, the old ones are searched out first. */
const FEW = 100;

/** Moves the place in one folder forward, taking in the mail that it passes. */
export class FolderReader {
  readonly setbacks = new Setbacks();
  progress: AccountStatus['catchingUp'] = null;
  private history: number[] | undefined;

  constructor(
    private readonly folder: FolderKey,
    private readonly context: SyncContext,
  ) {}

  /** Always from the database, so that a failed write cannot leave it ahead of what is stored. */
  get place(): FolderPlace {
    const place = this.context.store.accounts.place(this.folder.accountId, this.folder.folder);
    if (!place) {
      throw new RulieError('NOT_FOUND', 'The folder is no longer watched.');
    }
    return place;
  }

  get problem(): Problem | null {
    const { givenUp } = this.setbacks;
    if (givenUp === 0) {
      return null;
    }
    const name = displayLine(this.folder.folder, 200);
    const message = `The server does not hand over ${countOf(givenUp, 'mail')} in "${name}".`;
    return new RulieError('MAIL_UNAVAILABLE', message).problem;
  }

  changePlace(changes: Partial<FolderPlace>): void {
    const { accountId, folder } = this.folder;
    this.context.store.accounts.savePlace(accountId, folder, { ...this.place, ...changes });
  }

  /** The short way for mail that the server has just announced. Gives false if any may be left. */
  async readAnnounced(connection: ImapConnection, announced: number): Promise<boolean> {
    if (announced > FEW || this.setbacks.count > 0) {
      return false;
    }
    const { lastUid } = this.place;
    // "n:*" names the last mail even when that is older than n.
    const all = (await this.readHeads(connection, `${lastUid + 1}:*`)).filter(
      ({ uid }) => uid > lastUid,
    );
    // Only a search can tell whether a gap is a mail that the server left out.
    const heads = all.filter(({ uid }, index) => uid === lastUid + 1 + index);
    const finds = await this.addTexts(connection, heads);
    this.commit(finds, new Set(heads.map(({ uid }) => uid)));
    return finds.length === all.length && finds.length >= announced;
  }

  async readToEnd(connection: ImapConnection): Promise<void> {
    const { lastUid, deferredUids, checkedAt } = this.place;
    const uid = [...deferredUids, `${lastUid + 1}:*`].join();
    const deferred = new Set(deferredUids);
    const isUnknown = (found: number): boolean => found > lastUid || deferred.has(found);
    const unknown = (await connection.search({ uid })).filter(isUnknown);
    const since = new Date(Math.min(checkedAt, Date.now() - WEEK) - DAY);
    const wanted = unknown.length > FEW ? await connection.search({ uid, since }) : unknown;

    const end = Math.max(lastUid, unknown.at(-1) ?? 0);
    const waiting = new Set(wanted.filter((found) => isUnknown(found) && found <= end));
    await this.readAll(connection, waiting);
    this.setbacks.keepOnly([...waiting]);
    const { place } = this;
    if (place.lastUid !== end || place.deferredUids.length !== waiting.size) {
      this.changePlace({ lastUid: end, deferredUids: [...waiting] });
    }
  }

  /** Reads one batch of the headers that were there before Rulie, newest first. */
  async readHistory(connection: ImapConnection): Promise<void> {
    const { historyUpTo } = this.place;
    const query = { uid: `1:${historyUpTo}`, since: new Date(Date.now() - WEEK - DAY) };
    // History only feeds previews, so what fails is passed over and not tried again.
    const isFirstBatch = this.history === undefined;
    this.history ??= [];
    if (isFirstBatch) {
      this.history = (await connection.search(query)).filter((uid) => uid <= historyUpTo);
    }
    const uids = this.history.splice(-FEW);
    const heads = uids.length > 0 ? await this.readHeads(connection, uids) : [];
    this.context.store.database.transaction(() => {
      this.context.intake.takeAsHistory(this.folder, heads);
      this.changePlace({ historyUpTo: this.history?.at(-1) ?? 0 });
    });
    this.context.listener.onMailChange();
  }

  /** Takes each mail that it has stored out of `waiting`, which is in rising order. */
  private async readAll(connection: ImapConnection, waiting: Set<number>): Promise<void> {
    const total = waiting.size;
    try {
      for (const batch of this.setbacks.plan([...waiting])) {
        if (total > FEW) {
          this.progress = { done: total - waiting.size, total };
          this.context.listener.onProgress();
        }
        this.commit(await this.readBatch(connection, batch), waiting);
      }
    } finally {
      this.progress = null;
    }
  }

  private async readBatch(connection: ImapConnection, batch: FetchBatch): Promise<Find[]> {
    let finds: Find[] = [];
    try {
      const heads = (await this.readHeads(connection, batch.uids, batch)).filter(({ uid }) =>
        batch.uids.includes(uid),
      );
      finds = batch.withText
        ? await this.addTexts(connection, heads)
        : heads.map((head) => ({ head }));
      return finds;
    } finally {
      this.setbacks.record(batch.uids.filter((uid) => !finds.some(({ head }) => head.uid === uid)));
    }
  }

  private async readHeads(
    connection: ImapConnection,
    uids: number[] | string,
    batch?: FetchBatch,
  ): Promise<Head[]> {
    const heads = await readHeads(connection, uids, batch);
    const { accounts } = this.context.store;
    if (connection.isGmail && accounts.find(this.folder.accountId)?.account.primaryOnly) {
      await markOtherCategories(connection, heads);
    }
    await this.forgetDeparted(connection, heads);
    return heads;
  }

  /** A look-alike of a mail that has left the folder is that mail, moved back. */
  private async forgetDeparted(connection: ImapConnection, heads: Head[]): Promise<void> {
    const { intake, store } = this.context;
    const uids = [...new Set(heads.flatMap((head) => intake.lookAlikesOf(this.folder, head)))];
    const present =
      uids.length > 0 ? await connection.search({ uid: uids.join(), deleted: false }) : [];
    for (const uid of uids.filter((each) => !present.includes(each))) {
      store.mails.changeCopy({ ...this.folder, uid }, 'gone');
    }
  }

  /** Leaves out a mail whose text is needed but was not handed over. */
  private async addTexts(connection: ImapConnection, heads: Head[]): Promise<Find[]> {
    const { intake, listener } = this.context;
    const { place } = this;
    const wanting = listener.needsBody(this.folder.accountId)
      ? heads.filter((head) => intake.wouldBeNew(this.folder, place, head))
      : [];
    const texts = await readTexts(connection, wanting);
    return heads
      .filter((head) => texts.has(head.uid) || !wanting.includes(head))
      .map((head) => ({ head, text: texts.get(head.uid) }));
  }

  /** The mails, their notifications and the new place are stored together or not at all. */
  private commit(finds: Find[], waiting: Set<number>): void {
    if (finds.length === 0) {
      return;
    }
    const { store, intake, listener } = this.context;
    const { place } = this;
    const uids = finds.map(({ head }) => head.uid);
    for (const uid of uids) {
      waiting.delete(uid);
    }
    const lastUid = Math.max(place.lastUid, ...uids);
    const deferredUids = [
      ...new Set([...place.deferredUids, ...takeBelow(waiting, lastUid)]),
    ].filter((uid) => uid < lastUid && !uids.includes(uid));
    store.database.transaction(() => {
      const missed = intake.take(this.folder, place, finds);
      if (missed > 0) {
        listener.onMissedMail(missed);
      }
      this.changePlace({ lastUid, deferredUids });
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
