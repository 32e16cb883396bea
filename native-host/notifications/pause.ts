import { PAUSED_FOR_GOOD } from '../api/pause.ts';
import { MINUTE } from '../base/durations.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { NotificationParts } from './parts.ts';

/** What was due just before the pause, and still waiting for its summary, belongs to it too. */
const LEAD = MINUTE;

export interface DueEntries {
  /** The pause does not touch these. */
  free: Entry[];
  /** A pause that is now over has held these. */
  released: Entry[];
}

/** The user's wish to hear of nothing for a while. It is stored, and so outlives a restart. */
export class Pause {
  constructor(private readonly parts: NotificationParts) {}

  /** Null when not paused. */
  endAfter(now: number): number | null {
    return this.parts.store.settings.pauseEndAfter(now);
  }

  /** A time that has passed resumes. */
  setEnd(until: number, now: number): void {
    const { settings } = this.parts.store;
    const running = this.endAfter(now) === null ? undefined : settings.get('pause');
    if (running || until > now) {
      const end = Math.min(Math.max(until, now), PAUSED_FOR_GOOD);
      settings.set('pause', { since: running?.since ?? now, until: end });
    }
  }

  /** Sorts due entries into those that the pause does not touch, and those that it has held. */
  divide(entries: Entry[], now: number): DueEntries {
    const { since = 0, until = 0 } = this.parts.store.settings.get('pause') ?? {};
    const isPaused = until > now;
    const passes = ({ ruleId, isAsked }: Entry): boolean =>
      Boolean(isAsked || this.parts.findRule(ruleId)?.urgent);
    // A mail that passes takes its other due entries along, or they would show it again afterwards.
    const passing = new Set(entries.filter(passes).map(({ mailId }) => mailId));
    const isHeld = ({ due, mailId }: Entry): boolean =>
      !passing.has(mailId) && (isPaused || (due >= since - LEAD && due <= until));
    return {
      free: entries.filter((entry) => !isHeld(entry)),
      released: isPaused ? [] : entries.filter(isHeld),
    };
  }
}
