import type { Account } from '../../../api/account.ts';
import type { Folder } from '../folder-roles.ts';
import { cursorForNewFolder } from '../sync-cursor.ts';
import type { SyncContext } from './sync-context.ts';
import type { WatchedFolder } from './watched-folder.ts';

/** Many servers make the Junk folder only with the first spam, so it is looked for again after this many checks. */
const LOOKS_AGAIN_AFTER = 5;

/** Finds an account's Junk folder, and has it watched for wanted mail while the setting `rescueJunk` is on. */
export class JunkFolder {
  folder: WatchedFolder | undefined;
  /** Mail that arrived in it before this is not new. */
  private newSince: number | undefined;
  private checksToSkip = 0;

  constructor(
    private readonly account: Account,
    private readonly context: SyncContext,
    private readonly watch: (path: string) => WatchedFolder,
  ) {
    const path = context.store.accounts.junkFolderOf(account.id);
    this.folder = path === undefined ? undefined : watch(path);
  }

  /** Call before each check. `checkedAt` is when the account was last read. */
  async follow(checkedAt: number, list: () => Promise<Folder[] | undefined>): Promise<void> {
    if (!this.context.options.rescueJunk) {
      this.newSince = undefined;
      this.checksToSkip = 0;
      this.replace(undefined);
      return;
    }
    this.newSince ??= checkedAt;
    const isSound = this.folder && !this.folder.problem;
    if (isSound || this.checksToSkip-- > 0) {
      return;
    }
    const listed = await list();
    this.checksToSkip = LOOKS_AGAIN_AFTER;
    if (listed) {
      const path = listed.find(({ role }) => role === '\\Junk')?.path;
      this.replace(path && this.account.folders.includes(path) ? undefined : path);
    }
  }

  private replace(path: string | undefined): void {
    const { store, clock, listener } = this.context;
    const { id } = this.account;
    if (path === this.folder?.path) {
      return;
    }
    store.transaction(() => {
      store.accounts.forgetJunkFolder(id);
      store.mails.updateStates(id);
      if (path !== undefined) {
        const cursor = cursorForNewFolder(this.newSince ?? clock.now(), clock.now());
        store.accounts.saveCursor(id, path, { ...cursor, isJunk: true });
      }
    });
    this.folder = path === undefined ? undefined : this.watch(path);
    listener.onMailChange();
  }
}
