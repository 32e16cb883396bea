import { backOff } from '../../base/back-off.ts';
import { MINUTE, SECOND } from '../../base/durations.ts';
import type { RefusalKind } from '../imap/refusal.ts';

const LONGEST_WAIT = 30 * SECOND;

/** How long an action is retried after its first refusal, before the user is told. */
const RETRIED_FOR: Record<RefusalKind, number> = {
  temporary: 15 * MINUTE,
  unknown: MINUTE,
  permanent: 0,
};

/** The refusals that each waiting action has met. */
export class ActionRetries {
  private readonly refusals = new Map<
    string,
    { count: number; firstAt: number; retryAt: number }
  >();

  isDue(key: string, now: number): boolean {
    const retryAt = this.refusals.get(key)?.retryAt ?? now;
    return retryAt <= now || retryAt > now + LONGEST_WAIT;
  }

  /** Gives the wait before the next try, or nothing when it is time to give up. */
  recordRefusal(key: string, kind: RefusalKind, now: number): number | undefined {
    const { count = 0, firstAt = now } = this.refusals.get(key) ?? {};
    const wait = backOff(count + 1, { first: 2 * SECOND, longest: LONGEST_WAIT });
    this.refusals.set(key, { count: count + 1, firstAt, retryAt: now + wait });
    return now - firstAt < RETRIED_FOR[kind] ? wait : undefined;
  }

  forget(key: string): void {
    this.refusals.delete(key);
  }
}
