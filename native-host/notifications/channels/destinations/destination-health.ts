import { MINUTE } from '../../../base/durations.ts';
import type { StoredDestination } from '../../../store/destination-store.ts';
import type { Log } from '../../../system/log.ts';
import type { Notices } from '../../queue/notices.ts';
import type { DispatchParts } from '../../queue/parts.ts';
import { retryWait } from '../../queue/retry-wait.ts';
import type { Failure } from './attempt.ts';

/** The user is told at this many failures in a row, which take about a minute, or of a wait this long. */
const REPORT = { atFailures: 5, ofWait: 10 * MINUTE };

const GONE = 410;

export interface HealthParts extends Pick<DispatchParts, 'store' | 'clock' | 'onChange'> {
  notices: Notices;
  log: Log;
}

/** One destination's failures in a row: when to try again, and when to tell the user. */
export class DestinationHealth {
  /** Kept in memory, so that a start tries at once. */
  private failedAt = 0;

  constructor(
    private readonly id: string,
    private readonly parts: HealthParts,
  ) {}

  /** Mail that falls due late in a long outage, at `lastDue`, gets the quick early tries too. */
  retryTime({ trouble }: StoredDestination, now: number, lastDue: number): number {
    if (!trouble || trouble.isStopped) {
      return trouble ? Number.POSITIVE_INFINITY : 0;
    }
    const { retryAt = 0 } = trouble.problem;
    if (lastDue === 0 && !trouble.isReported && retryAt <= now) {
      // With nothing left to send, no success could ever clear a failure that was too brief to be reported.
      this.parts.store.destinations.setTrouble(this.id, null);
      this.parts.onChange();
      return 0;
    }
    const age = this.failedAt - Math.max(trouble.since, lastDue);
    return Math.max(this.failedAt + retryWait(trouble.failures, age), retryAt);
  }

  beginBackOff(): void {
    this.failedAt = this.parts.clock.now();
  }

  endBackOff(): void {
    this.failedAt = 0;
  }

  noteFailure({ problem, status }: Failure, { mayReport }: { mayReport: boolean }): void {
    const { store, clock, notices, log } = this.parts;
    const now = clock.now();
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
      notices.reportDestination(destination, problem);
    }
    if (before === 0) {
      log(`destination ${this.id} failed: ${status ?? 'no reply'}`);
    }
    store.destinations.setTrouble(this.id, { ...trouble, isReported: isReported || reports });
  }
}
