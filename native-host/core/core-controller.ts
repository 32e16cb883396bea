import type { Topic } from '../api/events.ts';
import type { Settings } from '../api/settings.ts';
import { HOUR, SECOND } from '../base/durations.ts';
import { type Problem, problemOf } from '../base/errors.ts';
import { MailEngine } from '../mail/mail-engine.ts';
import { NotificationEngine } from '../notifications/notification-engine.ts';
import { Presenters } from '../notifications/presenters/presenters.ts';
import { RuleEngine } from '../rules/engine/rule-engine.ts';
import { formatQuietHours, parseQuietHours } from '../rules/time/quiet-hours.ts';
import { localZone } from '../rules/time/wall-clock.ts';
import { EncryptionKeys } from '../store/encryption-keys.ts';
import { ProxySetting } from '../store/proxy-setting.ts';
import { openStore, type Store } from '../store/store.ts';
import { systemClock } from '../system/clock.ts';
import { type Keychain, systemKeychain } from '../system/keychain.ts';
import { type Log, openLog } from '../system/log.ts';
import { useProxySetting } from '../system/network/route.ts';
import { ownBuild } from '../system/own-build.ts';
import { isStorageError } from '../system/storage-error.ts';
import { ChangeFeed } from './change-feed.ts';
import { Chores } from './chores.ts';
import { ClockWatch } from './clock-watch.ts';
import { RecentMail } from './insight/recent-mail.ts';
import { Relating } from './insight/relating.ts';
import { Judging } from './judging.ts';
import { Scheduler } from './scheduler.ts';
import type { Sending } from './sending.ts';
import { TroubleWatch } from './trouble-watch.ts';

/** Joins the engines and owns the timers. Unless started, it only reads and edits the data. */
export class CoreController {
  readonly store: Store;
  readonly log: Log;
  readonly rules: RuleEngine;
  readonly mail: MailEngine;
  readonly notifications: NotificationEngine;
  readonly recent: RecentMail;
  readonly relating: Relating;
  readonly presenters = new Presenters();
  readonly changes = new ChangeFeed();
  settings: Settings;
  isRunning = false;
  /** Why the schedule cannot be kept just now. */
  problem: Problem | null = null;

  private readonly keys: EncryptionKeys;
  /** Loaded only once there is a destination. */
  private sending: Sending | undefined;
  private readonly proxy: ProxySetting;
  private readonly judging: Judging;
  private readonly troubles: TroubleWatch;
  private readonly chores: Chores;
  private readonly clock = new ClockWatch((slept) => this.guard(() => this.onWake(slept)));
  private readonly scheduler = new Scheduler({
    run: (now) => this.update(now),
    nextRunAfter: (now) => this.guard(() => this.nextUpdateAfter(now)) ?? now + HOUR,
    longestSleep: () => this.settings.schedulerSeconds * SECOND,
  });

  constructor(folder: string, keychain: Keychain = systemKeychain) {
    const store = openStore(folder);
    const mailCheckPeriod = (): number => this.settings.mailCheckSeconds * SECOND;
    this.store = store;
    this.log = openLog(folder);
    this.settings = store.settings.settings();
    this.keys = new EncryptionKeys(folder, store.settings, keychain, systemClock);
    this.proxy = new ProxySetting(store.settings, this.keys);
    useProxySetting(() => this.proxy.read());
    this.rules = new RuleEngine(store.rules, localZone, () => this.mail.knownAccounts());
    this.mail = new MailEngine({
      store,
      clock: systemClock,
      keys: this.keys,
      log: this.log,
      options: this.settings,
      listener: {
        needsOf: (accountId) => this.rules.needsOf(accountId),
        onMailChange: () => this.changed('notifications'),
        onMissedMail: (count) => this.notifications.notices.countMissedMail(count, Date.now()),
        onStatusChange: (accountId) => this.guard(() => this.onStatusChange(accountId)) ?? false,
        onProgress: () => this.changes.announce('accounts'),
        onAccountSaved: () => this.changed('accounts', 'notifications'),
        onFoldersSaved: () => {
          this.mail.reload();
          this.changed('accounts', 'notifications');
        },
        onSentRead: () => this.guard(() => this.onSentRead()),
        awaitsFetch: (mailId) => this.judging.awaitsFetch(mailId),
        onAccountsReloaded: () => this.onAccountsReloaded(),
        onActionFailed: (batch, problem) =>
          this.notifications.notices.reportFailedAction(batch, problem, Date.now()),
      },
    });
    this.notifications = new NotificationEngine({
      store,
      presenter: this.presenters,
      zone: localZone,
      mailCheckPeriod,
      settings: () => this.settings,
      findRule: (id) => this.rules.find(id),
      summarise: (mailId) => this.mail.reader.summarise(mailId),
      codeOf: (mailId) => this.mail.glances.codeOf(mailId),
      gistOf: async (mailId) => (await this.mail.glances.of([mailId]))[0]?.gist ?? null,
      enabledAccountIds: () => this.mail.enabledAccountIds(),
      checkMail: (accountId, until) => this.mail.checkMail(accountId, until),
      requestUpdate: () => this.scheduler.request(),
      onChange: () => this.changes.announce('notifications'),
    });
    this.relating = new Relating(store, this.mail, this.rules);
    this.recent = new RecentMail(store, this.mail.reader, this.relating, () =>
      this.changes.announce('texts'),
    );
    this.troubles = new TroubleWatch(store.notices, this.notifications.notices, mailCheckPeriod);
    this.judging = new Judging(store, this.rules, this.notifications, this.relating);
    this.chores = new Chores({
      store,
      mail: this.mail,
      clock: this.clock,
      period: () => this.settings.schedulerSeconds * SECOND,
      onZoneChange: () => this.onZoneChange(),
    });
    this.mail.onNewMail((mail) => {
      this.mail.glances.noteCode(mail);
      this.judging.judge(mail, Date.now());
      return true;
    });
    this.followAccounts();
  }

  async start(): Promise<void> {
    // Read now, and so remembered, since an upgrade may replace the file.
    this.log(`engine started, build ${ownBuild()}`);
    this.isRunning = true;
    this.guard(() => {
      this.notifications.reschedule();
      this.troubles.onStart(this.mail.listAccounts());
    });
    await this.mail.start();
    await this.takeUpDestinations();
    this.clock.start();
    this.scheduler.start();
  }

  /** Resolves when no work is under way that stopping would lose. */
  settled(): Promise<unknown> {
    return Promise.all([this.mail.settled(), this.sending?.settled()]);
  }

  async loadSending(): Promise<Sending> {
    const { Sending } = await import('./sending.ts');
    this.sending ??= new Sending({
      notifications: this.notifications,
      reader: this.mail.reader,
      keys: this.keys,
      log: this.log,
      checkClock: () => this.clock.beat(),
      onChange: () => {
        this.scheduler.request();
        this.changes.announce('destinations', 'notifications');
      },
      onFault: (error) => this.reportFault(error),
    });
    return this.sending;
  }

  stop(): void {
    this.isRunning = false;
    this.scheduler.stop();
    this.sending?.stop();
    this.clock.stop();
    this.mail.stop();
    this.store.database.close();
  }

  /** Takes up what a command wrote straight to the database while it could find no engine. */
  reload(): void {
    this.rules.reload();
    this.mail.reload();
    this.applySettings();
    this.changed('accounts', 'rules', 'settings', 'destinations');
    this.takeUpDestinations().catch((error) => this.reportFault(error));
  }

  async changeSettings({ proxy: typed, ...changes }: Partial<Settings>): Promise<Settings> {
    const { database, settings } = this.store;
    const proxy = typed === undefined ? undefined : await this.proxy.prepare(typed);
    database.transaction(() => {
      if (changes.quietHours !== undefined) {
        changes.quietHours = formatQuietHours(parseQuietHours(changes.quietHours));
        this.notifications.pause.endQuietHours(Date.now());
      }
      settings.change(changes);
      if (proxy) {
        settings.set('proxy', proxy);
      }
    });
    this.applySettings();
    if (proxy) {
      this.mail.reconnectAll();
    }
    this.changed('settings');
    return this.settings;
  }

  /** Every change may have made something due, or no longer wanted. */
  changed(...topics: Topic[]): void {
    this.scheduler.request();
    this.requestSending();
    this.changes.announce(...topics);
  }

  reviewAccounts(): void {
    const accounts = this.mail.listAccounts();
    for (const account of accounts.filter(({ state }) => state !== 'notRunning')) {
      this.troubles.review(account, accounts, Date.now());
    }
  }

  private async takeUpDestinations(): Promise<void> {
    if (this.isRunning && this.store.destinations.list().length > 0) {
      await this.loadSending();
      this.requestSending();
    }
  }

  private requestSending(): void {
    if (this.isRunning) {
      this.guard(() => this.sending?.request());
    }
  }

  /** Mail may be waiting for the Sent folder of an account that is now gone or switched off. */
  private onAccountsReloaded(): void {
    this.followAccounts();
    queueMicrotask(() => this.guard(() => this.onSentRead()));
  }

  private followAccounts(): void {
    if (this.guard(() => this.rules.followAccounts())) {
      this.changes.announce('rules');
    }
  }

  private applySettings(): void {
    this.settings = this.store.settings.settings();
    this.mail.setOptions(this.settings);
  }

  private onStatusChange(accountId: string): true {
    const account = this.mail.viewAccount(accountId);
    if (account.problem && ['STORAGE_FAILED', 'DATABASE_DAMAGED'].includes(account.problem.code)) {
      this.notifications.notices.reportStorageFault(account.problem, Date.now());
    }
    this.changed('accounts');
    this.judging.onSentRead(Date.now());
    this.mail.actions.work((id) => id === accountId && account.state === 'watching');
    this.troubles.review(account, this.mail.listAccounts(), Date.now());
    return true;
  }

  private onSentRead(): void {
    const hasJudged = this.isRunning && this.judging.onSentRead(Date.now());
    this.changed(hasJudged ? 'notifications' : 'texts');
  }

  private onWake(slept: number): void {
    this.log('woke from sleep');
    this.chores.onWake();
    this.judging.onWake(Date.now());
    this.mail.reconnectAll();
    this.notifications.forgetChecks();
    this.sending?.onWake();
    this.scheduler.request();
    this.troubles.onWake(slept, Date.now());
  }

  private async update(now: number): Promise<boolean> {
    this.clock.beat();
    this.problem = null;
    this.guard(() => this.doChores(now));
    try {
      const isDone = await this.notifications.update(now);
      if (!this.problem && !this.mail.listAccounts().some(({ problem }) => problem)) {
        this.notifications.notices.settleStorageFault();
      }
      return isDone && !this.problem;
    } catch (error) {
      this.reportFault(error);
      return false;
    }
  }

  private nextUpdateAfter(now: number): number {
    return Math.min(
      this.notifications.nextUpdateAfter(now),
      this.judging.nextDeadline,
      now + this.relating.timeUntilDue(),
    );
  }

  private doChores(now: number): void {
    if (this.judging.endOverdueWaits(now)) {
      this.requestSending();
      this.changes.announce('notifications');
    }
    this.relating.follow();
    this.chores.doIfDue(now);
  }

  private onZoneChange(): void {
    this.notifications.reschedule();
    this.requestSending();
    this.changes.announce('notifications');
  }

  /** For work that no caller waits on: its failure is reported, and the engine lives on. */
  guard<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.reportFault(error);
      return undefined;
    }
  }

  private reportFault(error: unknown): void {
    if (!this.isRunning) {
      return;
    }
    this.log('the schedule could not be kept', error);
    this.problem = problemOf(error);
    if (isStorageError(error)) {
      this.notifications.notices.reportStorageFault(error.problem, Date.now());
    }
  }
}
