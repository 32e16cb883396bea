import { DAY, SECOND } from '../base/durations.ts';
import { localZone } from '../rules/time/wall-clock.ts';

/** Each beat wakes the process. A network takes about this long to come back after a sleep. */
const BEAT = 4 * SECOND;

/** A beat this late means that the machine slept, or that its clock was set. */
const LEAP = 5 * SECOND;

/** Node is told neither of sleep nor of a new time zone, so both are looked for. */
export class ClockWatch {
  private timer: NodeJS.Timeout | undefined;
  private lastBeat = Date.now();
  private zoneMark = markZone();

  constructor(private readonly onWake: (slept: number) => void) {}

  start(): void {
    this.lastBeat = Date.now();
    this.timer = setInterval(() => this.beat(), BEAT);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  /** Also for callers that must not act on the time before a sleep has been noticed. */
  beat(): void {
    const gap = Date.now() - this.lastBeat;
    this.lastBeat += gap;
    if (gap > BEAT + LEAP || gap < -LEAP) {
      this.onWake(gap);
    }
  }

  hasZoneChanged(): boolean {
    const before = this.zoneMark;
    rereadZone();
    this.zoneMark = markZone();
    return this.zoneMark !== before;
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

/** The offsets over the coming week: all that a due time depends on. */
function markZone(): string {
  return [0, 4, 8].map((days) => localZone(Date.now() + days * DAY)).join();
}
