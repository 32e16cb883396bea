import { DAY, WEEK } from '../../base/durations.ts';
import { cachedPerRule } from '../cached.ts';
import { isBreak, type Rule, type Timeframe, WEEKDAYS } from '../model.ts';
import { findClockChange, modulo, type Zone } from './wall-clock.ts';

/** [start, end) in wall-clock milliseconds since Monday 00:00. */
export type Span = readonly [start: number, end: number];

/** The part of the week in which a rule is active: sorted spans that do not touch. */
export type Hours = readonly Span[];

const WHOLE_WEEK: Hours = [[0, WEEK]];

/** 1 January 1970 was a Thursday. */
const EPOCH_IN_WEEK = 3 * DAY;

export type Timed = Pick<Rule, 'timeframes' | 'timeframeMatch'>;

export const hoursOf = cachedPerRule(workOutHours);

function workOutHours({ timeframes, timeframeMatch }: Timed): Hours {
  if (timeframes.length === 0) {
    return WHOLE_WEEK;
  }
  const mustHold = (timeframe: Timeframe): boolean =>
    timeframeMatch === 'all' || (timeframeMatch === 'anyButBreaks' && isBreak(timeframe));
  const alternatives = timeframes.filter((each) => !mustHold(each));
  const conditions = [
    alternatives.length > 0 ? merge(alternatives.flatMap(hoursOfTimeframe)) : WHOLE_WEEK,
    ...timeframes.filter(mustHold).map(hoursOfTimeframe),
  ];
  return invert(merge(conditions.flatMap(invert)));
}

export function isOpen(hours: Hours, instant: number, zone: Zone): boolean {
  if (hours === WHOLE_WEEK) {
    return true;
  }
  const position = positionInWeek(instant, zone);
  return hours.some(([start, end]) => start <= position && position < end);
}

/** The first instant from `instant` on at which the hours are open. */
export function nextOpening(hours: Hours, instant: number, zone: Zone): number {
  if (hours.length === 0) {
    return Number.POSITIVE_INFINITY;
  }
  let moment = instant;
  while (!isOpen(hours, moment, zone)) {
    const position = positionInWeek(moment, zone);
    const wait = Math.min(...hours.map(([start]) => modulo(start - position, WEEK)));
    moment = findClockChange(moment, moment + wait, zone) ?? moment + wait;
  }
  return moment;
}

/** The first instant from `instant` on at which the hours are closed; infinite if they never are. */
export function nextClosing(hours: Hours, instant: number, zone: Zone): number {
  return nextOpening(invert(hours), instant, zone);
}

export function positionInWeek(instant: number, zone: Zone): number {
  return modulo(instant + zone(instant) + EPOCH_IN_WEEK, WEEK);
}

function hoursOfTimeframe(timeframe: Timeframe): Hours {
  const [start, end] = windowOf(timeframe);
  const spans = (timeframe.days ?? WEEKDAYS).flatMap((day): Span[] => {
    const midnight = WEEKDAYS.indexOf(day) * DAY;
    const withinWeek: Span = [midnight + start, Math.min(midnight + end, WEEK)];
    const pastSunday: Span = [0, midnight + end - WEEK];
    return [withinWeek, pastSunday];
  });
  return timeframe.type === 'notBetween' ? invert(merge(spans)) : merge(spans);
}

/** Counted from the midnight of the day on which the window starts. */
function windowOf(timeframe: Timeframe): Span {
  switch (timeframe.type) {
    case 'before':
      return [0, timeframe.time];
    case 'after':
      return [timeframe.time, DAY];
    default: {
      const [start, end] = timeframe.time;
      return [start, end < start ? end + DAY : end];
    }
  }
}

function merge(spans: Span[]): Hours {
  const sorted = spans.filter(([start, end]) => start < end).sort((a, b) => a[0] - b[0]);
  const merged: [number, number][] = [];
  for (const [start, end] of sorted) {
    const last = merged.at(-1);
    if (last && start <= last[1]) {
      last[1] = Math.max(last[1], end);
    } else {
      merged.push([start, end]);
    }
  }
  return merged;
}

export function invert(hours: Hours): Span[] {
  const gaps: Span[] = [];
  let gapStart = 0;
  for (const [start, end] of [...hours, [WEEK, WEEK] as Span]) {
    if (gapStart < start) {
      gaps.push([gapStart, start]);
    }
    gapStart = end;
  }
  return gaps;
}
