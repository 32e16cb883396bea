import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WEEKDAYS } from '../../native-host/rules/model.ts';
import { acceptsArrival, dueTime } from '../../native-host/rules/time/due-time.ts';
import { hoursOf } from '../../native-host/rules/time/hours.ts';
import { DAY, HOUR, MINUTE } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';
import { zoneOf } from '../support/zones.ts';

// The expectations come from a slow model that walks the clock five minutes at a time.
const STEP = 5 * MINUTE;

const CLOCK_CHANGES = [
  ['Europe/Berlin', '2026-03-29T01:00Z', '2026-10-25T01:00Z'],
  ['America/New_York', '2026-03-08T07:00Z', '2026-11-01T06:00Z'],
  ['America/Santiago', '2026-04-05T03:00Z', '2026-09-06T04:00Z'],
  ['America/Havana', '2026-03-08T05:00Z', '2026-11-01T05:00Z'],
  ['Australia/Lord_Howe', '2026-04-04T15:00Z', '2026-10-03T15:30Z'],
  ['Pacific/Chatham', '2026-04-04T14:00Z', '2026-09-26T14:00Z'],
  ['Antarctica/Troll', '2026-03-29T01:00Z', '2026-10-25T01:00Z'],
  ['Asia/Kathmandu', '2026-12-31T18:15Z'],
].flatMap(([name, ...changes]) =>
  changes.map((change) => ({ name, zone: zoneOf(name), change: Date.parse(change) })),
);

const steps = (least, most) =>
  fc.integer({ min: least / STEP, max: most / STEP }).map((count) => count * STEP);
const timeOfDay = fc.oneof(steps(0, DAY - STEP), steps(0, 4 * HOUR));
const days = fc.option(fc.subarray([...WEEKDAYS], { minLength: 1 }), { nil: undefined, freq: 2 });
const timeframe = fc.oneof(
  fc.record({ type: fc.constantFrom('before', 'after'), time: timeOfDay, days }),
  fc.record({
    type: fc.constantFrom('between', 'notBetween'),
    time: fc.tuple(timeOfDay, timeOfDay),
    days,
  }),
);
const rules = fc
  .record({
    timeframes: fc.array(timeframe, { maxLength: 3 }),
    timeframeMatch: fc.constantFrom('any', 'all'),
    outside: fc.constantFrom('ignore', 'hold'),
    notificationSchedule: fc.oneof(
      fc.constant({ type: 'immediately', time: 0 }),
      fc.record({
        type: fc.constant('every'),
        time: fc.oneof(steps(STEP, 3 * HOUR), steps(STEP, DAY)),
      }),
      fc.record({ type: fc.constant('at'), time: timeOfDay }),
    ),
  })
  .filter((rule) => hoursOf(rule).length > 0);
const arrivals = fc
  .tuple(
    fc.constantFrom(...CLOCK_CHANGES),
    fc.oneof(steps(-3 * HOUR, 3 * HOUR), steps(-2 * DAY, DAY)),
  )
  .map(([{ name, zone, change }, offset]) => ({ name, zone, arrival: change + offset }));

function isInTimeframe({ type, time, days = WEEKDAYS }, wall) {
  const startsOn = (daysAgo) =>
    days.includes(WEEKDAYS[(new Date(wall - daysAgo * DAY).getUTCDay() + 6) % 7]);
  const clock = wall % DAY;
  if (type === 'before' || type === 'after') {
    return startsOn(0) && (type === 'before' ? clock < time : clock >= time);
  }
  const [start, end] = time;
  const isBetween =
    end < start
      ? (startsOn(0) && clock >= start) || (startsOn(1) && clock < end)
      : startsOn(0) && clock >= start && clock < end;
  return isBetween === (type === 'between');
}

function isOpenAt({ timeframes, timeframeMatch }, instant, zone) {
  const results = timeframes.map((each) => isInTimeframe(each, instant + zone(instant)));
  return timeframeMatch === 'all' || results.length === 0
    ? results.every(Boolean)
    : results.some(Boolean);
}

function firesAt({ type, time }, instant, zone) {
  const isScheduled = (wall) => (type === 'at' ? wall % DAY === time : (wall % DAY) % time === 0);
  const gap = zone(instant) - zone(instant - 3 * HOUR);
  const isJustAfterChange = gap !== 0 && zone(instant - Math.abs(gap)) !== zone(instant);
  const wall = instant + zone(instant);
  if (!isJustAfterChange) {
    return isScheduled(wall);
  }
  return gap > 0 && (isScheduled(wall) || isScheduled(wall - gap));
}

function modelDueTime(rule, arrival, zone) {
  const schedule = rule.notificationSchedule;
  const isOpen = (instant) => isOpenAt(rule, instant, zone);
  const isDue = {
    at: (instant) => firesAt(schedule, instant, zone),
    immediately: isOpen,
    every: isOpen(arrival)
      ? (instant) => firesAt(schedule, instant, zone) || !isOpen(instant)
      : isOpen,
  }[schedule.type];
  let instant = arrival;
  while (!isDue(instant)) {
    instant += STEP;
  }
  return instant;
}

test('a mail is accepted exactly when the wall clock is in the hours, or the rule holds it', () =>
  holds(1500, rules, arrivals, (rule, { arrival, zone }) => {
    expect(acceptsArrival(rule, arrival, zone)).toBe(
      rule.outside === 'hold' || isOpenAt(rule, arrival, zone),
    );
  }));

test('the due time is the one found by walking the clock', () =>
  holds(2500, rules, arrivals, (rule, { arrival, zone }) => {
    expect(new Date(dueTime(rule, arrival, zone))).toEqual(
      new Date(modelDueTime(rule, arrival, zone)),
    );
  }));

test('a later mail is never due before an earlier one, nor before it arrives', () =>
  holds(1500, rules, arrivals, fc.nat(3 * HOUR), (rule, { arrival, zone }, delay) => {
    const later = dueTime(rule, arrival + delay, zone);
    expect(later).toBeGreaterThanOrEqual(Math.max(arrival + delay, dueTime(rule, arrival, zone)));
  }));
