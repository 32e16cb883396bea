import { PAUSED_FOR_GOOD } from '../api/pause.ts';
import { MINUTE } from '../base/durations.ts';
import { asksForCode } from '../rules/model.ts';
import { QuietHours } from '../rules/time/quiet-hours.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { NotificationParts } from './parts.ts';

/** What was due just before the pause, and still waiting for its summary, belongs to it too. */
const LEAD = MINUTE;

export interface DueEntries<Each = Entry> {
  /** The pause does not touch these. */
  free: Each[];
  /** A pause that is now over has held these. */
  released: Each[];
}

/** The user's wish to hear of nothing for a while: a pause, or quiet hours. Both outlive a restart. */
export class Pause {
  private knownQuietHours: QuietHours | undefined;

  constructor(private readonly parts: NotificationParts) {}

  /** The nearer end of a pause or of quiet hours. Null when neither holds. */
  endAfter(now: number): number | null {
    const ends = [this.parts.store.settings.pauseEndAfter(now), this.quietHours.endAfter(now)];
    return ends.some((end) => end !== null)
      ? Math.min(...ends.filter((end) => end !== null))
      : null;
  }

  /** The end of the last pause or of the quiet hours, where they held what fell due then. Otherwise 0. */
  releaseOf(due: number): number {
    const { since = 0, until = 0 } = this.parts.store.settings.get('pause') ?? {};
    return Math.max(due >= since && due <= until ? until : 0, this.quietHours.endAfter(due) ?? 0);
  }

  /** For when quiet hours are about to change: what they hold now still comes as one summary. */
  endQuietHours(now: number): void {
    const { settings, schedule } = this.parts.store;
    const held = this.quietHours.includes(now) ? schedule.due(now) : [];
    if (held.length > 0) {
      const since = held.reduce((first, { due }) => Math.min(first, due), now);
      settings.set('pause', { since, until: settings.pauseEndAfter(now) ?? now });
    }
  }

  /** A time that has passed resumes. */
  setEnd(until: number, now: number): void {
    const { settings } = this.parts.store;
    const running = settings.pauseEndAfter(now) === null ? undefined : settings.get('pause');
    if (running || until > now) {
      const end = Math.min(Math.max(until, now), PAUSED_FOR_GOOD);
      settings.set('pause', { since: running?.since ?? now, until: end });
    }
  }

  /** Sorts due entries into those that the pause does not touch, and those that it has held. */
  divide<Each extends Entry>(entries: Each[], now: number): DueEntries<Each> {
    const { since = 0, until = 0 } = this.parts.store.settings.get('pause') ?? {};
    const { quietHours } = this;
    const isPaused = until > now || quietHours.includes(now);
    const wasHeld = (due: number): boolean =>
      (due >= since - LEAD && due <= until) ||
      [due - 1, due + LEAD].some((time) => time < now && quietHours.includes(time));
    const passes = ({ ruleId, isAsked, hasCode }: Entry): boolean => {
      const rule = this.parts.findRule(ruleId);
      // Whoever asks for a code at night is awake. Only a pause of the user's own holds it.
      const isWantedCode = hasCode && rule && asksForCode(rule) && until <= now;
      return Boolean(isAsked || rule?.urgent || isWantedCode);
    };
    // A mail that passes takes its other due entries along, or they would show it again afterwards.
    const passing = new Set(entries.filter(passes).map(({ mailId }) => mailId));
    const isHeld = ({ due, mailId }: Entry): boolean =>
      !passing.has(mailId) && (isPaused || wasHeld(due));
    return {
      free: entries.filter((entry) => !isHeld(entry)),
      released: isPaused ? [] : entries.filter(isHeld),
    };
  }

  private get quietHours(): QuietHours {
    const { quietHours } = this.parts.settings();
    if (this.knownQuietHours?.setting !== quietHours) {
      this.knownQuietHours = new QuietHours(quietHours, this.parts.zone);
    }
    return this.knownQuietHours;
  }
}
