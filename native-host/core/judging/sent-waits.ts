import { SECOND } from '../../base/durations.ts';
import type { NewMail } from '../../store/mail-store.ts';
import type { Clock } from '../../system/clock.ts';
import { OTHER_SENT_WAIT } from './sent-checks.ts';

/** The look at Sent takes a few round trips. The other rules wait that long, to share one notification. */
const HOLD = 2 * SECOND;

export interface SentWait {
  /** With its text and whole header, which are stored nowhere. */
  mail: NewMail;
  /** On the monotonic clock. */
  foundAt: number;
  judgedAt: number;
}

/** The undecided mails that wait for a Sent folder. After a restart they are fetched again instead. */
export class SentWaits {
  readonly byMailId = new Map<string, SentWait>();

  constructor(private readonly clock: Clock) {}

  /** The running wait of this mail, or one that would begin now. */
  of(mail: NewMail): SentWait {
    const now = this.clock.monotonic();
    return { mail, foundAt: this.byMailId.get(mail.id)?.foundAt ?? now, judgedAt: now };
  }

  holdsOtherRules({ foundAt, judgedAt }: SentWait): boolean {
    return judgedAt < foundAt + HOLD;
  }

  hasRunOut({ foundAt, judgedAt }: SentWait): boolean {
    return judgedAt >= foundAt + OTHER_SENT_WAIT;
  }

  /** Those for which a limit has passed since they were last judged. */
  overdue(): SentWait[] {
    return [...this.byMailId.values()].filter(
      (wait) => nextLimitOf(wait) <= this.clock.monotonic(),
    );
  }

  timeUntilDue(): number {
    let first = Number.POSITIVE_INFINITY;
    for (const wait of this.byMailId.values()) {
      first = Math.min(first, nextLimitOf(wait));
    }
    return first - this.clock.monotonic();
  }
}

function nextLimitOf({ foundAt, judgedAt }: SentWait): number {
  const limits = [foundAt + HOLD, foundAt + OTHER_SENT_WAIT];
  return limits.find((limit) => limit > judgedAt) ?? Number.POSITIVE_INFINITY;
}
