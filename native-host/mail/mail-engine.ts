import type { Account, AccountChanges, AccountView } from '../api/account.ts';
import type { Backup } from '../api/backup.ts';
import type { StoredAccount } from '../store/account-store.ts';
import type { EncryptionKeys } from '../store/encryption-keys.ts';
import type { Language } from '../words/languages.ts';
import { AccountBook } from './accounts/account-book.ts';
import type { Credential } from './accounts/credentials.ts';
import { restingStatus } from './accounts/resting-status.ts';
import { SignIns } from './accounts/sign-ins.ts';
import { ActionQueue } from './actions/action-queue.ts';
import { Glances } from './glances.ts';
import type { AccountProbe } from './imap/probe.ts';
import type { MailOptions, SyncContext } from './imap/sync/sync-context.ts';
import { Watchers } from './imap/sync/watchers.ts';
import { Ingest } from './ingest/ingest.ts';
import { MailReader } from './mail-reader.ts';
import { TokenKeeper } from './oauth/token-keeper.ts';
import { SenderHistory } from './sender-history.ts';
import { SentFolders } from './sent-folders.ts';

export interface MailEngineParts extends Omit<SyncContext, 'ingest'> {
  keys: EncryptionKeys;
  language(): Language;
}

/** Accounts, and the watching of their folders. */
export class MailEngine {
  readonly reader: MailReader;
  readonly actions: ActionQueue;
  readonly signIns: SignIns;
  readonly sent: SentFolders;
  readonly history: SenderHistory;
  readonly glances: Glances;
  private readonly context: SyncContext & MailEngineParts;
  private readonly tokens: TokenKeeper;
  private readonly book: AccountBook;
  private readonly watchers: Watchers;
  private accounts: StoredAccount[];

  constructor(parts: MailEngineParts) {
    const { store, clock, keys, log, listener } = parts;
    this.context = { ...parts, ingest: new Ingest(store, clock, listener.onNewMail) };
    this.tokens = new TokenKeeper(store.accounts, keys, log, clock);
    this.book = new AccountBook(store, keys, this.tokens, clock);
    this.watchers = new Watchers(this.context, (id) => this.book.loginOf(id));
    this.accounts = store.accounts.list();
    this.reader = new MailReader(parts, this.watchers, this.tokens, (id) =>
      this.requireAccount(id),
    );
    this.glances = new Glances(store, this.reader, clock);
    this.sent = new SentFolders(parts, this.watchers);
    this.history = new SenderHistory(parts, this.watchers);
    this.actions = new ActionQueue({
      ...parts,
      runTask: (id, task) => this.watchers.runTask(id, task),
      checkMail: (id) => this.checkMail(id),
      onChange: listener.onMailChange,
      onFailure: listener.onActionFailed,
    });
    this.signIns = new SignIns({
      clock,
      book: this.book,
      tokens: this.tokens,
      language: parts.language,
      save: async (id, changes, signIn) => {
        const saving = id
          ? this.updateAccount(id, changes, signIn)
          : this.createAccount(changes, signIn);
        return saving.finally(listener.onAccountSaved);
      },
    });
  }

  /** Until this is called, accounts can be managed but none is watched. */
  async start(): Promise<void> {
    await this.watchers.start();
    this.reload();
  }

  settled(): Promise<unknown> {
    return this.tokens.settled();
  }

  stop(): void {
    this.signIns.cancelWhere(() => true);
    this.actions.stop();
    this.watchers.stop();
  }

  /** Rereads the accounts from the database, and starts or stops their watchers. */
  reload(): void {
    this.accounts = this.context.store.accounts.list();
    this.context.listener.onAccountsReloaded();
    this.watchers.reconcile(this.accounts);
  }

  setOptions(options: MailOptions): void {
    this.context.options = options;
    this.wakeWatchers();
  }

  /** Has each look at what it may now do. */
  wakeWatchers(): void {
    this.watchers.forEachWatcher((watcher) => watcher.applyOptions());
  }

  checkSoon(): void {
    this.watchers.forEachWatcher((watcher) => void watcher.check());
  }

  /** Retries what could not be done before: unsaved tokens and waiting actions. */
  retryUnfinished(now: number): void {
    this.tokens.saveUnsaved();
    this.actions.giveUpOld(now);
    this.actions.work((id) => this.viewAccount(id).state === 'watching');
  }

  listAccounts(): AccountView[] {
    return this.accounts.map(({ account, sealedSecret }) => ({
      ...this.viewAccount(account.id),
      awaitsSecret: sealedSecret === '' || undefined,
      lacksSentFolder: this.context.store.sent.lacksFolder(account.id) || undefined,
    }));
  }

  viewAccount(id: string): AccountView {
    const account = this.requireAccount(id);
    const { accounts } = this.context.store;
    return { ...account, ...(this.watchers.of(id)?.status ?? restingStatus(account, accounts)) };
  }

  async createAccount(input: AccountChanges, signIn?: Credential): Promise<AccountView> {
    this.context.keys.allowPrompt();
    const { id } = await this.book.create(input, signIn);
    this.reload();
    return this.viewAccount(id);
  }

  async updateAccount(
    id: string,
    changes: AccountChanges,
    signIn?: Credential,
  ): Promise<AccountView> {
    this.context.keys.allowPrompt();
    const update = (): Promise<void> => this.book.update(id, changes, signIn);
    await (signIn || this.book.needsProbe(id, changes)
      ? this.withinConnectionLimit(id, update)
      : update());
    this.reload();
    return this.viewAccount(id);
  }

  async testAccount(id: string | undefined, changes: AccountChanges): Promise<AccountProbe> {
    this.context.keys.allowPrompt();
    const probe = await this.withinConnectionLimit(id, () => this.book.test(id, changes));
    // The test has signed in, so a watcher that was refused can try again at once.
    if (id && Object.keys(changes).length === 0 && this.viewAccount(id).state !== 'watching') {
      this.watchers.restart(id, this.accounts);
    }
    return probe;
  }

  /** For a restore and its undo. It takes effect on `reload`. With no account, the one of that id is removed. */
  putAccount(id: string, account: Backup['accounts'][number] | undefined): void {
    if (account) {
      this.book.put(account);
    } else {
      this.context.store.accounts.delete(id);
    }
  }

  deleteAccount(id: string): void {
    this.book.delete(id);
    this.sent.forget(id);
    this.reload();
  }

  restoreAccount(id: string): AccountView {
    this.book.restore(id);
    this.reload();
    return this.viewAccount(id);
  }

  /**
   * The check that the user asks for. It cuts a wait to reconnect short, and prompts for a locked
   * keychain. Gives the ids of the watched accounts that could not be checked.
   */
  async checkAllMail(): Promise<string[]> {
    this.context.keys.allowPrompt();
    this.watchers.forEachWatcher((watcher) => watcher.retryNow());
    const ids = this.enabledAccountIds();
    const results = await Promise.all(ids.map((id) => this.checkMail(id)));
    return ids.filter((_, index) => !results[index]);
  }

  /** Gives true when every folder was checked. With `until`, it retries until that signal ends the wait. */
  async checkMail(accountId: string, until?: AbortSignal): Promise<boolean> {
    const watcher = this.watchers.of(accountId);
    if (until) {
      watcher?.retryNow();
    }
    return (await watcher?.check(until)) ?? false;
  }

  /** Runs batches on the account's connection until one gives true. */
  runInBatches(...work: Parameters<Watchers['runInBatches']>): Promise<void> {
    return this.watchers.runInBatches(...work);
  }

  /** Whether every folder of the account has been read to its end after that time. */
  hasCaughtUp(accountId: string, after: number): boolean {
    return this.watchers.of(accountId)?.hasCaughtUp(after) ?? false;
  }

  /** The accounts without their state, which is cheap enough to ask for with every mail. */
  knownAccounts(): Account[] {
    return this.accounts.map(({ account }) => account);
  }

  isEnabled(accountId: string): boolean {
    return this.enabledAccountIds().includes(accountId);
  }

  /** Whether the headers of the last week's mail are still being read. */
  isReadingHistory(): boolean {
    return this.listAccounts()
      .filter(({ state, problem }) => ['connecting', 'watching'].includes(state) && !problem)
      .some(({ id, folders }) =>
        folders.some((folder) => this.context.store.accounts.cursor(id, folder)?.historyUpTo),
      );
  }

  enabledAccountIds(): string[] {
    return this.accounts.filter(({ account }) => account.enabled).map(({ account }) => account.id);
  }

  /** After sleep the connections are usually dead, though no socket has said so. */
  reconnectAll(): void {
    this.watchers.forEachWatcher((watcher) => watcher.reconnect());
  }

  clearStore(accountId?: string): void {
    this.context.store.mails.clear(accountId && this.requireAccount(accountId).id);
    this.context.store.threads.prune();
    this.sent.forget(accountId);
    this.glances.forget();
  }

  private withinConnectionLimit<Result>(
    id: string | undefined,
    use: () => Promise<Result>,
  ): Promise<Result> {
    return this.watchers.of(id ?? '')?.withSecondClosed(use) ?? use();
  }

  private requireAccount(id: string): Account {
    const stored = this.accounts.find(({ account }) => account.id === id);
    return (stored ?? this.book.require(id)).account;
  }
}
