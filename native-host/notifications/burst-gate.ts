import { SECOND } from '../base/durations.ts';
import { type DraftGroup, type DueMail, perRule, SINGLES_ALLOWED, singly } from './grouping.ts';

const WINDOW = 5 * SECOND;

/** A summary waits for its burst to pause, but no longer than this in all. */
const PAUSE = 1.5 * SECOND;
export const LONGEST_HOLD = 30 * SECOND;

interface Fold {
  openedAt: number;
  grewAt: number;
}

/** Lets up to three mails in five seconds through singly, and holds the rest for a summary. */
export class BurstGate {
  private arrivals: number[] = [];
  private singlesShownAt: number[] = [];
  private held = new Set<string>();
  private readonly folds = new Map<string, Fold>();

  /** When the next summary is ready. */
  get opensAt(): number {
    return Math.min(...[...this.folds.values()].map((fold) => this.endOf(fold)));
  }

  get heldCount(): number {
    return this.held.size;
  }

  isHolding(mailId: string): boolean {
    return this.held.has(mailId);
  }

  /** Takes all mails that are due at once, held ones included, and gives those to show now. */
  admit(mails: DueMail[], now: number): DraftGroup[] {
    const isRecent = (time: number): boolean => Math.abs(now - time) < WINDOW;
    this.arrivals = this.arrivals.filter(isRecent);
    this.singlesShownAt = this.singlesShownAt.filter(isRecent);

    const fresh = mails.filter(({ mailId }) => !this.held.has(mailId));
    const singles = fresh.slice(0, this.roomFor(fresh));
    this.arrivals.push(...fresh.slice(0, SINGLES_ALLOWED).map(() => now));
    this.singlesShownAt.push(...singles.map(() => now));
    for (const { ruleId } of fresh.slice(singles.length)) {
      this.folds.set(ruleId, { openedAt: this.folds.get(ruleId)?.openedAt ?? now, grewAt: now });
    }

    for (const [ruleId, fold] of this.folds) {
      const wasClockSetBack = now < fold.openedAt;
      if (now >= this.endOf(fold) || wasClockSetBack) {
        this.folds.delete(ruleId);
      }
    }
    const folded = mails.filter((mail) => !singles.includes(mail));
    const waiting = folded.filter(({ ruleId }) => this.folds.has(ruleId));
    this.held = new Set(waiting.map(({ mailId }) => mailId));
    const ready = folded.filter(({ mailId }) => !this.held.has(mailId));
    return [...singly(singles), ...perRule('summary', ready)];
  }

  private roomFor(fresh: DueMail[]): number {
    const isBurst = fresh.length > SINGLES_ALLOWED || this.folds.size > 0;
    return isBurst ? 0 : Math.max(0, SINGLES_ALLOWED - this.arrivals.length);
  }

  private endOf({ openedAt, grewAt }: Fold): number {
    const windowEnd = (this.singlesShownAt.at(-1) ?? Number.NEGATIVE_INFINITY) + WINDOW;
    return Math.min(openedAt + LONGEST_HOLD, Math.max(grewAt + PAUSE, windowEnd));
  }
}
