import { DAY, HOUR, MINUTE, SECOND } from '../../../base/durations.ts';
import type { Refusals } from '../../../store/sign-in-store.ts';

/** Servers refuse a good password now and then, so the user is told only after these. */
const QUICK_RETRIES = [15 * SECOND, 45 * SECOND];
const SLOW_RETRY = 15 * MINUTE;
const RETRY_AFTER_A_DAY = 6 * HOUR;

/** When a refused sign-in may be tried again, so that the provider does not lock the account. */
export class SignInPace {
  /** A restart is allowed one attempt at once: it is what people try after mending something. */
  private isFirstAttempt = true;

  constructor(
    private refusals?: Refusals,
    private readonly save: (refusals: Refusals | undefined) => void = () => {},
  ) {}

  /** 0 unless the next attempt follows a refusal since the start. */
  get retryNumber(): number {
    return this.isFirstAttempt ? 0 : (this.refusals?.count ?? 0);
  }

  get areQuickRetriesOver(): boolean {
    return (this.refusals?.count ?? 0) > QUICK_RETRIES.length;
  }

  waitLeft(now: number): number {
    if (!this.refusals || this.isFirstAttempt) {
      return 0;
    }
    const { count, firstAt, lastAt } = this.refusals;
    const slowRetry = lastAt - firstAt < DAY ? SLOW_RETRY : RETRY_AFTER_A_DAY;
    // A clock that was set back must not stretch the wait.
    return Math.max(0, (QUICK_RETRIES[count - 1] ?? slowRetry) - Math.abs(now - lastAt));
  }

  /** `isCertain` skips the quick retries, for a refusal that does not pass by itself. */
  recordRefusal(now: number, { isCertain } = { isCertain: false }): void {
    const { count = 0, firstAt = now } = this.refusals ?? {};
    const counted = Math.max(count, isCertain ? QUICK_RETRIES.length : 0);
    this.isFirstAttempt = false;
    this.refusals = { count: counted + 1, firstAt, lastAt: now };
    this.save(this.refusals);
  }

  recordSuccess(): void {
    if (this.refusals) {
      this.refusals = undefined;
      this.save(undefined);
    }
  }
}
