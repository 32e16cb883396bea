import { DAY, HOUR } from '../../base/durations.ts';
import { formatClockTime } from '../../words/clock-time.ts';
import { type Hours, hoursOf, invert, type Timed } from './hours.ts';
import { parseClockTime } from './wall-clock.ts';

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

/** The hours outside quiet hours, written as a rule's timeframes. */
export function loudHours(setting: string): Timed {
  const time = parseQuietHours(setting);
  return { timeframes: time ? [{ id: '', type: 'notBetween', time }] : [], timeframeMatch: 'all' };
}

export function quietHoursOf(setting: string): Hours {
  return invert(hoursOf(loudHours(setting)));
}

export const USUAL_NIGHT: [number, number] = [22 * HOUR, 7 * HOUR];
