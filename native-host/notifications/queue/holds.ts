import { PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { DAY } from '../../base/durations.ts';
import { QuietHours } from '../../rules/time/quiet-hours.ts';
import type { HoldSpan } from '../../store/hold-store.ts';
import { type Hold, holdsOf } from '../plan/holds.ts';
import type { QueueParts } from './parts.ts';

/** The user's wishes to hear of nothing for a while: a pause, and quiet hours. Both outlive a restart. */
export class Holds {
  private knownQuietHours: QuietHours | undefined;

  constructor(private readonly parts: QueueParts) {}

  list(): Hold[] {
    return holdsOf(this.parts.store.holds.list(), this.quietHours);
  }

  /** Each is null while it does not hold. */
  ends(): { pausedUntil: number | null; quietUntil: number | null } {
    const now = this.parts.clock.now();
    return {
      pausedUntil: this.pauseAt(now)?.until ?? null,
      quietUntil: this.quietHours.endAfter(now),
    };
  }

  /** A time that has passed resumes. */
  pauseUntil(until: number): void {
    const now = this.parts.clock.now();
    const running = this.pauseAt(now);
    if (running || until > now) {
      const end = Math.min(Math.max(until, now), PAUSED_FOR_GOOD);
      this.parts.store.holds.save({ cause: 'pause', since: running?.since ?? now, until: end });
    }
  }

  /** For when quiet hours are about to change: what they hold now still comes as one summary. */
  cutQuietHoursShort(): void {
    const now = this.parts.clock.now();
    if (this.quietHours.includes(now)) {
      this.parts.store.holds.save({ cause: 'quietHours', since: now - DAY, until: now });
    }
  }

  private pauseAt(now: number): HoldSpan | undefined {
    return this.parts.store.holds
      .list()
      .find(({ cause, until }) => cause === 'pause' && until > now);
  }

  private get quietHours(): QuietHours {
    const { quietHours } = this.parts.settings();
    if (this.knownQuietHours?.setting !== quietHours) {
      this.knownQuietHours = new QuietHours(quietHours, this.parts.zone);
    }
    return this.knownQuietHours;
  }
}
