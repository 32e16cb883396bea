import { backOff } from '../base/back-off.ts';
import { SECOND } from '../base/durations.ts';
import type { Clock } from './clock.ts';

const RETRY = { first: SECOND, longest: 30 * SECOND };

export interface Task {
  /** Gives false when it must be tried again. It never throws. */
  run(): Promise<boolean>;
  nextRunAt(): number;
  longestSleep(): number;
}

/** Runs one task, never twice at a time: on request, at its next due time, and now and then. */
export class Scheduler {
  private cancelTimer = (): void => {};
  private running: Promise<void> | undefined;
  private isRequested = false;
  private isStopped = true;
  private failures = 0;

  constructor(
    private readonly clock: Clock,
    private readonly task: Task,
  ) {}

  start(): void {
    this.isStopped = false;
    this.request();
  }

  stop(): void {
    this.isStopped = true;
    this.cancelTimer();
  }

  /** The run starts after the caller's own work, and so outside any transaction of its. */
  request(): void {
    this.isRequested = true;
    if (!this.running && !this.isStopped) {
      this.cancelTimer();
      this.running = Promise.resolve().then(() => this.run());
    }
  }

  /** Resolves when the task is not running. */
  async settled(): Promise<void> {
    await this.running;
  }

  private async run(): Promise<void> {
    while (this.isRequested && !this.isStopped) {
      this.isRequested = false;
      this.failures = (await this.task.run()) ? 0 : this.failures + 1;
    }
    this.running = undefined;
    if (!this.isStopped) {
      const wait =
        this.failures > 0
          ? backOff(this.failures, RETRY)
          : this.task.nextRunAt() - this.clock.now();
      const sleep = Math.max(0, Math.min(wait, this.task.longestSleep()));
      this.cancelTimer = this.clock.after(sleep, () => this.request());
    }
  }
}
