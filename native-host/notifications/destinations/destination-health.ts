import { MINUTE } from '../../base/durations.ts';
import type { StoredDestination } from '../../store/destination-store.ts';
import type { Store } from '../../store/store.ts';
import type { Log } from '../../system/log.ts';
import type { Notices } from '../notices.ts';
import type { Failure } from './attempt.ts';
import { retryWait } from './pacing.ts';

/** The user is told at this many failures in a row, which take about a minute, or of a wait this long. */
const REPORT = { atFailures: 5, ofWait: 10 * MINUTE };

const GONE = 410;

/** One destination's failures in a row: when to try again, and when to tell the user. */
export class DestinationHealth {
  /** Kept in memory, so that a start tries at once. */
  private failedAt = 0;

  constructor(
    private readonly id: string,
    private readonly parts: { store: Store; notices: Notices; log: Log },
  ) {}

  /** Mail that falls due late in a long outage gets the quick early tries too. */
  retryTime({ trouble }: StoredDestination, now: number): number {
    if (!trouble || trouble.isStopped) {
      return trouble ? Number.POSITIVE_INFINITY : 0;
    }
    const since = Math.max(trouble.since, this.parts.store.sends.dueTimesAround(this.id, now).last);
    const wasClockSetBack = now < this.failedAt;
    const own = wasClockSetBack
      ? 0
      : this.failedAt + retryWait(trouble.failures, this.failedAt - since);
    return Math.max(own, trouble.problem.retryAt ?? 0);
  }

  beginBackOff(): void {
    this.failedAt = Date.now();
  }

  endBackOff(): void {
    this.failedAt = 0;
  }

  noteFailure({ problem, status }: Failure, { mayReport }: { mayReport: boolean }): void {
    const { store, notices, log } = this.parts;
    const now = Date.now();
    const destination = store.destinations.find(this.id);
    if (!destination) {
      return;
    }
    const { since = now, failures: before = 0, isReported } = destination.trouble ?? {};
    const trouble = { problem, since, failures: before + 1, isStopped: status === GONE };
    const isLasting =
      trouble.isStopped ||
      trouble.failures >= REPORT.atFailures ||
      (problem.retryAt ?? 0) > now + REPORT.ofWait;
    const reports = mayReport && isLasting && !isReported;
    if (reports) {
      notices.reportDestination(destination, problem, now);
    }
    if (before === 0) {
      log(`destination ${this.id} failed: ${status ?? 'no reply'}`);
    }
    store.destinations.setTrouble(this.id, { ...trouble, isReported: isReported || reports });
  }

  /** With nothing left to send, no success could ever clear a slip too brief to be reported. Gives true if so. */
  forgetSlip({ trouble }: StoredDestination, now: number): boolean {
    const { sends, destinations } = this.parts.store;
    const isSlip =
      trouble && !trouble.isReported && !trouble.isStopped && (trouble.problem.retryAt ?? 0) <= now;
    if (!isSlip || sends.dueTimesAround(this.id, now).last > 0) {
      return false;
    }
    destinations.setTrouble(this.id, null);
    return true;
  }
}
