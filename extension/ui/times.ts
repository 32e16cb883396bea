import { DAY } from '../../native-host/base/durations.ts';
import { WEEKDAYS, type Weekday } from '../../native-host/rules/model.ts';
import { locale } from '../words.ts';

const CLOCK = formatOf({ timeStyle: 'short' });
const THIS_WEEK = formatOf({ weekday: 'short', hour: 'numeric', minute: '2-digit' });
const DAY_OF_WEEK = formatOf({ weekday: 'short' });
const DAY_OF_YEAR = formatOf({ month: 'short', day: 'numeric' });
const IN_FULL = formatOf({ dateStyle: 'medium', timeStyle: 'short' });
const HOUR_OF_DAY = formatOf({ hour: 'numeric', timeZone: 'UTC' });

/** The shortest unambiguous form: only the time for today, and the weekday too within this week. */
export function formatMoment(instant: number): string {
  const isToday = new Date(instant).toDateString() === new Date().toDateString();
  const isNear = Math.abs(instant - Date.now()) < 6 * DAY;
  const format = isNear ? THIS_WEEK : IN_FULL;
  return (isToday ? CLOCK : format)(instant);
}

/** For a list of mail: the time for today, and otherwise the day alone. */
export function formatArrival(instant: number): string {
  const isToday = new Date(instant).toDateString() === new Date().toDateString();
  const isNear = Math.abs(instant - Date.now()) < 6 * DAY;
  const format = isNear ? DAY_OF_WEEK : DAY_OF_YEAR;
  return (isToday ? CLOCK : format)(instant);
}

export function formatInFull(instant: number): string {
  return IN_FULL(instant);
}

export function formatWeekday(day: Weekday): string {
  return locale.value.formats.weekday(WEEKDAYS.indexOf(day));
}

/** Eight o'clock tomorrow. After midnight, "tomorrow" still means the morning to come. */
export function nextMorning(): number {
  const morning = new Date();
  morning.setDate(morning.getDate() + (morning.getHours() < 4 ? 0 : 1));
  return morning.setHours(8, 0, 0, 0);
}

export function formatTimeOfDay(time: number): string {
  return locale.value.formats.timeOfDay(time);
}

export function formatHour(time: number): string {
  return HOUR_OF_DAY(time);
}

function formatOf(options: Intl.DateTimeFormatOptions): (time: number) => string {
  return (time) => locale.value.dates(options).format(time);
}
