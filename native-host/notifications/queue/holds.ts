import type { Status } from '../../api/methods.ts';
import { type HoldCause, PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { WEEK } from '../../base/durations.ts';
import type { HoldSpan } from '../../store/hold-store.ts';
import { type Hold, holdOf, releaseOver, weeklyHolds } from '../plan/holds.ts';
import type { QueueParts } from './parts.ts';

/** The user's wishes to hear of nothing for a while: pauses, quiet hours and accounts' hours. All outlive a restart. */
export class Holds {
  private known: { key: string; weekly: Hold[] } | undefined;

  constructor(private readonly parts: QueueParts) {}

  list(): Hold[] {
    return [...this.parts.store.holds.list().map(holdOf), ...this.weekly];
  }

  /** What holds just now, and until when. */
  ends(): Pick<Status, 'pausedUntil' | 'quietUntil' | 'accountHolds'> {
    const now = this.parts.clock.now();
    const holds = this.list();
    const endOf = (cause: HoldCause, accountId = ''): number | null => {
      const own = holds.filter((each) => each.cause === cause && each.accountId === accountId);
      return releaseOver(own, now)?.until ?? null;
    };
    const accountHolds = this.parts.accounts().flatMap(({ id: accountId }) =>
      (['pause', 'accountHours'] as const).flatMap((cause) => {
        const until = endOf(cause, accountId);
        return until === null ? [] : { accountId, cause, until };
      }),
    );
    return { pausedUntil: endOf('pause'), quietUntil: endOf('quietHours'), accountHolds };
  }

  /** A time that has passed resumes. With no account id, this pauses all accounts, or ends every pause. */
  pauseUntil(until: number, accountId = ''): void {
    const { store, clock } = this.parts;
    const now = clock.now();
    const running = store.holds.list().filter((each) => each.cause === 'pause' && each.until > now);
    const isOwn = (each: HoldSpan): boolean => each.accountId === accountId;
    if (until > now) {
      const since = running.find(isOwn)?.since ?? now;
      store.holds.save({
        cause: 'pause',
        since,
        until: Math.min(until, PAUSED_FOR_GOOD),
        accountId,
      });
      return;
    }
    for (const pause of accountId ? running.filter(isOwn) : running) {
      store.holds.save({ ...pause, until: now });
    }
  }

  /** For when an account's hours, or else quiet hours, are about to change: what they hold now still comes as one summary. */
  cutShort(accountId = ''): void {
    const now = this.parts.clock.now();
    const hold = this.weekly.find((each) => each.accountId === accountId && each.endOver(now, now));
    if (hold) {
      this.parts.store.holds.save({ cause: hold.cause, since: now - WEEK, until: now, accountId });
    }
  }

  private get weekly(): Hold[] {
    const { settings, accounts, zone } = this.parts;
    const { quietHours } = settings();
    const withHours = accounts().filter(({ hours }) => hours);
    const key = [quietHours, ...withHours.map(({ id, hours }) => id + hours)].join();
    if (this.known?.key !== key) {
      this.known = { key, weekly: weeklyHolds(quietHours, withHours, zone) };
    }
    return this.known.weekly;
  }
}
