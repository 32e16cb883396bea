import type { AccountStatus } from '../../../api/account.ts';
import { MINUTE, SECOND } from '../../../base/durations.ts';
import { hasCode, type Problem, problemOf } from '../../../base/errors.ts';
import type { FolderKey } from '../../../store/mail-store.ts';
import type { ImapConnection, OpenFolder } from '../connection.ts';
import { cursorForResync } from '../sync-cursor.ts';
import { FlagSync } from './flag-sync.ts';
import { FolderReader } from './folder-reader.ts';
import type { SyncContext } from './sync-context.ts';

/** A check that found nothing is not worth a write to the disk every time. */
const SAVE_CHECK_EVERY = 10 * MINUTE;

/** A refusal may be temporary, so the first few are retried sooner than the next check. */
const QUICK_RETRIES = 4;

/** The EXISTS, EXPUNGE and FETCH responses for the open folder since it was last read. */
export interface FolderEvents {
  arrivals: number;
  hasChanges: boolean;
}

/** One watched folder. Its own faults become its `problem`; those of the connection are thrown. */
export class WatchedFolder {
  checkedAt: number;
  /** It has been checked since the engine started, with or without success. */
  hasBeenChecked = false;
  didLastCheckFail = false;
  private fault: Problem | null = null;
  private faults = 0;
  private readonly reader: FolderReader;
  private readonly flagSync: FlagSync;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly key: FolderKey,
    private readonly context: SyncContext,
    checkOtherFolders: () => Promise<void>,
  ) {
    this.reader = new FolderReader(key, context);
    this.flagSync = new FlagSync(key, context, checkOtherFolders);
    this.checkedAt = this.reader.cursor.checkedAt;
  }

  get path(): string {
    return this.key.folder;
  }

  get problem(): Problem | null {
    return this.fault ?? this.reader.problem;
  }

  get progress(): AccountStatus['catchingUp'] {
    return this.reader.progress;
  }

  get retryIn(): number | undefined {
    if (this.fault) {
      return this.faults <= QUICK_RETRIES ? (SECOND * 2 ** this.faults) / 2 : undefined;
    }
    return this.reader.retries.retryIn;
  }

  get hasHistoryToRead(): boolean {
    return !this.fault && this.reader.cursor.historyUpTo > 0;
  }

  settled(): Promise<void> {
    return this.flagSync.settled();
  }

  /** A full check: opens the folder again and searches it, whatever IDLE has reported. */
  check(connection: ImapConnection, onOpened: () => void): Promise<void> {
    return this.serialise(async () => {
      const startedAt = Date.now();
      const { uidValidity, count } = await this.open(connection);
      onOpened();
      if (uidValidity !== this.reader.cursor.uidValidity) {
        this.startResync(uidValidity);
      }
      await this.read(connection, count === 0);
      this.finishCheck(startedAt);
    });
  }

  handleEvents(connection: ImapConnection, events: FolderEvents): Promise<void> {
    return this.serialise(async () => {
      const canFetchDirectly = events.arrivals > 0 && !this.reader.cursor.isOutgoing;
      const isDone =
        canFetchDirectly && (await this.reader.readAnnounced(connection, events.arrivals));
      if (!isDone || events.hasChanges) {
        await this.read(connection, false);
      }
    });
  }

  readHistory(connection: ImapConnection): Promise<void> {
    return this.serialise(async () => {
      if (await this.openIfSameUids(connection)) {
        await this.reader.readHistory(connection);
      } else {
        this.reader.saveCursor({ historyUpTo: 0 });
      }
    });
  }

  saveCheckedAt(): void {
    this.reader.saveCursor({ checkedAt: this.checkedAt });
  }

  /** If the folder cannot be opened and LIST no longer shows it, its mail counts as removed. */
  private async open(connection: ImapConnection): Promise<OpenFolder> {
    try {
      return await connection.examine(this.path);
    } catch (error) {
      const mayBeGone = hasCode(error, 'FOLDER_UNAVAILABLE') && this.path !== 'INBOX';
      const listed = mayBeGone ? await connection.listFolders().catch(() => undefined) : undefined;
      if (listed?.every(({ path }) => path !== this.path)) {
        this.flagSync.markAllRemoved();
      }
      throw error;
    }
  }

  private async openIfSameUids(connection: ImapConnection): Promise<boolean> {
    if (connection.isIn(this.path)) {
      return true;
    }
    const { uidValidity } = await connection.examine(this.path);
    return uidValidity === this.reader.cursor.uidValidity;
  }

  private async read(connection: ImapConnection, isEmpty: boolean): Promise<void> {
    if (this.reader.cursor.isOutgoing) {
      return;
    }
    // Some servers refuse a search of an empty folder.
    if (isEmpty) {
      this.reader.retries.keepOnly([]);
      this.flagSync.markAllRemoved();
      return;
    }
    await this.reader.readToEnd(connection);
    await this.flagSync.sync(connection);
  }

  private startResync(uidValidity: string): void {
    const { store, log } = this.context;
    const { cursor } = this.reader;
    log(`account ${this.key.accountId}: a folder has new UIDs`);
    store.database.transaction(() => {
      store.mails.forgetCopies(this.key);
      this.reader.saveCursor(cursorForResync(cursor, uidValidity, cursor.watchedSince));
    });
    this.reader.retries.keepOnly([]);
    this.flagSync.forget();
  }

  private finishCheck(startedAt: number): void {
    const { store, listener } = this.context;
    const { cursor } = this.reader;
    this.fault = null;
    this.faults = 0;
    this.checkedAt = startedAt;
    if (cursor.isRereading) {
      store.database.transaction(() => {
        store.mails.updateStates(this.key.accountId);
        this.reader.saveCursor({ isRereading: false });
      });
      listener.onMailChange();
    }
    if (startedAt - cursor.checkedAt > SAVE_CHECK_EVERY) {
      this.saveCheckedAt();
    }
  }

  /** Two connections may be given the same folder while one of them comes or goes. */
  private serialise(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(async () => {
      try {
        await work();
        this.didLastCheckFail = false;
      } catch (error) {
        this.didLastCheckFail = true;
        if (!hasCode(error, 'FOLDER_UNAVAILABLE')) {
          throw error;
        }
        this.fault = problemOf(error);
        this.faults += 1;
      } finally {
        this.hasBeenChecked = true;
      }
    });
    this.queue = done.catch(() => {});
    return done;
  }
}
