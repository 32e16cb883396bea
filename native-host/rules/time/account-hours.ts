import { DAY } from '../../base/durations.ts';
import { formatClockTime } from '../../words/clock-time.ts';
import { type Timeframe, WEEKDAYS } from '../model.ts';
import { formatDays, parseDays } from './days.ts';
import { type Hours, hoursOf } from './hours.ts';
import { loudHours } from './quiet-hours.ts';
import { readEnd, readStart } from './typed-times.ts';
import { parseClockTime, parseEndTime } from './wall-clock.ts';

export const NO_HOURS = 'off';

export type AccountHours = Timeframe & { type: 'between' };

/** Reads "mon-fri 9:00-17:30". The days or the times may be left out. Gives nothing for "off" or for no such hours. */
export function parseAccountHours(text: string): AccountHours | undefined {
  const timesAt = text.search(/\d|noon|midnight|$/i);
  const [typedDays, typedTimes] = [text.slice(0, timesAt).trim(), text.slice(timesAt)];
  const days = typedDays ? parseDays(typedDays) : [...WEEKDAYS];
  const time = typedDays && !typedTimes ? ([0, DAY] as [number, number]) : parseSpan(typedTimes);
  return (
    days &&
    time && { id: '', type: 'between', time, ...(days.length < WEEKDAYS.length && { days }) }
  );
}

/** The hours as they are stored. */
export function formatAccountHours(hours: Pick<AccountHours, 'days' | 'time'> | undefined): string {
  if (!hours) {
    return NO_HOURS;
  }
  const span = hours.time.map(formatClockTime).join('-');
  return hours.days ? `${formatDays(hours.days)} ${span}` : span;
}

/** The part of the week in which the account's mail is held. */
export function closedHoursOf(text: string | undefined, quietHours: string): Hours {
  const hours = parseAccountHours(text ?? NO_HOURS);
  return hours && !isAlwaysQuiet(hours, quietHours)
    ? hoursOf({ timeframes: [{ ...hours, type: 'notBetween' }], timeframeMatch: 'all' })
    : [];
}

/** Such hours would never let a mail through, so they give way to the quiet hours. */
export function isAlwaysQuiet(hours: AccountHours, quietHours: string): boolean {
  const timeframes = [hours, ...loudHours(quietHours).timeframes];
  return hoursOf({ timeframes, timeframeMatch: 'all' }).length === 0;
}

/** A start such as "2:00" is on the 24-hour clock, while a bare "2" is in the afternoon. */
function parseSpan(typed: string): [start: number, end: number] | undefined {
  const [from = '', to = '', ...rest] = typed.split(/[-–—]|\bto\b/i);
  const isOnClock = /[:.]/.test(from);
  const start = (isOnClock ? parseClockTime : readStart)(from);
  if (start === undefined || rest.length > 0) {
    return undefined;
  }
  const end = isOnClock ? parseEndTime(to, start) : readEnd(start)(to);
  const isEmpty = end === undefined || formatClockTime(start % DAY) === formatClockTime(end);
  return isEmpty ? undefined : [start % DAY, end];
}
