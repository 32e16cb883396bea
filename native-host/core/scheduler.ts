import { backOff } from '../base/back-off.ts';
import { SECOND } from '../base/durations.ts';

const RETRY = { first: SECOND, longest: 30 * SECOND };

export interface Task {
  /** Gives false when it must be tried again. It never throws. */
  run(now: number): Promise<boolean>;
  nextRunAfter(now: number): number;
  longestSleep(): number;
}

/** Runs one task, never twice at a time: on request, at its next due time, and now and then. */
export class Scheduler {
  private timer: NodeJS.Timeout | undefined;
  private isRunning = false;
  private isRequested = false;
  private isStopped = true;
  private failures = 0;

  constructor(private readonly task: Task) {}

  start(): void {
    this.isStopped = false;
    this.request();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  /** The run starts after the caller's own work, and so outside any transaction of its. */
  request(): void {
    this.isRequested = true;
    if (!this.isRunning && !this.isStopped) {
      this.isRunning = true;
      clearTimeout(this.timer);
      queueMicrotask(() => void this.run());
    }
  }

  private async run(): Promise<void> {
    let now = Date.now();
    while (this.isRequested && !this.isStopped) {
      this.isRequested = false;
      now = Date.now();
      this.failures = (await this.task.run(now)) ? 0 : this.failures + 1;
    }
    this.isRunning = false;
    if (!this.isStopped) {
      this.timer = setTimeout(() => this.request(), this.sleepAfter(now));
    }
  }

  private sleepAfter(lastRun: number): number {
    const longest = this.task.longestSleep();
    if (this.failures > 0) {
      return Math.min(backOff(this.failures, RETRY), longest);
    }
    return Math.max(0, Math.min(this.task.nextRunAfter(lastRun) - Date.now(), longest));
  }
}
