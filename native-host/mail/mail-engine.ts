import type { Account, AccountChanges, AccountView } from '../api/account.ts';
import { problemOf, RulieError } from '../api/errors.ts';
import type { MailContent, MailSummary, Opening } from '../api/notification.ts';
import type { MailText } from '../rules/model.ts';
import type { StoredAccount } from '../store/account-store.ts';
import type { KeyRing } from '../store/key-ring.ts';
import type { Log } from '../store/log.ts';
import type { StoredMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import { AccountBook } from './accounts/account-book.ts';
import type { Credential } from './accounts/credentials.ts';
import { restingStatus } from './accounts/resting-status.ts';
import type { Survey } from './accounts/visit.ts';
import { ActionQueue } from './actions/action-queue.ts';
import { followClick } from './links/follow.ts';
import { listAddresses, mailNotKept, summarise } from './mail-view.ts';
import { SignIns } from './oauth/sign-ins.ts';
import { TokenKeeper } from './oauth/token-keeper.ts';
import { Intake, type NewMailHandler } from './sync/intake.ts';
import type { Errand } from './sync/round.ts';
import type { MailListener, MailOptions } from './sync/sync-context.ts';
import { Watchers } from './sync/watchers.ts';

export interface MailEngineParts {
  store: Store;
  keys: KeyRing;
  log: Log;
  listener: MailListener;
  options: MailOptions;
}

/** Accounts, the watching of their folders, and the mail found there. */
export class MailEngine {
  readonly actions: ActionQueue;
  readonly signIns: SignIns;
  private readonly store: Store;
  private readonly log: Log;
  private readonly tokens: TokenKeeper;
  private readonly keys: KeyRing;
  private readonly book: AccountBook;
  private readonly intake: Intake;
  private readonly watchers: Watchers;
  private options: MailOptions;
  private accounts: StoredAccount[];

  constructor({ store, keys, log, listener, options }: MailEngineParts) {
    this.store = store;
    this.keys = keys;
    this.options = options;
    this.log = log;
    this.tokens = new TokenKeeper(store.accounts, keys, log);
    this.book = new AccountBook(store, keys, this.tokens);
    this.intake = new Intake(store, log);
    const context = { store, log, listener, intake: this.intake, options: () => this.options };
    this.watchers = new Watchers(context, (id) => this.book.loginOf(id));
    this.accounts = this.book.list();
    this.actions = new ActionQueue({
      store,
      log,
      runErrand: (accountId, errand) => this.runErrand(accountId, errand),
      onChange: listener.onMailChange,
      onFailure: listener.onActionFailed,
    });
    this.signIns = new SignIns({
      book: this.book,
      tokens: this.tokens,
      save: (id, changes, signIn) =>
        (id
          ? this.updateAccount(id, changes, signIn)
          : this.createAccount(changes, signIn)
        ).finally(listener.onAccountSaved),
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
    this.watchers.stop();
  }

  /** Takes up the accounts as they now stand in the database. */
  reload(): void {
    this.accounts = this.book.list();
    this.watchers.follow(this.accounts);
  }

  getOptions(): MailOptions {
    return this.options;
  }

  setOptions(options: MailOptions): void {
    this.options = options;
    this.watchers.tellEach((watcher) => watcher.applyOptions());
  }

  /** A mail is stored before it is handled, and offered again until the handler gives true. */
  onNewMail(handler: NewMailHandler): void {
    this.intake.handler = handler;
  }

  /** Takes up what could not be done before: unhandled mail, unsaved tokens and waiting actions. */
  retryUnfinished(now: number): void {
    this.intake.offerUnhandled();
    this.tokens.saveUnsaved();
    this.actions.giveUpOld(now);
    this.actions.work((id) => this.viewAccount(id).state === 'watching');
  }

  listAccounts(): AccountView[] {
    return this.accounts.map(({ account }) => this.viewAccount(account.id));
  }

  viewAccount(id: string): AccountView {
    const account = this.requireAccount(id);
    return {
      ...account,
      ...(this.watchers.of(id)?.status ?? restingStatus(account, this.store.accounts)),
    };
  }

  async createAccount(input: AccountChanges, signIn?: Credential): Promise<AccountView> {
    this.keys.allowPrompt();
    const { id } = await this.book.create(input, signIn);
    this.reload();
    return this.viewAccount(id);
  }

  async updateAccount(
    id: string,
    changes: AccountChanges,
    signIn?: Credential,
  ): Promise<AccountView> {
    this.keys.allowPrompt();
    const update = (): Promise<void> => this.book.update(id, changes, signIn);
    await (signIn || this.book.needsSurvey(id, changes) ? this.borrow(id, update) : update());
    this.reload();
    return this.viewAccount(id);
  }

  async testAccount(id: string | undefined, changes: AccountChanges): Promise<Survey> {
    this.keys.allowPrompt();
    const survey = await this.borrow(id, () => this.book.test(id, changes));
    // A provider that refused the sign-in may since have relented.
    if (id && Object.keys(changes).length === 0 && this.viewAccount(id).state !== 'watching') {
      this.watchers.restart(id, this.accounts);
    }
    return survey;
  }

  deleteAccount(id: string): void {
    this.book.delete(id);
    this.reload();
  }

  restoreAccount(id: string): AccountView {
    this.book.restore(id);
    this.reload();
    return this.viewAccount(id);
  }

  /** For when the user asks: also retries at once where a wait or a locked keychain stands. */
  async checkAllMail(): Promise<void> {
    this.keys.allowPrompt();
    this.watchers.tellEach((watcher) => watcher.retryNow());
    await this.checkMail(this.accounts.map(({ account }) => account.id));
  }

  async checkMail(accountIds: string[]): Promise<void> {
    await Promise.all(accountIds.map((id) => this.watchers.of(id)?.check()));
  }

  /** After the machine has slept, its connections only look alive. */
  reconnectAll(): void {
    this.watchers.tellEach((watcher) => watcher.reconnect());
  }

  clearStore(accountId?: string): void {
    this.store.mails.clear(accountId && this.requireAccount(accountId).id);
    this.store.database.eraseDeletedContent();
  }

  summarise(mailId: string): MailSummary {
    const mail = this.requireMail(mailId);
    const [copy] = this.store.mails.copiesOf(mailId);
    return summarise(this.requireAccount(mail.accountId), mail, copy);
  }

  openMail(mailId: string): Promise<Opening> {
    const mail = this.requireMail(mailId);
    const { target } = this.summarise(mailId);
    const click = { account: this.requireAccount(mail.accountId), mail, target };
    return followClick(click, this.tokens, this.log);
  }

  /** The text comes from the server each time, and is not stored. */
  async readMail(mailId: string): Promise<MailContent> {
    const { accountId, headers } = this.requireMail(mailId);
    const recipients = { to: listAddresses(headers.to), cc: listAddresses(headers.cc) };
    const content = { ...this.summarise(mailId), ...recipients };
    try {
      const text = (await this.fetchTexts(accountId, [mailId])).get(mailId);
      if (!text) {
        throw new RulieError('MAIL_UNAVAILABLE', 'The mail is no longer in a watched folder.');
      }
      return { ...content, text: text.plain || text.html, problem: null };
    } catch (error) {
      return { ...content, text: null, problem: problemOf(error) };
    }
  }

  async fetchTexts(accountId: string, mailIds: string[]): Promise<Map<string, MailText>> {
    const { fetchTexts } = await import('./sync/fetch-text.ts');
    return this.runErrand(accountId, (connection) => fetchTexts(connection, this.store, mailIds));
  }

  private async runErrand<Result>(accountId: string, errand: Errand<Result>): Promise<Result> {
    const watcher = this.watchers.of(accountId);
    if (watcher) {
      return watcher.runErrand(errand);
    }
    const { visit } = await import('./accounts/visit.ts');
    return visit(await this.book.loginOf(accountId), errand);
  }

  private borrow<Result>(id: string | undefined, use: () => Promise<Result>): Promise<Result> {
    return this.watchers.of(id ?? '')?.lendConnection(use) ?? use();
  }

  private requireAccount(id: string): Account {
    const stored = this.accounts.find(({ account }) => account.id === id);
    return (stored ?? this.book.require(id)).account;
  }

  private requireMail(id: string): StoredMail {
    const mail = this.store.mails.find(id);
    if (!mail) {
      throw mailNotKept();
    }
    return mail;
  }
}
