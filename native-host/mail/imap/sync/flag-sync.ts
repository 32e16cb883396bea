import type { CopyState, FolderKey, FollowedCopy } from '../../../store/mail-store.ts';
import type { ImapConnection, OpenFolder } from '../connection.ts';
import { fetchStates } from '../copy-states.ts';
import { FEW_COPIES, FlagChanges, rangeOf, stateOf } from './flag-changes.ts';
import type { SyncContext } from './sync-context.ts';

type States = Map<number, CopyState>;

/** Finds out which of a folder's new mails have since been read, deleted or moved. */
export class FlagSync {
  /** Copies that have left the folder, and may be about to turn up in another watched one. */
  private removing = new Set<number>();
  private removalsStored: Promise<void> = Promise.resolve();
  private readonly changes = new FlagChanges();

  constructor(
    private readonly folder: FolderKey,
    private readonly context: SyncContext,
    private readonly checkOtherFolders: () => Promise<void>,
  ) {}

  get followsUnread(): boolean {
    return this.copies().some(({ isRead }) => !isRead);
  }

  /** While this holds, a sync is cheaper after opening the folder anew, which gives its modseq. */
  get isIncremental(): boolean {
    return this.changes.isTracking;
  }

  /** Resolves once every removal found so far is stored. */
  settled(): Promise<void> {
    return this.removalsStored;
  }

  /** Drops the removals under way, since after a change of UIDVALIDITY their UIDs name other mail. */
  forget(): void {
    this.removing.clear();
    this.changes.forget();
  }

  markAllRemoved(): void {
    this.markRemoved(this.copies().map(({ uid }) => uid));
  }

  /** `opened` is what the server has just said of the folder, if anything. */
  async sync(connection: ImapConnection, opened: Partial<OpenFolder> = {}): Promise<void> {
    if (this.changes.isJustSynced(opened, connection.clock.monotonic())) {
      return;
    }
    const copies = this.copies();
    const states = new Map(copies.map((copy) => [copy.uid, stateOf(copy)]));
    const doubtful =
      (await this.changes.findDoubtful(connection, copies, opened)) ??
      (await this.searchAll(connection, copies, states));
    this.apply(await fetchStates(connection, doubtful), states);
    this.changes.remember(states, opened, connection.clock.monotonic());
  }

  /** Gives the copies that no search has named. SEARCH can miss mail, and one taken for gone would lose its notification. */
  private async searchAll(
    connection: ImapConnection,
    copies: FollowedCopy[],
    states: States,
  ): Promise<number[]> {
    if (copies.length === 0) {
      return [];
    }
    const search = async (seen: boolean): Promise<Set<number>> => {
      const query = { uid: rangeOf(copies), deleted: false, seen };
      return new Set(await connection.search(query, { inRanges: copies.length > FEW_COPIES }));
    };
    const unread = await search(false);
    if (copies.every(({ uid, isRead }) => unread.has(uid) !== Boolean(isRead))) {
      return [];
    }
    // That a search left a mail out proves nothing, so "read" needs a search that names it.
    const read = await search(true);
    const found: States = new Map();
    for (const uid of [...unread, ...read]) {
      found.set(uid, read.has(uid) ? 'read' : 'unread');
    }
    this.apply(found, states);
    return copies.map(({ uid }) => uid).filter((uid) => !found.has(uid));
  }

  /** Stores what was `found` to differ from `states`, and brings those up to date. */
  private apply(found: States, states: States): void {
    const changed = [...found].filter(
      ([uid, state]) => states.has(uid) && states.get(uid) !== state,
    );
    const changedTo = (wanted: CopyState): number[] =>
      changed.filter(([, state]) => state === wanted).map(([uid]) => uid);
    this.store(changedTo('unread'), 'unread');
    this.store(changedTo('read'), 'read');
    this.markRemoved(changedTo('gone'));
    for (const [uid, state] of changed) {
      states.set(uid, state);
    }
  }

  private copies(): FollowedCopy[] {
    const copies = this.context.store.mails.followedCopies(this.folder);
    return copies.filter(({ uid }) => !this.removing.has(uid));
  }

  /**
   * Stores the removal after the other folders have been checked, so that a mail which moved to one
   * of them never counts as gone. That check is not awaited, as it may need this connection.
   */
  private markRemoved(uids: number[]): void {
    if (uids.length === 0) {
      return;
    }
    for (const uid of uids) {
      this.removing.add(uid);
    }
    const stored = this.checkOtherFolders()
      .then(() =>
        this.store(
          uids.filter((uid) => this.removing.delete(uid)),
          'gone',
        ),
      )
      .catch((error: unknown) => this.context.log('a removal was not stored', error));
    this.removalsStored = this.removalsStored.then(() => stored);
  }

  private store(uids: number[], state: CopyState): void {
    if (uids.length === 0) {
      return;
    }
    const { store, listener } = this.context;
    store.transaction(() => {
      for (const uid of uids) {
        store.mails.changeCopy({ ...this.folder, uid }, state);
      }
    });
    listener.onMailChange();
  }
}
