import { DAY, SECOND } from '../base/durations.ts';
import { localZone } from '../rules/time/wall-clock.ts';
import type { Clock } from '../system/clock.ts';

/** Each beat wakes the process. A network takes about this long to come back after a sleep. */
const BEAT = 4 * SECOND;

/** A beat this late means that the machine slept, or that its clock was set. */
const LEAP = 5 * SECOND;

/** Node is told neither of sleep nor of a new time zone, so both are looked for. */
export class ClockWatch {
  private cancelBeat = (): void => {};
  private lastBeat: number;
  private zoneMark: string;

  constructor(
    private readonly clock: Clock,
    private readonly onLeap: (leap: number) => void,
  ) {
    this.lastBeat = clock.now();
    this.zoneMark = this.markZone();
  }

  start(): void {
    this.lastBeat = this.clock.now();
    this.keepBeating();
  }

  stop(): void {
    this.cancelBeat();
  }

  /** Also for callers that must not act on the time before a sleep has been noticed. */
  beat(): void {
    const gap = this.clock.now() - this.lastBeat;
    this.lastBeat += gap;
    if (gap > BEAT + LEAP || gap < -LEAP) {
      this.onLeap(gap);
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
