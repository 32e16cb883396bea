import { HOUR, WEEK } from '../base/durations.ts';
import type { MailEngine } from '../mail/mail-engine.ts';
import type { Store } from '../store/store.ts';
import type { ClockWatch } from './clock-watch.ts';

interface ChoreParts {
  store: Store;
  mail: MailEngine;
  clock: ClockWatch;
  /** The scheduler's longest sleep. */
  period(): number;
  onZoneChange(): void;
}

/** The upkeep that no event asks for. It runs when the scheduler wakes, and has no timer of its own. */
export class Chores {
  private checkedAt = 0;
  private prunedAt = 0;

  constructor(private readonly parts: ChoreParts) {}

  onWake(): void {
    this.checkedAt = 0;
  }

  doIfDue(now: number): void {
    const { clock, mail, period, onZoneChange } = this.parts;
    const isTime = (last: number, wait: number): boolean => Math.abs(now - last) >= wait;
    if (isTime(this.checkedAt, 0.9 * period())) {
      this.checkedAt = now;
      if (clock.hasZoneChanged()) {
        onZoneChange();
      }
      mail.retryUnfinished(now);
    }
    if (isTime(this.prunedAt, HOUR)) {
      this.prunedAt = now;
      this.prune(now - WEEK);
    }
  }

  private prune(cutoff: number): void {
    const { mails, deliveries, notices, database } = this.parts.store;
    notices.prune(cutoff);
    if (mails.prune({ arrivedBefore: cutoff, shownSince: cutoff }) > 0) {
      deliveries.deleteEmpty();
      database.eraseDeletedContent();
    }
  }
}
