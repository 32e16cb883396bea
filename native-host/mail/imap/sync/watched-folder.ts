import type { AccountStatus } from '../../../api/account.ts';
import { displayLine } from '../../../base/display-text.ts';
import { MINUTE } from '../../../base/durations.ts';
import { hasCode, type Problem, RulieError } from '../../../base/errors.ts';
import type { FolderKey } from '../../../store/mail-store.ts';
import type { Clock } from '../../../system/clock.ts';
import { phrase } from '../../../words/words.ts';
import type { ImapConnection, OpenFolder } from '../connection.ts';
import type { FolderStatus } from '../folder-status.ts';
import { cursorForResync, UNKNOWN_UID_VALIDITY } from '../sync-cursor.ts';
import { ExpectedMail } from './expected-mail.ts';
import { FlagSync } from './flag-sync.ts';
import { FolderReader } from './folder-reader.ts';
import { FolderSource } from './folder-source.ts';
import { FolderTrouble } from './folder-trouble.ts';
import { HistoryReader } from './history-reader.ts';
import { SentWait } from './sent-wait.ts';
import type { SyncContext } from './sync-context.ts';
import { UidReuseCheck } from './uid-reuse.ts';
import { UndecidedReader } from './undecided-reader.ts';

/** A check that found nothing is not worth a write to the disk every time. */
const SAVE_CHECK_EVERY = 10 * MINUTE;

/** The EXISTS, EXPUNGE and FETCH responses for the open folder since it was last read. */
export interface FolderEvents {
  arrivals: number;
  hasChanges: boolean;
}

interface CheckTime {
  wall: number;
  monotonic: number;
}

export function checkTimeNow(clock: Clock): CheckTime {
  return { wall: clock.now(), monotonic: clock.monotonic() };
}

/** One watched folder. Its own faults become its `problem`; those of the connection are thrown. */
export class WatchedFolder {
  checkedAt: number;
  /** It has been checked since the engine started, with or without success. */
  hasBeenChecked = false;
  readonly isJunk: boolean;
  didLastCheckFail = false;
  /** When the last check began that found out all that can be known. On the monotonic clock. */
  knownAsOf = Number.NEGATIVE_INFINITY;
  /** How many checks in a row have passed it over as unchanged. */
  checksSkipped = 0;
  /** The signature of the status that the server gave just before the last check. */
  private signature: string | undefined;
  private readonly source: FolderSource;
  private readonly reader: FolderReader;
  private readonly undecided: UndecidedReader;
  private readonly history: HistoryReader;
  private readonly flagSync: FlagSync;
  private readonly trouble: FolderTrouble;
  private readonly uidReuse: UidReuseCheck;
  private readonly sentWait: SentWait;
  private readonly expected = new ExpectedMail();
  private openedUidNext = Number.POSITIVE_INFINITY;
  private needsCheck = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly key: FolderKey,
    private readonly context: SyncContext,
    checkOtherFolders: () => Promise<void>,
  ) {
    this.source = new FolderSource(key, context);
    this.reader = new FolderReader(this.source);
    this.undecided = new UndecidedReader(this.source);
    this.history = new HistoryReader(this.source);
    this.flagSync = new FlagSync(key, context, checkOtherFolders);
    this.uidReuse = new UidReuseCheck(this.source);
    this.trouble = new FolderTrouble(key.folder);
    this.sentWait = new SentWait(this.source);
    this.checkedAt = this.source.cursor.checkedAt;
    this.isJunk = this.source.cursor.isJunk ?? false;
  }

  get path(): string {
    return this.key.folder;
  }

  get problem(): Problem | null {
    const count = this.failedCount;
    if (this.trouble.problem || count === 0) {
      return this.trouble.problem;
    }
    const name = displayLine(this.path, 200);
    const message = phrase('error_withheld', phrase('mails', count), name);
    const remedy = phrase('remedy_withheld');
    return new RulieError('MAIL_UNAVAILABLE', message, { remedy }).problem;
  }

  /** The server lists it, but has never let the user open it. */
  get isForbidden(): boolean {
    return this.trouble.isLasting && this.source.cursor.uidValidity === UNKNOWN_UID_VALIDITY;
  }

  get progress(): AccountStatus['catchingUp'] {
    return this.reader.progress;
  }

  /** When it wants a check of its own, on the monotonic clock. */
  get retryAt(): number {
    if (this.trouble.problem) {
      return this.trouble.retryAt;
    }
    if (this.sentWait.isWaiting) {
      return this.needsCheck || this.sentWait.isOver ? 0 : Number.POSITIVE_INFINITY;
    }
    return this.needsCheck
      ? 0
      : Math.min(
          this.reader.retries.retryAt,
          this.undecided.retries.retryAt,
          this.expected.nextLookAt,
        );
  }

  get hasHistoryToRead(): boolean {
    return !this.problem && this.source.cursor.historyUpTo > 0;
  }

  private get failedCount(): number {
    return this.reader.retries.failedUids.length + this.undecided.retries.failedUids.length;
  }

  settled(): Promise<void> {
    return this.flagSync.settled();
  }

  /** Asks for a check soon, since the server has reported a change while the folder was not open. */
  markChanged(): void {
    this.needsCheck = true;
  }

  /** Asks for checks until this many new mails have turned up, but only for a few seconds. */
  expectMail(count: number): void {
    this.expected.expect(count, this.source.cursor.lastUid, this.context.clock.monotonic());
  }

  /**
   * Whether the status shows that the folder need not be opened. An equal count of unread mail can
   * hide one mail read and another marked unread, so with `needsFlags` that is not enough.
   */
  isUnchanged(status: FolderStatus | undefined, { needsFlags }: { needsFlags: boolean }): boolean {
    const hasWork = this.retryAt < Number.POSITIVE_INFINITY || this.undecided.count > 0;
    if (!status || status.signature !== this.signature || this.problem || hasWork) {
      return false;
    }
    return !needsFlags || status.showsFlags || !this.flagSync.followsUnread;
  }

  /** True when Rulie has read a UID that the status says is not there yet, which proves the status wrong. */
  isAheadOf(status: FolderStatus | undefined): boolean {
    const { uidValidity, lastUid } = this.source.cursor;
    return status?.uidValidity === uidValidity && status.uidNext <= lastUid;
  }

  /** True where mail has come since the folder was last opened. */
  isBehind(status: FolderStatus | undefined): boolean {
    return (status?.uidNext ?? 0) > Math.max(this.openedUidNext, this.source.cursor.lastUid + 1);
  }

  /** In place of a check, for a folder that a status taken after `startedAt` shows to be unchanged. */
  skipCheck(startedAt: CheckTime): void {
    this.checksSkipped += 1;
    this.knownAsOf = startedAt.monotonic;
    this.noteChecked(startedAt.wall);
  }

  /** A full check: opens the folder again and searches it, whatever IDLE has reported. */
  async check(
    connection: ImapConnection,
    onOpened: () => void,
    status?: FolderStatus,
  ): Promise<void> {
    const startedAt = checkTimeNow(connection.clock);
    await this.serialise(connection, async () => {
      this.needsCheck = false;
      this.signature = undefined;
      this.checksSkipped = 0;
      this.expected.noteLook(startedAt.monotonic);
      const opened = await connection.examine(this.path);
      this.openedUidNext = opened.uidNext ?? Number.POSITIVE_INFINITY;
      onOpened();
      if (await this.uidReuse.areStoredUidsInvalid(connection, opened)) {
        this.startResync(opened.uidValidity);
      }
      await this.read(connection, opened);
      this.expected.noteRead(this.source.cursor.lastUid);
      this.uidReuse.noteUidNext(opened.uidNext);
      this.finishCheck(startedAt.wall);
      this.signature = status?.signature;
    });
    if (!this.problem || this.trouble.isLasting) {
      this.knownAsOf = startedAt.monotonic;
    }
    this.trouble.replaceSessionIfStuck(this.problem, connection);
  }

  handleEvents(connection: ImapConnection, { arrivals, hasChanges }: FolderEvents): Promise<void> {
    return this.serialise(connection, async () => {
      if (this.source.cursor.isOutgoing) {
        return;
      }
      if (this.isJunk) {
        this.needsCheck = true;
        return;
      }
      const isRead = arrivals === 0 || (await this.reader.readAnnounced(connection, arrivals));
      // A full check has UIDNEXT, by which it can tell a search that misses mail.
      this.needsCheck = !isRead || this.undecided.count > this.undecided.retries.failedUids.length;
      this.needsCheck ||= hasChanges && this.failedCount === 0 && this.flagSync.isIncremental;
      if (hasChanges && !this.needsCheck) {
        // A failed fetch can itself look like a change, and must wait for its retry all the same.
        await (this.failedCount > 0 ? this.flagSync.sync(connection) : this.read(connection, {}));
      }
    });
  }

  readHistory(connection: ImapConnection): Promise<void> {
    return this.serialise(connection, async () => {
      const isOpen = connection.isIn(this.path);
      if (
        isOpen ||
        (await connection.examine(this.path)).uidValidity === this.source.cursor.uidValidity
      ) {
        await this.history.readBatch(connection);
      } else {
        this.source.saveCursor({ historyUpTo: 0 });
      }
    });
  }

  saveCheckedAt(): void {
    this.source.saveCursor({ checkedAt: this.checkedAt });
  }

  private async read(connection: ImapConnection, opened: Partial<OpenFolder>): Promise<void> {
    if (this.source.cursor.isOutgoing) {
      return;
    }
    const mayRead = !this.isJunk || (await this.sentWait.mayRead(connection, opened));
    // Some servers refuse a search of an empty folder.
    if (opened.count === 0) {
      this.clearRetries();
      this.flagSync.markAllRemoved();
      return;
    }
    if (mayRead) {
      await this.reader.readToEnd(connection, opened.uidNext);
    }
    await this.flagSync.sync(connection, opened);
    await this.undecided.read(connection);
  }

  private startResync(uidValidity: string): void {
    const { store, log } = this.context;
    const { cursor } = this.source;
    log(`account ${this.key.accountId}: a folder has new UIDs`);
    store.transaction(() => {
      store.mails.forgetCopies(this.key);
      this.source.saveCursor(cursorForResync(cursor, uidValidity, cursor.watchedSince));
    });
    this.clearRetries();
    this.flagSync.forget();
  }

  private clearRetries(): void {
    this.reader.retries.clear();
    this.undecided.retries.clear();
  }

  private finishCheck(startedAt: number): void {
    const { store, listener } = this.context;
    const { cursor } = this.source;
    this.trouble.clear();
    // Until all is read again, a mail without a copy may only be waiting for the server.
    if (
      cursor.isRereading &&
      !this.sentWait.isWaiting &&
      this.reader.retries.failedUids.length === 0
    ) {
      store.transaction(() => {
        store.mails.updateStates(this.key.accountId);
        this.source.saveCursor({ isRereading: false });
      });
      listener.onMailChange();
    }
    this.noteChecked(startedAt);
  }

  private noteChecked(startedAt: number): void {
    this.checkedAt = startedAt;
    if (Math.abs(startedAt - this.source.cursor.checkedAt) > SAVE_CHECK_EVERY) {
      this.saveCheckedAt();
    }
  }

  /** Runs one piece of work at a time, since both connections may have this folder while one comes or goes. */
  private serialise(connection: ImapConnection, work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(async () => {
      try {
        await work();
        this.didLastCheckFail = false;
      } catch (error) {
        this.didLastCheckFail = true;
        if (!hasCode(error, 'FOLDER_UNAVAILABLE')) {
          throw error;
        }
        if (await this.trouble.record(error, connection)) {
          this.flagSync.markAllRemoved();
        }
      } finally {
        this.hasBeenChecked = true;
      }
    });
    this.queue = done.catch(() => {});
    return done;
  }
}
