import type { MessageStore } from '../../store/message-store.ts';
import type { Failure } from './attempt.ts';
import { retryWait } from './pacing.ts';

/** An older ntfy, or a token without the right, will never take a withdrawal. */
const NEVER = [400, 401, 403, 404, 405, 410, 501];

/** About an hour's worth. Being offline does not count. */
const MOST_REFUSALS = 30;

/** The messages to take back from a phone. They have a back-off of their own, so that new mail waits for none. */
export class Withdrawals {
  retryAt = 0;
  private failures = { count: 0, refusals: 0, since: 0 };

  constructor(
    private readonly destinationId: string,
    private readonly messages: MessageStore,
  ) {}

  next(now: number): string | undefined {
    return now >= this.retryAt ? this.messages.firstDealtWith(this.destinationId) : undefined;
  }

  record(messageId: string, failure: Failure | undefined, now: number): void {
    const { count, since } = this.failures;
    const refusals = this.failures.refusals + (failure?.status ? 1 : 0);
    if (failure && !NEVER.includes(failure.status ?? 0) && refusals < MOST_REFUSALS) {
      this.failures = { count: count + 1, refusals, since: since || now };
      this.retryAt = now + retryWait(count + 1, now - this.failures.since);
      return;
    }
    if (!failure) {
      this.messages.markWithdrawn(messageId);
    }
    this.messages.delete(messageId);
    this.failures = { count: 0, refusals: 0, since: 0 };
  }
}
