import { DAY } from '../../base/durations.ts';
import { type Hours, hoursOf, isOpen, nextClosing } from './hours.ts';
import { formatClockTime, parseClockTime, type Zone } from './wall-clock.ts';

export const NO_QUIET_HOURS = 'off';

/** Reads "22:00-07:00", or the same as people type it. Gives nothing for "off" or for no such span. */
export function parseQuietHours(text: string): [start: number, end: number] | undefined {
  const [start, end, ...rest] = text.split(/[-–—]|\bto\b/i).map(parseClockTime);
  if (start === undefined || end === undefined || rest.length > 0) {
    return undefined;
  }
  // "11-7" is far more likely a night than twenty hours from the morning on.
  if (/^\s*([1-9]|1[0-2])\s*[-–—t]/.test(text) && end < start) {
    return undefined;
  }
  const isSame = formatClockTime(start % DAY) === formatClockTime(end % DAY);
  return isSame ? undefined : [start % DAY, end];
}

/** The setting as it is stored. */
export function formatQuietHours(span: [start: number, end: number] | undefined): string {
  return span?.map(formatClockTime).join('-') ?? NO_QUIET_HOURS;
}

export class QuietHours {
  private readonly hours: Hours;

  constructor(
    readonly setting: string,
    private readonly zone: Zone,
  ) {
    const time = parseQuietHours(setting);
    this.hours = time
      ? hoursOf({ timeframes: [{ id: '', type: 'between', time }], timeframeMatch: 'any' })
      : [];
  }

  includes(instant: number): boolean {
    return isOpen(this.hours, instant, this.zone);
  }

  /** Null when it is not quiet at that instant. */
  endAfter(instant: number): number | null {
    return this.includes(instant) ? nextClosing(this.hours, instant, this.zone) : null;
  }
}
