import { DAY, HOUR, MINUTE, SECOND } from '../base/durations.ts';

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

/** Reads "HH:MM" or "HH:MM:SS", from 00:00 to 24:00. */
export function parseClockTime(text: string): number | undefined {
  const parts = /^(\d{1,2}):([0-5]\d)(?::([0-5]\d))?$/.exec(text.trim());
  if (!parts) {
    return undefined;
  }
  const time = Number(parts[1]) * HOUR + Number(parts[2]) * MINUTE + Number(parts[3] ?? 0) * SECOND;
  return time <= DAY ? time : undefined;
}

export function formatClockTime(time: number): string {
  const hours = String(Math.floor(time / HOUR)).padStart(2, '0');
  const minutes = String(Math.floor((time % HOUR) / MINUTE)).padStart(2, '0');
  return `${hours}:${minutes}`;
}
