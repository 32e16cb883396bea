import { HOUR, SECOND, WEEK } from '../base/durations.ts';
import type { Services } from './api/services.ts';
import type { ClockWatch } from './watching/clock-watch.ts';
import type { Gaps } from './watching/gaps.ts';

type Engines = Pick<
  Services,
  | 'store'
  | 'clock'
  | 'settings'
  | 'mail'
  | 'notifications'
  | 'runner'
  | 'sentChecks'
  | 'reminders'
  | 'revisions'
  | 'changes'
  | 'changed'
>;

interface UpkeepParts {
  gaps: Gaps;
  clockWatch: ClockWatch;
  requestSending(): void;
}

/** The work that no event asks for. It runs when the scheduler wakes, and has no timer of its own. */
export class Upkeep {
  private roundAt = 0;
  private prunedAt = 0;

  constructor(
    private readonly engines: Engines,
    private readonly parts: UpkeepParts,
  ) {}

  /** The longest time between two rounds. */
  get period(): number {
    return this.engines.settings.current.schedulerSeconds * SECOND;
  }

  get dueAt(): number {
    const { clock, sentChecks, runner, reminders } = this.engines;
    return Math.min(runner.nextDeadline, clock.now() + sentChecks.timeUntilDue(), reminders.wakeAt);
  }

  /** The next run makes a round, however recent the last one is. */
  requestRound(): void {
    this.roundAt = 0;
  }

  run(): void {
    const { store, clock, runner, sentChecks, reminders, notifications, changes } = this.engines;
    const now = clock.now();
    if (runner.endOverdueWaits()) {
      this.parts.requestSending();
      changes.announce('notifications');
    }
    sentChecks.follow();
    reminders.update();
    if (Math.abs(now - this.roundAt) >= 0.9 * this.period) {
      this.roundAt = now;
      this.makeRound(now);
    }
    if (Math.abs(now - this.prunedAt) >= HOUR) {
      this.prunedAt = now;
      store.prune(now - WEEK);
      notifications.onMailDeleted();
    }
  }

  private makeRound(now: number): void {
    const { mail, notifications, revisions, changes } = this.engines;
    const { gaps, clockWatch } = this.parts;
    gaps.noteAlive();
    gaps.review();
    if (clockWatch.hasZoneChanged()) {
      notifications.queue.reschedule();
      this.engines.changed('notifications');
    }
    mail.retryUnfinished(now);
    if (revisions.prune()) {
      changes.announce('rules');
    }
  }
}
