import { DAY, SECOND } from '../../base/durations.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import type { SetBack } from '../../store/clock-change.ts';
import type { Clock } from '../../system/clock.ts';

/** Each beat wakes the process. A network takes about this long to come back after a sleep. */
const BEAT = 4 * SECOND;

/** A beat that is off by this much means that the machine slept, or that its clock was set. */
const LEAP = 5 * SECOND;

/** Node is told neither of sleep nor of a new time zone, so both are looked for. */
export class ClockWatch {
  private cancelBeat = (): void => {};
  private lastBeat = { now: 0, monotonic: 0 };
  private zoneMark: string;

  constructor(
    private readonly clock: Clock,
    private readonly listener: { onWake(slept: number): void; onSetBack(change: SetBack): void },
  ) {
    this.zoneMark = this.markZone();
  }

  start(): void {
    this.lastBeat = { now: this.clock.now(), monotonic: this.clock.monotonic() };
    this.keepBeating();
  }

  stop(): void {
    this.cancelBeat();
  }

  /** Also for callers that must not act on the time before a sleep has been noticed. */
  beat(): void {
    const [now, monotonic] = [this.clock.now(), this.clock.monotonic()];
    const gap = now - this.lastBeat.now;
    const elapsed = Math.ceil(monotonic - this.lastBeat.monotonic);
    this.lastBeat = { now, monotonic };
    if (gap - elapsed < -LEAP) {
      this.listener.onSetBack({ by: elapsed - gap, setAt: now - elapsed, now });
    } else if (gap > BEAT + LEAP) {
      this.listener.onWake(gap);
    }
  }

  hasZoneChanged(): boolean {
    const before = this.zoneMark;
    rereadZone();
    this.zoneMark = this.markZone();
    return this.zoneMark !== before;
  }

  private keepBeating(): void {
    this.cancelBeat = this.clock.after(BEAT, () => {
      this.keepBeating();
      this.beat();
    });
  }

  /** The offsets over the coming week: all that a due time depends on. */
  private markZone(): string {
    return [0, 4, 8].map((days) => localZone(this.clock.now() + days * DAY)).join();
  }
}

/** Node reads the system's zone again whenever TZ is written or deleted. */
function rereadZone(): void {
  const chosen = process.env.TZ;
  if (chosen === undefined) {
    delete process.env.TZ;
  } else {
    process.env.TZ = chosen;
  }
}
