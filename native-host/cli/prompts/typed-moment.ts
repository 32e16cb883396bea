import { DAY, WEEK } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { WEEKDAYS } from '../../rules/model.ts';
import { daysNamedBy } from '../../rules/time/days.ts';
import { positionInWeek } from '../../rules/time/hours.ts';
import { instantOf, localZone, modulo, parseClockTime } from '../../rules/time/wall-clock.ts';
import { isoTime } from '../output/print.ts';

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d?\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Reads an ISO time, or a time of day, which means today. */
export function parseMoment(option: string, text: string): number {
  const timeOfDay = parseTimeOfDay(text);
  return timeOfDay === undefined ? parseIsoTime(option, text, '9:30') : onDay(0, timeOfDay);
}

/** Reads an ISO time, or the next "17:30", "tomorrow" or "monday 9:00". A day alone means its start. */
export function parseComingMoment(option: string, text: string): number {
  const [, word = '', rest = ''] = /^\s*([a-z]*)\s*(.*)$/is.exec(text) ?? [];
  const days = daysUntil(word);
  const timeOnDay = days !== undefined && (rest ? parseClockTime(rest) : 0);
  if (days !== undefined && typeof timeOnDay === 'number') {
    return onDay(onDay(days, timeOnDay) > Date.now() ? days : days + WEEK / DAY, timeOnDay);
  }
  const timeOfDay = parseTimeOfDay(text);
  if (timeOfDay === undefined) {
    return parseIsoTime(option, text, '9:30, tomorrow or "monday 9:00"');
  }
  return onDay(onDay(0, timeOfDay) > Date.now() ? 0 : 1, timeOfDay);
}

function daysUntil(word: string): number | undefined {
  if (word.toLowerCase() === 'tomorrow') {
    return 1;
  }
  const [day, ...others] = daysNamedBy(word) ?? [];
  const today = Math.floor(positionInWeek(Date.now(), localZone) / DAY);
  return day && others.length === 0
    ? modulo(WEEKDAYS.indexOf(day) - today, WEEKDAYS.length)
    : undefined;
}

/** Bare digits are refused, since they could be a year. */
function parseTimeOfDay(text: string): number | undefined {
  return /^\s*\d+\s*$/.test(text) ? undefined : parseClockTime(text);
}

function onDay(daysAhead: number, timeOfDay: number): number {
  const wallTime = Date.now() + localZone(Date.now());
  return instantOf(wallTime - modulo(wallTime, DAY) + daysAhead * DAY + timeOfDay, localZone);
}

/** With no offset the time is local, also for a bare date, which Date.parse would take as UTC. */
function parseIsoTime(option: string, text: string, shortForms: string): number {
  const [, date, time = '00:00', offset = ''] = ISO_TIME.exec(text.trim()) ?? [];
  const fullOffset = offset.toUpperCase().replace(/^([+-]\d\d)$/, '$1:00');
  const instant = Date.parse(`${date}T${time.replace(/^\d:/, '0$&')}${fullOffset}`);
  const isRealDay =
    !Number.isNaN(instant) && isoTime(Date.parse(date ?? '')).startsWith(date ?? '');
  if (!isRealDay) {
    const remedy = `Write it like 2026-03-29T09:30, 2026-03-29T07:30:00Z or 2026-03-29T09:30+02:00, or like ${shortForms}.`;
    throw new RulieError('BAD_REQUEST', `${option} "${text}" is not an ISO time.`, { remedy });
  }
  return instant;
}
