import { backOff } from '../../../base/back-off.ts';
import { MINUTE, SECOND } from '../../../base/durations.ts';
import { type Problem, RulieError } from '../../../base/errors.ts';
import type { Clock } from '../../../system/clock.ts';
import type { ImapConnection, ImapListener } from '../connection.ts';
import type { FolderStatus } from '../folder-status.ts';
import type { ImapTask } from '../with-connection.ts';
import type { FolderPoll } from './folder-poll.ts';
import { InterruptibleSleep } from './interruptible-sleep.ts';
import { checkTimeNow, type FolderEvents, type WatchedFolder } from './watched-folder.ts';

/** Yahoo ends IDLE after three minutes, Gmail after ten, and routers forget quiet connections. */
const LONGEST_IDLE = 170 * SECOND;

const BRIEF_IDLE = 10 * SECOND;

/** Renaming a tree of folders, or reading many mails, gives an event for each. */
const EVENTS_GATHER = SECOND / 2;

/** A folder on which a connection idles. */
export type IdleTarget = Pick<WatchedFolder, 'path' | 'check' | 'handleEvents'>;

export interface SyncLoopOptions {
  clock: Clock;
  poll: FolderPoll;
  /** All but the one that is idled on are watched by their status, and by NOTIFY where the server has that. */
  folders(): WatchedFolder[];
  idleTarget(): IdleTarget | undefined;
  /** Runs at the start of each check, and may change the list of folders. */
  prepareCheck(connection: ImapConnection): Promise<void>;
  /** True for a folder that may have just been made, and is then to be watched. */
  isUnknownFolder(path: string): boolean;
  period(): number;
  mayReadHistory(): boolean;
  onChecked(): void;
}

/** What one connection does from sign-in until it fails: one thing at a time, most urgent first. */
export class SyncLoop implements ImapListener {
  private readonly pause = new InterruptibleSleep();
  private events: FolderEvents = { arrivals: 0, hasChanges: false };
  private tasks: { run: ImapTask; reject(error: unknown): void }[] = [];
  private checkWaiters: (() => void)[] = [];
  /** On the monotonic clock, which a change of the system's time leaves alone. */
  private nextCheckAt = 0;
  private lastCheckAt = 0;
  /** How often in a row the server has refused IDLE, or ended it at once. */
  private idlesEnded = 0;
  private mayIdle = true;
  /** The folder that was checked and has stayed open since, so that no event of it was missed. */
  private syncedFolder: IdleTarget | undefined;
  /** The other folders that were just open, while NOTIFY was on. */
  private readonly justLeft = new Set<WatchedFolder>();

  constructor(private readonly options: SyncLoopOptions) {}

  onArrival(count: number): void {
    this.events.arrivals += count;
    this.pause.interrupt();
  }

  onChange(): void {
    this.events.hasChanges = true;
    this.pause.interrupt();
  }

  onFolderChange(path: string): void {
    this.otherFolders()
      .find((folder) => folder.path === path)
      ?.markChanged();
    if (this.options.isUnknownFolder(path)) {
      this.checkSoon();
    }
    this.pause.interrupt();
  }

  onFoldersChange(): void {
    this.checkSoon();
  }

  checkSoon(): void {
    this.checkWithin(EVENTS_GATHER);
  }

  onClose(): void {
    this.pause.interrupt();
  }

  /** Wakes the loop, so that it rereads its list of folders and its check period. */
  wake(): void {
    this.pause.interrupt();
  }

  /** Resolves after a check that began after this call, or when the connection is lost. A folder's `knownAsOf` tells which. */
  check(): Promise<void> {
    this.checkWithin(0);
    return new Promise((resolve) => this.checkWaiters.push(resolve));
  }

  runTask<Result>(task: ImapTask<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.tasks.push({ run: (connection) => task(connection).then(resolve, reject), reject });
      this.pause.interrupt();
    });
  }

  /** Ends only by throwing. */
  async run(connection: ImapConnection): Promise<never> {
    for (;;) {
      connection.throwIfClosed();
      await this.takeNextStep(connection);
    }
  }

  abandon(problem: Problem): void {
    for (const task of this.tasks.splice(0)) {
      task.reject(RulieError.from(problem));
    }
    for (const resolve of this.checkWaiters.splice(0)) {
      resolve();
    }
  }

  /** In this order: the server's events, a check or retry that is due, a task, history, and then IDLE. */
  private async takeNextStep(connection: ImapConnection): Promise<void> {
    const { clock, poll, mayReadHistory } = this.options;
    const folders = this.options.folders();
    const idleFolder = this.options.idleTarget();
    const isInIdleFolder =
      idleFolder !== undefined &&
      idleFolder === this.syncedFolder &&
      connection.isIn(idleFolder.path);
    if (isInIdleFolder && (this.events.arrivals > 0 || this.events.hasChanges)) {
      await idleFolder.handleEvents(connection, this.takeEvents());
      return;
    }
    if (clock.monotonic() >= this.checkTime(connection)) {
      await this.checkAll(connection);
      return;
    }
    const toRetry = folders.find(({ retryAt }) => retryAt <= clock.monotonic());
    if (toRetry) {
      await this.checkFolder(connection, toRetry);
      this.noteOpened(connection, [toRetry]);
      this.options.onChecked();
      return;
    }
    // The IDLE folder is checked between tasks, so that a long row of them cannot keep new mail waiting.
    if (idleFolder && idleFolder !== this.syncedFolder) {
      await this.checkFolder(connection, idleFolder);
      return;
    }
    if (this.justLeft.size > 0) {
      const left = folders.filter((folder) => this.justLeft.has(folder));
      await poll.lookBack(connection, left);
      this.justLeft.clear();
      return;
    }
    const task = this.tasks.shift();
    if (task) {
      await task.run(connection);
      const opened = folders.filter(({ path }) => connection.isIn(path));
      this.noteOpened(connection, opened);
      this.syncedFolder = undefined;
      return;
    }
    const withHistory = mayReadHistory() && folders.find((each) => each.hasHistoryToRead);
    if (withHistory) {
      await withHistory.readHistory(connection);
      this.noteOpened(connection, [withHistory]);
      this.syncedFolder = withHistory === idleFolder ? this.syncedFolder : undefined;
      return;
    }
    await this.idleOrWait(connection, isInIdleFolder);
  }

  private async checkAll(connection: ImapConnection): Promise<void> {
    const startedAt = checkTimeNow(connection.clock);
    const waiters = this.checkWaiters.length;
    this.lastCheckAt = startedAt.monotonic;
    this.nextCheckAt = Number.POSITIVE_INFINITY;
    this.mayIdle = true;
    await this.options.prepareCheck(connection);
    const others = this.otherFolders();
    const idleFolders = this.options.folders().filter((folder) => !others.includes(folder));
    const { changed, toOpen, statuses } = await this.options.poll.run(connection, others, {
      isAsked: waiters > 0,
      idled: idleFolders,
    });
    const unchanged = others.filter((folder) => !toOpen.has(folder));
    for (const folder of unchanged) {
      folder.skipCheck(startedAt);
    }
    // The IDLE folder goes last, so that it stays open. A folder whose last check failed goes after
    // even that, so that it cannot keep the others from being checked.
    const order = [...idleFolders, ...others]
      .filter((folder) => !unchanged.includes(folder))
      .toReversed()
      .sort((a, b) => Number(a.didLastCheckFail) - Number(b.didLastCheckFail));
    for (const folder of order) {
      await this.checkFolder(connection, folder, statuses.get(folder.path));
    }
    // Folders opened only in turn get no second look: mail seldom comes just then, and the next check finds it.
    this.noteOpened(connection, changed);
    for (const resolve of this.checkWaiters.splice(0, waiters)) {
      resolve();
    }
    this.options.onChecked();
  }

  private async checkFolder(
    connection: ImapConnection,
    folder: IdleTarget,
    status?: FolderStatus,
  ): Promise<void> {
    await folder.check(connection, () => this.takeEvents(), status);
    this.syncedFolder = folder;
  }

  private otherFolders(): WatchedFolder[] {
    const idleFolder = this.options.idleTarget();
    return this.options.folders().filter((folder) => folder !== idleFolder);
  }

  private noteOpened(connection: ImapConnection, opened: WatchedFolder[]): void {
    const idleFolder = this.options.idleTarget();
    for (const folder of opened.filter((each) => connection.isNotifying && each !== idleFolder)) {
      this.justLeft.add(folder);
    }
  }

  private async idleOrWait(connection: ImapConnection, isInIdleFolder: boolean): Promise<void> {
    let isWaiting = true;
    if (isInIdleFolder && connection.canIdle && this.mayIdle) {
      const startedAt = this.options.clock.monotonic();
      void connection.idle().then(() => this.onIdleEnded(startedAt, { isByServer: isWaiting }));
    }
    const retryTimes = this.options.folders().map(({ retryAt }) => retryAt);
    await this.pause.sleep(
      Math.min(this.checkTime(connection), ...retryTimes) - this.options.clock.monotonic(),
    );
    isWaiting = false;
  }

  /** A server that refuses or ends IDLE is polled meanwhile, at growing intervals. */
  private onIdleEnded(startedAt: number, { isByServer }: { isByServer: boolean }): void {
    const wasBrief = this.options.clock.monotonic() - startedAt < BRIEF_IDLE;
    this.idlesEnded = isByServer && wasBrief ? this.idlesEnded + 1 : 0;
    if (isByServer) {
      this.mayIdle = false;
      this.checkWithin(backOff(this.idlesEnded + 1, { first: SECOND / 2, longest: MINUTE }));
    }
  }

  private checkTime(connection: ImapConnection): number {
    const period = this.options.period();
    const pause = connection.canIdle ? Math.min(period, LONGEST_IDLE) : period;
    return Math.min(this.nextCheckAt, this.lastCheckAt + pause);
  }

  private checkWithin(delay: number): void {
    this.nextCheckAt = Math.min(this.nextCheckAt, this.options.clock.monotonic() + delay);
    this.pause.interrupt();
  }

  private takeEvents(): FolderEvents {
    const { events } = this;
    this.events = { arrivals: 0, hasChanges: false };
    return events;
  }
}
