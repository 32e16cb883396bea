import type { StoredAccount } from '../../../store/account-store.ts';
import { freeDeadBuffers } from '../../../system/v8-tuning.ts';
import type { ImapConnection } from '../connection.ts';
import type { Login } from '../login.ts';
import type { ImapTask } from '../with-connection.ts';
import type { AccountWatcher } from './account-watcher.ts';
import type { SyncContext } from './sync-context.ts';

/** One watcher for each account that is switched on. */
export class Watchers {
  private readonly running = new Map<string, { watcher: AccountWatcher; configuration: string }>();
  /** Loaded on start, so that a command that watches nothing does not load the IMAP client. */
  private Watcher: typeof AccountWatcher | undefined;

  constructor(
    private readonly context: SyncContext,
    private readonly loginOf: (accountId: string) => Promise<Login>,
  ) {}

  async start(): Promise<void> {
    this.Watcher = (await import('./account-watcher.ts')).AccountWatcher;
  }

  stop(): void {
    this.Watcher = undefined;
    try {
      this.context.store.transaction(() => this.forEachWatcher((each) => each.saveCheckTimes()));
    } catch (error) {
      this.context.log('the times of the last checks were not saved', error);
    }
    this.reconcile([]);
  }

  of(accountId: string): AccountWatcher | undefined {
    return this.running.get(accountId)?.watcher;
  }

  /** Runs it on one of the account's connections, or on a new one if the account is not watched. */
  async runTask<Result>(accountId: string, task: ImapTask<Result>): Promise<Result> {
    const watcher = this.of(accountId);
    if (watcher) {
      return watcher.runTask(task);
    }
    const { withConnection } = await import('../with-connection.ts');
    return withConnection(await this.loginOf(accountId), this.context.clock, task);
  }

  forEachWatcher(act: (watcher: AccountWatcher) => void): void {
    for (const { watcher } of this.running.values()) {
      act(watcher);
    }
  }

  /** Starts, stops and replaces watchers until they match the accounts. */
  reconcile(accounts: StoredAccount[]): void {
    const wanted = accounts.filter(({ account, sealedSecret }) => account.enabled && sealedSecret);
    const configurations = new Set(wanted.map(configurationOf));
    for (const [id, { configuration }] of this.running) {
      if (!configurations.has(configuration)) {
        this.end(id);
      }
    }
    for (const stored of wanted.filter(({ account }) => !this.running.has(account.id))) {
      this.begin(stored);
    }
  }

  /**
   * Runs batches until one gives true. For a watched account each is a task of its own, so that new mail is
   * fetched in between. For any other account they are one task, since each task would sign in anew.
   */
  async runInBatches(
    accountId: string,
    batch: (connection: ImapConnection) => Promise<boolean>,
  ): Promise<void> {
    let isDone = false;
    while (!isDone) {
      await this.runTask(accountId, async (connection) => {
        do {
          isDone = await batch(connection);
          if (!isDone) {
            freeDeadBuffers();
          }
        } while (!isDone && !this.of(accountId));
      });
    }
  }

  restart(accountId: string, accounts: StoredAccount[]): void {
    this.end(accountId);
    this.reconcile(accounts);
  }

  private begin(stored: StoredAccount): void {
    const { account } = stored;
    if (this.Watcher) {
      const watcher = new this.Watcher(account, this.context, () => this.loginOf(account.id));
      this.running.set(account.id, { watcher, configuration: configurationOf(stored) });
      watcher.start();
    }
  }

  private end(accountId: string): void {
    this.of(accountId)?.stop();
    this.running.delete(accountId);
  }
}

/** Differs exactly when a change calls for new connections. */
function configurationOf({ account, sealedSecret }: StoredAccount): string {
  const { id, host, port, security, user, fingerprint, folders, allFolders, oauth } = account;
  // A rotated token is sealed anew, but belongs to the same sign-in.
  const signIn = oauth?.signedInAt ?? sealedSecret;
  const server = [host, port, security, fingerprint];
  return JSON.stringify([id, server, user, allFolders || folders, signIn]);
}
