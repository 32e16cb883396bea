import { backOff } from '../../base/back-off.ts';
import { MINUTE, SECOND } from '../../base/durations.ts';

/** With a check of the mail server and a timeout before each, early tries stay under a minute apart. */
const BACK_OFF = {
  first: 5 * SECOND,
  longestEarly: 30 * SECOND,
  earlyFor: 10 * MINUTE,
  longest: 5 * MINUTE,
};

/** ntfy's usual limit: 60 requests at once, and then one in five seconds. */
const NTFY = { burst: 60, period: 5 * SECOND };

/** The wait after that many failures in a row, for something that has been tried for `age`. */
export function retryWait(failures: number, age: number): number {
  const longest = age < BACK_OFF.earlyFor ? BACK_OFF.longestEarly : BACK_OFF.longest;
  return backOff(failures, { first: BACK_OFF.first, longest });
}

/** A token bucket that keeps requests within ntfy's limit. */
export class NtfyAllowance {
  private fullAt = 0;

  /** When a message may next be sent. */
  get sendsFrom(): number {
    return this.fullAt - (NTFY.burst - 1) * NTFY.period;
  }

  /** Withdrawals leave half of the allowance to messages. */
  get withdrawsFrom(): number {
    return this.fullAt - (NTFY.burst / 2) * NTFY.period;
  }

  spend(now: number): void {
    this.fullAt = Math.max(this.fullAt, now) + NTFY.period;
  }

  /** A clock that was set back must not stop all sending. */
  follow(now: number): void {
    this.fullAt = Math.min(this.fullAt, now + NTFY.burst * NTFY.period);
  }
}
