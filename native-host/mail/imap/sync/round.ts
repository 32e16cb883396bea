import { SECOND } from '../../../base/durations.ts';
import { type Problem, RulieError } from '../../../base/errors.ts';
import type { ImapConnection, ImapListener } from '../connection.ts';
import type { Errand } from '../with-connection.ts';
import { Alarm } from './alarm.ts';
import type { News, WatchedFolder } from './watched-folder.ts';

/** Yahoo ends IDLE after three minutes, Gmail after ten, and routers forget quiet connections. */
const LONGEST_IDLE = 170 * SECOND;

export interface Duties {
  /** The first is watched by IDLE where the server has it. The others are polled. */
  folders(): WatchedFolder[];
  period(): number;
  mayReadHistory(): boolean;
  onChecked(): void;
}

/** What one connection does from sign-in until it fails: one thing at a time, most urgent first. */
export class Round implements ImapListener {
  private readonly alarm = new Alarm();
  private news: News = { arrivals: 0, hasChanges: false };
  private errands: { run: Errand; reject(error: unknown): void }[] = [];
  private checkWaiters: (() => void)[] = [];
  /** On the monotonic clock, which a change of the system's time leaves alone. */
  private nextCheckAt = 0;
  private lastCheckAt = 0;
  /** The folder of which the server's news is complete: it was checked and never left since. */
  private trusted: WatchedFolder | undefined;

  constructor(private readonly duties: Duties) {}

  onArrival(count: number): void {
    this.news.arrivals += count;
    this.alarm.ring();
  }

  onChange(): void {
    this.news.hasChanges = true;
    this.alarm.ring();
  }

  onClose(): void {
    this.alarm.ring();
  }

  /** Makes it look at its duties again. */
  nudge(): void {
    this.alarm.ring();
  }

  /** Resolves after a check that began after this call, or when the connection is lost. */
  check(): Promise<void> {
    this.checkWithin(0);
    return new Promise((resolve) => this.checkWaiters.push(resolve));
  }

  runErrand<Result>(errand: Errand<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.errands.push({ run: (connection) => errand(connection).then(resolve, reject), reject });
      this.alarm.ring();
    });
  }

  /** Ends only by throwing. */
  async work(connection: ImapConnection): Promise<never> {
    for (;;) {
      connection.throwIfClosed();
      await this.takeNextStep(connection);
    }
  }

  abandon(problem: Problem): void {
    for (const errand of this.errands.splice(0)) {
      errand.reject(RulieError.from(problem));
    }
    for (const resolve of this.checkWaiters.splice(0)) {
      resolve();
    }
  }

  private async takeNextStep(connection: ImapConnection): Promise<void> {
    const folders = this.duties.folders();
    const [home] = folders;
    const isAtHome = home !== undefined && home === this.trusted && connection.isIn(home.path);
    if (isAtHome && (this.news.arrivals > 0 || this.news.hasChanges)) {
      await home.takeNews(connection, this.takeNews());
      this.checkWithin(home.retryIn);
      return;
    }
    if (performance.now() >= this.checkTime(connection)) {
      await this.checkAll(connection, folders);
      return;
    }
    const errand = this.errands.shift();
    if (errand) {
      await errand.run(connection);
      this.trusted = undefined;
      return;
    }
    if (home && home !== this.trusted) {
      await this.checkFolder(connection, home);
      return;
    }
    const unread = this.duties.mayReadHistory() && folders.find((each) => each.hasHistoryToRead);
    if (unread) {
      await unread.readHistory(connection);
      this.trusted = unread === home ? this.trusted : undefined;
      return;
    }
    await this.rest(connection, isAtHome);
  }

  private async checkAll(connection: ImapConnection, folders: WatchedFolder[]): Promise<void> {
    const waiters = this.checkWaiters.length;
    this.lastCheckAt = performance.now();
    this.nextCheckAt = Number.POSITIVE_INFINITY;
    // The home folder goes last so that it stays open, unless another keeps losing the connection.
    const order = folders.toReversed().sort((a, b) => Number(a.isSuspect) - Number(b.isSuspect));
    for (const folder of order) {
      await this.checkFolder(connection, folder);
    }
    for (const resolve of this.checkWaiters.splice(0, waiters)) {
      resolve();
    }
    this.duties.onChecked();
  }

  private async checkFolder(connection: ImapConnection, folder: WatchedFolder): Promise<void> {
    await folder.check(connection, () => this.takeNews());
    this.trusted = folder;
    this.checkWithin(folder.retryIn);
  }

  private async rest(connection: ImapConnection, isAtHome: boolean): Promise<void> {
    let isResting = true;
    if (isAtHome && connection.canIdle) {
      // A server that ends IDLE by itself is asked again after a pause, not in a tight loop.
      void connection.idle().then(() => isResting && this.checkWithin(SECOND));
    }
    const wakeAt = this.checkTime(connection);
    await this.alarm.sleep(wakeAt - performance.now());
    isResting = false;
  }

  private checkTime(connection: ImapConnection): number {
    const period = this.duties.period();
    const pause = connection.canIdle ? Math.min(period, LONGEST_IDLE) : period;
    return Math.min(this.nextCheckAt, this.lastCheckAt + pause);
  }

  private checkWithin(delay: number | undefined): void {
    if (delay !== undefined) {
      this.nextCheckAt = Math.min(this.nextCheckAt, performance.now() + delay);
      this.alarm.ring();
    }
  }

  private takeNews(): News {
    const { news } = this;
    this.news = { arrivals: 0, hasChanges: false };
    return news;
  }
}
