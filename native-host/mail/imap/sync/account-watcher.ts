import { EventEmitter, once } from 'node:events';
import type { Account, AccountStatus } from '../../../api/account.ts';
import { SECOND } from '../../../base/durations.ts';
import type { Problem } from '../../../base/errors.ts';
import type { ImapConnection } from '../connection.ts';
import type { Login } from '../login.ts';
import type { ImapTask } from '../with-connection.ts';
import { CommandGuard } from './command-guard.ts';
import { FolderPoll } from './folder-poll.ts';
import { FolderSet } from './folder-set.ts';
import { IdleChoice } from './idle-choice.ts';
import { ReconnectingSession } from './reconnecting-session.ts';
import { SignInPace } from './sign-in-pace.ts';
import type { SyncContext } from './sync-context.ts';
import type { WatchedFolder } from './watched-folder.ts';

/**
 * Watches one account on at most two connections: the main one for its first folder, and a second
 * for the rest, which idles where `IdleChoice` says. While the second is down, the main one watches
 * all folders. That is always so on a server that allows only one connection.
 */
export class AccountWatcher {
  private readonly set: FolderSet;
  private readonly main: ReconnectingSession;
  private readonly second: ReconnectingSession;
  /** Connections that others have open to this account. The second stays closed meanwhile. */
  private extraConnections = 0;
  private readonly checks = new EventEmitter();
  private readonly notifyGuard = new CommandGuard();
  private readonly poll = new FolderPoll();
  private readonly idleChoice: IdleChoice;
  private isStopped = false;
  private isReportedHealthy = false;

  constructor(
    private readonly account: Account,
    private readonly context: SyncContext,
    private readonly login: () => Promise<Login>,
  ) {
    this.set = new FolderSet(account, context, () => this.checkOthers());
    const { signIns, events } = context.store;
    this.idleChoice = new IdleChoice({
      folders: () => this.folders.slice(1),
      ringingFolders: () => events.ringingFolders(account.id),
      onChange: () => this.second.loop?.checkSoon(),
    });
    const pace = new SignInPace(signIns.refusals(account.id), (refusals) =>
      this.tryToSave(() => signIns.saveRefusals(account.id, refusals)),
    );
    this.main = this.createSession(pace, { isMain: true });
    // A server that allows one connection may refuse the second like a wrong password, so its refusals are not stored.
    this.second = this.createSession(new SignInPace(), { isMain: false });
  }

  private get folders(): WatchedFolder[] {
    return this.set.list;
  }

  get status(): AccountStatus {
    const lastCheckedAt = this.folders[0]?.checkedAt ?? null;
    const catchingUp = this.folders.find((folder) => folder.progress)?.progress ?? null;
    const { problem, isUp } = this.main;
    if (isUp) {
      return { state: 'watching', problem: this.set.problem, lastCheckedAt, catchingUp };
    }
    return { state: this.stateWhileDown(), problem, lastCheckedAt, catchingUp };
  }

  hasCaughtUp(after: number): boolean {
    const isRead = ({ checkedAt, hasBeenChecked, problem }: WatchedFolder): boolean =>
      hasBeenChecked && (checkedAt > after || problem !== null);
    return this.main.isUp && this.folders.every(isRead);
  }

  start(): void {
    void this.main.start();
    void this.second.start();
  }

  stop(): void {
    this.isStopped = true;
    this.main.stop();
    this.second.stop();
  }

  saveCheckTimes(): void {
    for (const folder of this.folders) {
      folder.saveCheckedAt();
    }
  }

  reconnect(): void {
    this.main.reconnect();
    this.second.reconnect();
  }

  retryNow(): void {
    this.main.retryNow();
  }

  /** Has both connections reread their lists of folders and their check period. */
  applyOptions(): void {
    this.main.loop?.wake();
    this.second.loop?.wake();
  }

  /**
   * Checks every folder afresh. Without `until` it makes one attempt. With it, it also waits for
   * reconnections and retries, until that signal ends the wait. Gives true when all were checked.
   */
  async check(until?: AbortSignal): Promise<boolean> {
    const startedAt = this.context.clock.monotonic();
    const isChecked = (): boolean =>
      this.folders.every(
        ({ knownAsOf, isJunk, problem }) => knownAsOf >= startedAt || (isJunk && problem),
      );
    await this.main.loop?.check();
    await this.second.loop?.check();
    while (until && !isChecked() && !until.aborted && !this.isStopped) {
      await once(this.checks, 'check', { signal: until }).catch(() => {});
    }
    await Promise.all(this.folders.map((folder) => folder.settled()));
    return isChecked();
  }

  /** Tasks prefer the second connection, so that the first folder's IDLE is not broken. */
  runTask<Result>(task: ImapTask<Result>): Promise<Result> {
    return (this.second.isUp ? this.second : this.main).runTask(task);
  }

  /** Closes the second connection while `use` has one of its own to the same account. */
  async withSecondClosed<Result>(use: () => Promise<Result>): Promise<Result> {
    this.extraConnections += 1;
    this.second.reconnect();
    try {
      return await use();
    } finally {
      this.extraConnections -= 1;
      this.second.retryNow();
    }
  }

  private createSession(pace: SignInPace, { isMain }: { isMain: boolean }): ReconnectingSession {
    return new ReconnectingSession({
      pace,
      folders: () => (isMain ? this.foldersOfMain() : this.folders.slice(1)),
      idleTarget: () => (isMain ? this.folders[0] : this.idleChoice.target),
      prepareCheck: (connection) => this.prepareCheck(connection, isMain),
      mayConnect: () =>
        isMain || (this.folders.length > 1 && this.main.isUp && this.extraConnections === 0),
      onStateChange: () => (isMain ? this.onMainChange() : this.onSecondChange()),
      clock: this.context.clock,
      login: this.login,
      poll: this.poll,
      period: () => this.context.options.mailCheckSeconds * SECOND,
      // History waits for every folder's first check. Otherwise a new mail that also lies in
      // another folder would be stored as history, and never notify.
      mayReadHistory: () => this.folders.every(({ hasBeenChecked }) => hasBeenChecked),
      onChecked: () => {
        this.set.saveWhenChecked();
        this.applyOptions();
        this.checks.emit('check');
        this.reportStatus();
      },
      isUnknownFolder: (path) => this.set.isUnknown(path),
      onFailure: (error, problem) => this.onFailure(error, problem),
    });
  }

  private foldersOfMain(): WatchedFolder[] {
    return this.isSecondDown() ? this.folders : this.folders.slice(0, 1);
  }

  /** Asks for NOTIFY and looks for new folders. The second connection does that, or the main one in its absence. */
  private async prepareCheck(connection: ImapConnection, isMain: boolean): Promise<void> {
    if (isMain && this.folders.length > 1 && !this.isSecondDown()) {
      return;
    }
    const { allFolders } = this.account;
    const hadOne = this.folders.length === 1;
    const pathsWithoutIdle = this.folders.slice(isMain ? 1 : 2).map(({ path }) => path);
    // NOTIFY goes before the listing, so that a folder made between the two is not missed.
    if (connection.has('NOTIFY') && (allFolders || pathsWithoutIdle.length > 0)) {
      await this.notifyGuard.send(connection, () => connection.askToNotify(pathsWithoutIdle));
    }
    if (allFolders) {
      await this.set.follow(connection);
    }
    await this.set.followJunk(connection);
    if (hadOne && this.folders.length > 1) {
      this.second.retryNow();
    } else if (!isMain && this.folders.length === 1) {
      this.second.reconnect();
    } else if (!isMain) {
      await this.idleChoice.review(connection);
    }
  }

  private stateWhileDown(): AccountStatus['state'] {
    const { problem, needsUser } = this.main;
    if (!problem) {
      return 'connecting';
    }
    if (problem.code === 'KEYCHAIN_LOCKED') {
      return 'keychainLocked';
    }
    if (problem.code === 'KEYCHAIN_UNAVAILABLE') {
      return 'keychainUnavailable';
    }
    return needsUser ? 'needsSignIn' : 'retrying';
  }

  /** A back-off holds for the whole account. While it is stored, no login is handed out. */
  private onFailure(error: unknown, problem: Problem): void {
    const { log, store } = this.context;
    log(`account ${this.account.id}: disconnected`, error);
    if (problem.retryAt) {
      this.tryToSave(() => store.signIns.saveBackOff(this.account.id, problem));
      this.main.disconnect(problem);
      this.second.disconnect(problem);
    }
  }

  /** A full disk must not end a session's loop. */
  private tryToSave(save: () => void): void {
    try {
      save();
    } catch (error) {
      this.context.log(`account ${this.account.id}: the pace of sign-ins was not stored`, error);
    }
  }

  private isSecondDown(): boolean {
    return this.second.problem !== null;
  }

  private async checkOthers(): Promise<void> {
    if (this.folders.length > 1 || this.account.allFolders) {
      await Promise.all([this.main.loop?.check(), this.second.loop?.check()]);
    }
  }

  private onMainChange(): void {
    if (this.main.isUp) {
      this.second.retryNow();
    }
    this.reportStatus();
  }

  private onSecondChange(): void {
    if (this.isSecondDown()) {
      void this.main.loop?.check();
    }
  }

  private reportStatus(): void {
    if (this.isStopped) {
      return;
    }
    const { listener } = this.context;
    const { state, problem } = this.status;
    const isHealthy = state === 'watching' && !problem;
    if (isHealthy && this.isReportedHealthy) {
      listener.onProgress();
    } else {
      this.isReportedHealthy = listener.onStatusChange(this.account.id) && isHealthy;
    }
  }
}
