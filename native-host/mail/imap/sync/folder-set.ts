import type { Account } from '../../../api/account.ts';
import { MINUTE } from '../../../base/durations.ts';
import { type Problem, RulieError } from '../../../base/errors.ts';
import { LIMITS } from '../../../base/limits.ts';
import { phrase } from '../../../words/words.ts';
import type { ImapConnection } from '../connection.ts';
import { incomingPaths } from '../folder-list.ts';
import type { Folder } from '../folder-roles.ts';
import { cursorForNewFolder } from '../sync-cursor.ts';
import { CommandGuard } from './command-guard.ts';
import { JunkFolder } from './junk-folder.ts';
import type { SyncContext } from './sync-context.ts';
import { WatchedFolder } from './watched-folder.ts';

/** How long a new folder that the server refuses to open may keep the list from being stored. */
const LONGEST_WAIT_TO_SAVE = 5 * MINUTE;

/** An account's watched folders. With `allFolders` they follow what the server lists. */
export class FolderSet {
  private chosen: WatchedFolder[];
  private readonly junk: JunkFolder;
  private listProblem: Problem | null = null;
  /** When the list came to differ from the stored one. On the monotonic clock. */
  private unsavedSince: number | undefined;
  private readonly listGuard = new CommandGuard();
  private listedPaths = new Set<string>();

  constructor(
    private readonly account: Account,
    private readonly context: SyncContext,
    private readonly checkAll: () => Promise<void>,
  ) {
    this.chosen = account.folders.map((path) => this.watch(path));
    this.junk = new JunkFolder(account, context, (path) => this.watch(path));
  }

  /** Junk comes last. */
  get list(): WatchedFolder[] {
    return this.junk.folder ? [...this.chosen, this.junk.folder] : this.chosen;
  }

  /** Why some mail may be going unwatched. A forbidden folder that the user has not named is no fault. */
  get problem(): Problem | null {
    const { allFolders } = this.account;
    const troubled = this.chosen.find((each) => each.problem && !(allFolders && each.isForbidden));
    return troubled?.problem ?? this.listProblem;
  }

  isUnknown(path: string): boolean {
    return Boolean(this.account.allFolders) && !this.listedPaths.has(path);
  }

  followJunk(connection: ImapConnection): Promise<void> {
    return this.junk.follow(this.chosen[0]?.checkedAt ?? this.account.addedAt, () =>
      this.listGuard.send(connection, () => this.listFolders(connection)),
    );
  }

  /** Takes up new folders, and lets go of those that are gone. */
  async follow(connection: ImapConnection): Promise<void> {
    const listed = await this.listGuard.send(connection, () => this.listFolders(connection));
    if (!listed) {
      this.listProblem = cannotList();
      return;
    }
    this.listedPaths = new Set(listed.map(({ path }) => path));
    const found = new Set(incomingPaths(listed));
    const kept = this.chosen.filter(({ path }) => found.has(path));
    const all = [...new Set([...kept.map(({ path }) => path), ...found])];
    const paths = all.slice(0, LIMITS.foldersPerAccount);
    this.listProblem = all.length > paths.length ? tooMany(all.length) : null;
    this.provideCursors(paths);
    if (kept.length < this.chosen.length || kept.length < paths.length) {
      this.chosen = [...kept, ...paths.slice(kept.length).map((path) => this.watch(path))];
      this.unsavedSince = this.context.clock.monotonic();
    }
  }

  /** Stores the list once the new folders have been read, so that the mail of a renamed one never counts as gone. */
  saveWhenChecked(): void {
    const { store, listener } = this.context;
    const stored = this.isReadyToSave() ? store.accounts.find(this.account.id) : undefined;
    if (!stored?.account.allFolders) {
      return;
    }
    const folders = this.chosen.map(({ path }) => path);
    store.transaction(() => {
      store.accounts.save({ ...stored, account: { ...stored.account, folders } }, new Map());
      store.mails.updateStates(this.account.id);
    });
    this.unsavedSince = undefined;
    listener.onFoldersSaved();
  }

  private isReadyToSave(): boolean {
    if (this.unsavedSince === undefined) {
      return false;
    }
    const isOverdue = this.context.clock.monotonic() - this.unsavedSince > LONGEST_WAIT_TO_SAVE;
    return this.chosen.every(
      ({ hasBeenChecked, knownAsOf }) => hasBeenChecked && (isOverdue || knownAsOf >= 0),
    );
  }

  /** A watched folder that a listing leaves out still counts while the server gives its status. */
  private async listFolders(connection: ImapConnection): Promise<Folder[] | undefined> {
    const listed = await connection.listFolders().catch(() => connection.throwIfClosed());
    if (!listed) {
      return undefined;
    }
    const paths = new Set(listed.map(({ path }) => path));
    const unlisted = this.chosen.map(({ path }) => path).filter((path) => !paths.has(path));
    const statuses = unlisted.length > 0 ? await connection.statusOf(unlisted) : undefined;
    return [...listed, ...unlisted.filter((path) => statuses?.get(path)).map((path) => ({ path }))];
  }

  /** Gives new folders a cursor. Their mail is new if it arrived after the user chose "all folders". */
  private provideCursors(paths: string[]): void {
    const { accounts, database } = this.context.store;
    const { id, addedAt } = this.account;
    const cursors = paths.map((path) => accounts.cursor(id, path));
    const lacking = paths.filter((_, index) => !cursors[index]);
    if (lacking.length > 0) {
      const known = cursors.flatMap((cursor) => cursor?.watchedSince ?? []);
      const newSince = known.length > 0 ? Math.max(...known) : addedAt;
      const inOrderFrom = Math.max(
        0,
        ...cursors.map((each) => each?.inOrderFrom ?? each?.newSince ?? 0),
      );
      const cursor = { ...cursorForNewFolder(newSince, this.context.clock.now()), inOrderFrom };
      database.transaction(() => {
        for (const path of lacking) {
          accounts.saveCursor(id, path, cursor);
        }
      });
    }
  }

  private watch(folder: string): WatchedFolder {
    return new WatchedFolder({ accountId: this.account.id, folder }, this.context, this.checkAll);
  }
}

function cannotList(): Problem {
  const message = phrase('error_noFolderList');
  return new RulieError('FOLDER_UNAVAILABLE', message, { remedy: phrase('remedy_noFolderList') })
    .problem;
}

function tooMany(count: number): Problem {
  const message = phrase('error_tooManyFolders', count, LIMITS.foldersPerAccount);
  return new RulieError('FOLDER_UNAVAILABLE', message).problem;
}
