import { backOff } from '../../../base/back-off.ts';
import { MINUTE, SECOND } from '../../../base/durations.ts';

/** A server that drops every connection right after sign-in must not be hammered. */
const STABLE_AFTER = 10 * SECOND;

/** The waits between attempts to connect: none, then from a second doubling up to a minute. */
export class ReconnectPace {
  private failures = 0;

  constructor(private readonly random: () => number = Math.random) {}

  /** `uptime` is how long the connection that has just ended had been working. */
  nextWait(uptime: number): number {
    if (uptime >= STABLE_AFTER) {
      this.reset();
    }
    const wait = backOff(this.failures, { first: SECOND, longest: MINUTE });
    this.failures += 1;
    // The jitter keeps the clients of a restarted server from coming back all at once.
    return wait * (1 - 0.2 * this.random());
  }

  reset(): void {
    this.failures = 0;
  }
}
