import { DAY, HOUR, MINUTE, SECOND } from '../../base/durations.ts';

/**
 * A time zone: how far the wall clock is ahead of UTC at an instant. A "wall time" is an instant
 * plus that offset, so that days and weeks on it are plain multiples.
 */
export type Zone = (instant: number) => number;

export const localZone: Zone = (instant) => -new Date(instant).getTimezoneOffset() * MINUTE;

export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}

export function timeOfDay(instant: number, zone: Zone): number {
  return modulo(instant + zone(instant), DAY);
}

/** A wall time that occurs twice gives its first instant; a skipped one moves on by the gap. */
export function instantOf(wallTime: number, zone: Zone): number {
  const offsetBefore = zone(wallTime - DAY);
  const offsetAfter = zone(wallTime + DAY);
  const existsAt = (offset: number): boolean => zone(wallTime - offset) === offset;
  const onlyAfter = !existsAt(offsetBefore) && existsAt(offsetAfter);
  return wallTime - (onlyAfter ? offsetAfter : offsetBefore);
}

/** The instant in (from, to] at which the clock is changed. No zone changes twice in a week. */
export function findClockChange(from: number, to: number, zone: Zone): number | undefined {
  const offset = zone(from);
  if (zone(to) === offset) {
    return undefined;
  }
  let before = from;
  let after = to;
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (zone(middle) === offset) {
      before = middle;
    } else {
      after = middle;
    }
  }
  return after;
}

const CLOCK_TIME = /^(\d{1,2})(?:[:.h]?([0-5]\d)(?::([0-5]\d))?)?(?:([ap])\.?(?:m\.?)?|h|uhr)?$/;
const NAMED_TIMES: Record<string, string> = { noon: '12', midnight: '0' };

/** Reads a time of day up to 24:00, such as 9, 9pm, 0930, 17.30, 17:30:15 or noon. */
export function parseClockTime(typed: string): number | undefined {
  const text = typed.normalize('NFKC').toLowerCase().replace(/\s/g, '');
  const [, hour, minute = 0, second = 0, half] = CLOCK_TIME.exec(NAMED_TIMES[text] ?? text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) {
    return undefined;
  }
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const time = hours * HOUR + Number(minute) * MINUTE + Number(second) * SECOND;
  return time <= DAY ? time : undefined;
}

/** The end of a window. "9 to 5" ends in the afternoon, while "05", "5am" or "22 to 7" do not. */
export function parseEndTime(typed: string, start: number): number | undefined {
  const time = parseClockTime(typed);
  const isBareHour = /^\s*[1-9]([:.]\d\d)?\s*$/.test(typed);
  if (time !== undefined && isBareHour && time < start && start < 13 * HOUR) {
    return time + 12 * HOUR;
  }
  return time === 0 ? DAY : time;
}
