import type { Topic } from '../api/events.ts';
import type { Status } from '../api/methods.ts';
import type { Settings } from '../api/settings.ts';
import { Correspondents } from '../attention/correspondents.ts';
import { MailActions } from '../attention/mail-actions.ts';
import { Mutes } from '../attention/mutes.ts';
import { Preferences } from '../attention/preferences.ts';
import { type Problem, problemOf } from '../base/errors.ts';
import type { MailListener } from '../mail/imap/sync/sync-context.ts';
import { MailEngine } from '../mail/mail-engine.ts';
import { AccountNotices } from '../notifications/account-notices.ts';
import {
  NotificationEngine,
  type NotificationParts,
} from '../notifications/notification-engine.ts';
import { RuleEngine } from '../rules/engine/rule-engine.ts';
import { localZone } from '../rules/time/wall-clock.ts';
import { EncryptionKeys } from '../store/encryption-keys.ts';
import { SettingsBook } from '../store/settings-book.ts';
import { Store } from '../store/store.ts';
import { type Clock, systemClock } from '../system/clock.ts';
import { type Keychain, systemKeychain } from '../system/keychain.ts';
import { type Log, openLog } from '../system/log.ts';
import { useProxySetting } from '../system/network/route.ts';
import { ownBuild } from '../system/own-build.ts';
import { Scheduler } from '../system/scheduler.ts';
import { isStorageError } from '../system/storage-error.ts';
import type { Language } from '../words/languages.ts';
import { ChangeFeed } from './api/change-feed.ts';
import type { Services } from './api/services.ts';
import { RecentMail } from './insight/recent-mail.ts';
import { findSuspension, storedStatus } from './insight/stored-status.ts';
import { Corrections } from './judging/corrections.ts';
import { RuleRunner } from './judging/rule-runner.ts';
import { SentChecks } from './judging/sent-checks.ts';
import { Reminders } from './reminders/reminders.ts';
import { Revisions } from './setup/revisions.ts';
import { Setup } from './setup/setup.ts';
import { Upkeep } from './upkeep.ts';
import { ClockWatch } from './watching/clock-watch.ts';
import { Gaps } from './watching/gaps.ts';

/** Joins the engines and owns the timers. Unless started, it only reads and edits the data. */
export class CoreController implements Services {
  readonly store: Store;
  readonly log: Log;
  readonly settings: SettingsBook;
  readonly rules: RuleEngine;
  readonly mail: MailEngine;
  readonly notifications: NotificationEngine;
  readonly mutes: Mutes;
  readonly preferences: Preferences;
  readonly corrections: Corrections;
  readonly actions: MailActions;
  readonly correspondents: Correspondents;
  readonly sentChecks: SentChecks;
  readonly runner: RuleRunner;
  readonly recent: RecentMail;
  readonly reminders: Reminders;
  readonly setup: Setup;
  readonly revisions: Revisions;
  readonly changes: ChangeFeed;

  private readonly accountNotices: AccountNotices;
  private readonly gaps: Gaps;
  private readonly clockWatch: ClockWatch;
  private readonly upkeep: Upkeep;
  private readonly scheduler: Scheduler;
  private isRunning = false;
  /** Why the schedule cannot be kept just now. */
  private problem: Problem | null = null;

  constructor(
    folder: string,
    keychain: Keychain = systemKeychain,
    readonly clock: Clock = systemClock,
  ) {
    const store = new Store(folder, clock);
    const keys = new EncryptionKeys(folder, store.settings, keychain, clock);
    const log = openLog(folder);
    this.store = store;
    this.log = log;
    this.changes = new ChangeFeed(clock);
    this.settings = new SettingsBook(store, keys, clock);
    useProxySetting(() => this.settings.proxy.read());
    this.rules = new RuleEngine(store.rules, localZone, () => this.mail.knownAccounts());
    const basics = { store, clock, keys, log };
    const options = this.settings.current;
    const language = (): Language => this.settings.language;
    this.mail = new MailEngine({ ...basics, options, language, listener: this.mailListener() });
    this.notifications = new NotificationEngine({ ...basics, ...this.notificationParts() });
    const { mail, rules, notifications } = this;
    const { notices, queue } = notifications;

    this.mutes = new Mutes(store, clock);
    this.preferences = new Preferences(store, clock);
    this.correspondents = new Correspondents(store);
    this.sentChecks = new SentChecks(mail, rules, clock);
    const { mutes, preferences, correspondents, sentChecks } = this;
    const parts = { ...basics, rules, notifications, mutes, correspondents, sentChecks };
    const onSnoozed = (mailId: string): void => queue.addSnoozeEnd(mailId);
    const onProgress = (): void => this.changes.announce('texts');
    const onPreferred = (targets: string[]): void => this.corrections.applyToWaiting(targets);
    const server = mail.actions;
    this.actions = new MailActions({ ...parts, preferences, server, onSnoozed, onPreferred });
    this.runner = new RuleRunner(parts);
    this.corrections = new Corrections({ ...parts, queue, runner: this.runner });
    this.recent = new RecentMail({ ...parts, reader: mail.reader, onProgress });
    this.reminders = new Reminders({
      ...parts,
      mail,
      settings: () => this.settings.current,
      onChange: () => {
        this.checkpoint();
        this.changed('reminders');
      },
      onFault: (error) => this.reportFault(error),
    });
    this.setup = new Setup({ store, rules, mail, mutes, preferences, settings: this.settings });
    this.revisions = new Revisions(store, this.setup, clock, () => this.followSetup());
    this.accountNotices = new AccountNotices(notices, clock, () => this.settings.current);
    this.gaps = new Gaps(store, mail, clock);

    this.clockWatch = new ClockWatch(clock, {
      onWake: (slept) => this.guard(() => this.onWake(slept)),
      onSetBack: (change) => {
        this.guard(() => store.followClock(change));
        this.guard(() => this.onWake(0));
      },
    });
    const { gaps, clockWatch } = this;
    this.upkeep = new Upkeep(this, {
      gaps,
      clockWatch,
      requestSending: () => this.requestSending(),
    });
    this.scheduler = new Scheduler(clock, {
      run: () => this.update(),
      nextRunAt: () => this.guard(() => this.nextUpdateAt()) ?? Number.POSITIVE_INFINITY,
      longestSleep: () => this.upkeep.period,
    });
    this.followAccounts();
  }

  async start(): Promise<void> {
    // Read now, and so remembered, since an upgrade may replace the file.
    this.log(`engine started, build ${ownBuild()}`);
    this.isRunning = true;
    this.clockWatch.start();
    this.guard(() => {
      this.store.followClock();
      this.notifications.queue.reschedule();
      this.accountNotices.onStart();
      this.gaps.onStart();
    });
    await this.mail.start();
    await this.startSending();
    this.scheduler.start();
  }

  /** Resolves when no work is under way that stopping would lose. */
  settled(): Promise<unknown> {
    return Promise.all([this.mail.settled(), this.notifications.settled()]);
  }

  stop(): void {
    if (this.isRunning) {
      this.gaps.noteAlive();
    }
    this.isRunning = false;
    this.scheduler.stop();
    this.notifications.stop();
    this.clockWatch.stop();
    this.mail.stop();
    this.store.close();
  }

  status(): Status {
    const { store, isRunning, mail, notifications } = this;
    return {
      ...storedStatus(store, notifications.queue),
      enginePid: isRunning ? process.pid : null,
      presenters: notifications.desk.presenters.names,
      isInBackground: notifications.desk.presenters.inBackground.length > 0,
      gap: isRunning ? this.gaps.last : null,
      accountsInTrouble: mail.listAccounts().filter((account) => account.problem).length,
      problem:
        this.problem ?? (isRunning ? notifications.findProblem() : findSuspension(store.folder)),
    };
  }

  reload(): void {
    this.rules.reload();
    this.mail.reload();
    this.settings.reload();
    this.mail.setOptions(this.settings.current);
    this.changed('accounts', 'rules', 'settings', 'destinations');
    this.startSending().catch((error) => this.reportFault(error));
  }

  async changeSettings(changes: Partial<Settings>): Promise<Settings> {
    await this.settings.change(changes, () => this.notifications.queue.holds.cutShort());
    this.mail.setOptions(this.settings.current);
    if (changes.rescueJunk !== undefined) {
      this.mail.checkSoon();
    }
    if (changes.remindAfterDays !== undefined) {
      this.reminders.lookSoon();
      this.changed('reminders');
    }
    if (changes.proxy !== undefined) {
      this.mail.reconnectAll();
    }
    this.changed('settings');
    return this.settings.current;
  }

  changed(...topics: Topic[]): void {
    this.scheduler.request();
    this.requestSending();
    this.changes.announce(...topics);
  }

  checkpoint(): void {
    this.guard(() => this.store.checkpoint());
  }

  checkClock(): void {
    if (this.isRunning) {
      this.clockWatch.beat();
    }
  }

  reviewAccounts(): void {
    const accounts = this.mail.listAccounts();
    for (const account of accounts.filter(({ state }) => state !== 'notRunning')) {
      this.accountNotices.review(account, accounts);
    }
  }

  atomically<Result>(work: () => Result): Result {
    return this.store.transaction(work);
  }

  guard<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.reportFault(error);
      return undefined;
    }
  }

  private mailListener(): MailListener {
    return {
      needsOf: (accountId) => this.runner.needsOf(accountId),
      onNewMail: (mail) => {
        this.runner.take(mail);
        this.guard(() => this.mail.glances.note(mail, this.settings.current));
      },
      onMailChange: () => this.changed('notifications'),
      onMissedMail: (count) => this.notifications.notices.countMissedMail(count),
      onStatusChange: (accountId) => this.guard(() => this.onStatusChange(accountId)) ?? false,
      onProgress: () => {
        this.guard(() => this.gaps.review());
        this.changes.announce('accounts');
      },
      onAccountSaved: () => this.changed('accounts', 'notifications'),
      onFoldersSaved: () => {
        this.mail.reload();
        this.changed('accounts', 'notifications');
      },
      onSentRead: () => this.guard(() => this.onSentRead()),
      demandSent: (accountId, since) => {
        this.scheduler.request();
        return this.sentChecks.demand(since, accountId);
      },
      awaitsFetch: (mailId) => this.runner.awaitsFetch(mailId),
      onAccountsReloaded: () => this.onAccountsReloaded(),
      onActionFailed: (batch, problem) =>
        this.notifications.notices.reportFailedAction(batch, problem),
    };
  }

  private notificationParts(): Omit<NotificationParts, 'store' | 'clock' | 'keys' | 'log'> {
    const { mail, rules, changes } = this;
    return {
      zone: localZone,
      settings: () => this.settings.current,
      language: () => this.settings.language,
      accounts: () => mail.knownAccounts(),
      findRule: (id) => rules.find(id),
      isAccountOn: (id) => mail.isEnabled(id),
      enabledAccountIds: () => mail.enabledAccountIds(),
      summarise: (mailId) => mail.reader.summarise(mailId),
      importanceOf: (mailId) => this.correspondents.importanceOf(mailId),
      resolveTarget: (mailId) => mail.reader.resolveTarget(mailId),
      codeOf: (mailId) => mail.glances.codeOf(mailId),
      gistOf: async (mailId) => (await mail.glances.of([mailId]))[0]?.gist ?? null,
      checkMail: (accountId, until) => mail.checkMail(accountId, until),
      checkClock: () => this.checkClock(),
      isWatching: () =>
        this.canStore() && mail.listAccounts().some(({ state }) => state === 'watching'),
      requestUpdate: () => this.scheduler.request(),
      onChange: () => changes.announce('notifications'),
      onDestinationChange: () => {
        this.scheduler.request();
        changes.announce('destinations', 'notifications');
      },
      onFault: (error) => this.reportFault(error),
    };
  }

  private async startSending(): Promise<void> {
    if (this.isRunning) {
      await this.notifications.prepareSending();
      this.requestSending();
    }
  }

  private requestSending(): void {
    if (this.isRunning) {
      this.guard(() => this.notifications.requestSending());
    }
  }

  /** Mail may be waiting for the Sent folder of an account that is now gone or switched off. */
  private onAccountsReloaded(): void {
    this.followAccounts();
    this.notifications.onMailDeleted();
    queueMicrotask(() => this.guard(() => this.onSentRead()));
  }

  private followSetup(): void {
    this.reload();
    this.guard(() => this.notifications.queue.reschedule());
    this.reviewAccounts();
  }

  private followAccounts(): void {
    if (this.guard(() => this.rules.followAccounts())) {
      this.changes.announce('rules');
    }
  }

  private onStatusChange(accountId: string): true {
    const account = this.mail.viewAccount(accountId);
    if (account.problem && cannotStore(account)) {
      this.notifications.storageFault.report(account.problem);
    }
    this.changed('accounts');
    this.runner.onSentRead();
    this.mail.actions.work((id) => id === accountId && account.state === 'watching');
    this.accountNotices.review(account, this.mail.listAccounts());
    if (account.state !== 'watching') {
      this.gaps.onDown(accountId);
    }
    this.gaps.review();
    return true;
  }

  private onSentRead(): void {
    if (this.sentChecks.isDemanded) {
      this.mail.wakeWatchers();
    }
    const hasJudged = this.isRunning && this.runner.onSentRead();
    this.changed(hasJudged ? 'notifications' : 'texts');
  }

  private onWake(slept: number): void {
    this.log('woke from sleep');
    this.upkeep.requestRound();
    this.runner.onWake();
    this.reminders.lookSoon();
    this.mail.reconnectAll();
    this.notifications.onWake();
    this.changed();
    this.accountNotices.onWake(slept);
    this.gaps.onWake(slept);
  }

  private async update(): Promise<boolean> {
    this.checkClock();
    this.problem = null;
    this.guard(() => this.upkeep.run());
    if (this.problem) {
      this.notifications.storageFault.report(this.problem);
    }
    try {
      const isDone = await this.notifications.update();
      if (this.notifications.storageFault.id && this.canStore()) {
        this.store.tryWriting();
        this.notifications.storageFault.settle();
        this.changed();
      }
      return isDone && !this.problem;
    } catch (error) {
      this.reportFault(error);
      return false;
    }
  }

  private canStore(): boolean {
    return !this.problem && !this.mail.listAccounts().some(cannotStore);
  }

  private nextUpdateAt(): number {
    return Math.min(this.notifications.nextUpdateAt, this.upkeep.dueAt);
  }

  private reportFault(error: unknown): void {
    if (!this.isRunning) {
      return;
    }
    this.log('the schedule could not be kept', error);
    this.problem = problemOf(error);
    if (isStorageError(error)) {
      this.notifications.storageFault.report(error.problem);
    }
  }
}

function cannotStore({ problem }: { problem: Problem | null }): boolean {
  return problem?.code === 'STORAGE_FAILED' || problem?.code === 'DATABASE_DAMAGED';
}
