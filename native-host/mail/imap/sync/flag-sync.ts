import type { CopyState, FolderKey, FollowedCopy } from '../../../store/mail-store.ts';
import type { ImapConnection } from '../connection.ts';
import { fetchStates } from '../copy-states.ts';
import type { SyncContext } from './sync-context.ts';

/** Finds out which of a folder's new mails have since been read, deleted or moved. */
export class FlagSync {
  /** Copies that have left the folder, and may be about to turn up in another watched one. */
  private removing = new Set<number>();
  private removalsStored: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: FolderKey,
    private readonly context: SyncContext,
    private readonly checkOtherFolders: () => Promise<void>,
  ) {}

  get followsUnread(): boolean {
    return this.copies().some(({ isRead }) => !isRead);
  }

  /** Resolves once every removal found so far is stored. */
  settled(): Promise<void> {
    return this.removalsStored;
  }

  /** Drops the removals under way, since after a change of UIDVALIDITY their UIDs name other mail. */
  forget(): void {
    this.removing.clear();
  }

  markAllRemoved(): void {
    this.markRemoved(this.copies().map(({ uid }) => uid));
  }

  async sync(connection: ImapConnection): Promise<void> {
    const copies = this.copies();
    if (copies.length === 0) {
      return;
    }
    const uid = `${copies[0]?.uid}:${copies.at(-1)?.uid}`;
    const unread = new Set(await connection.search({ uid, deleted: false, seen: false }));
    if (copies.every((copy) => unread.has(copy.uid) !== Boolean(copy.isRead))) {
      return;
    }
    // That a search left a mail out proves nothing, so "read" needs a search that names it.
    const read = new Set(await connection.search({ uid, deleted: false, seen: true }));
    this.apply(copies, (each) => (read.has(each) ? 'read' : unread.has(each) && 'unread'));
    // SEARCH can miss mail, and a copy taken for gone would lose its pending notification.
    const unnamed = copies
      .map((copy) => copy.uid)
      .filter((each) => !read.has(each) && !unread.has(each));
    const states = await fetchStates(connection, unnamed);
    this.apply(copies, (each) => states.get(each) ?? false);
  }

  /** Stores what has changed. `stateOf` gives false for a copy of which the server has not told. */
  private apply(copies: FollowedCopy[], stateOf: (uid: number) => CopyState | false): void {
    const changed = copies.filter(
      ({ uid, isRead }) => stateOf(uid) !== (isRead ? 'read' : 'unread'),
    );
    const changedTo = (state: CopyState): number[] =>
      changed.map(({ uid }) => uid).filter((uid) => stateOf(uid) === state);
    this.store(changedTo('unread'), 'unread');
    this.store(changedTo('read'), 'read');
    this.markRemoved(changedTo('gone'));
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
