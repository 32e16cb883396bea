import { expect, test } from 'vitest';
import { parseRule } from '../../native-host/rules/files/parse-rule.ts';
import { acceptsArrival, dueTime } from '../../native-host/rules/time/due-time.ts';
import { HOUR, MINUTE, rule } from '../support/rules.ts';
import { utc, zoneOf } from '../support/zones.ts';

const between = (start, end, days) => ({ type: 'between', time: [start, end], days });
const every = (time) => ({ notificationSchedule: { type: 'every', time } });
const at = (time) => ({ notificationSchedule: { type: 'at', time } });
const office = { timeframes: [between('09:00', '17:10', ['mon', 'tue', 'wed', 'thu', 'fri'])] };
const held = { ...office, outside: 'hold' };

function dueOf(more, arrival, zone) {
  const parsed = parseRule(rule('R', more), zone);
  return acceptsArrival(parsed, arrival, zone) ? dueTime(parsed, arrival, zone) : null;
}

/** "fri 23:00" in the week from Monday 21 December 2026; "mon+" is the Monday after. */
function moment(text) {
  const [day, time] = text.split(' ');
  const date = 21 + ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun', 'mon+'].indexOf(day);
  return Date.parse(`2026-12-${date}T${time}Z`);
}

test.each([
  [[{ type: 'before', time: '09:00' }], ['mon 00:00', 'mon 08:59:59'], ['mon 09:00']],
  [[{ type: 'after', time: 17 * HOUR }], ['mon 17:00', 'mon 23:59:59'], ['tue 00:00', 'mon 16:59']],
  [[between('09:00', '17:00')], ['mon 09:00'], ['mon 17:00']],
  [[between('22:00', '06:00', ['fri'])], ['fri 22:00', 'sat 05:59'], ['fri 05:00', 'sat 22:00']],
  [[between('22:00', '06:00', ['sun'])], ['mon 05:00', 'sun 23:00'], ['sun 05:00']],
  [
    [{ ...between('22:00', '06:00'), type: 'notBetween' }],
    ['mon 06:00'],
    ['mon 22:00', 'tue 05:59'],
  ],
  [[{ ...between('09:00', '17:00', ['mon']), type: 'notBetween' }], ['tue 10:00'], ['mon 10:00']],
  [
    [between('08:00', '10:00'), between('09:00', '11:00')],
    ['mon 08:00', 'mon 10:30'],
    ['mon 11:00'],
  ],
  [
    [
      { type: 'after', time: '09:00' },
      { type: 'before', time: '17:00' },
    ],
    ['mon 12:00'],
    ['mon 18:00'],
  ],
  [
    [
      { type: 'before', time: '09:00' },
      { type: 'after', time: '17:00' },
    ],
    ['mon 18:00'],
    ['mon 12:00'],
  ],
  [[{ type: 'after', time: Date.parse('2020-01-01T17:00Z') }], ['mon 17:00'], ['mon 16:59']],
])('%j is open at %j and closed at %j', (timeframes, open, closed) => {
  const isOpen = (text) => dueOf({ timeframes }, moment(text), utc) !== null;
  expect([...open, ...closed].filter(isOpen)).toEqual(open);
});

test.each([
  ['at once', {}, 'mon 10:07', 'mon 10:07'],
  ['every hour, on the hour', every(HOUR), 'mon 10:00', 'mon 10:00'],
  ['every hour', every(HOUR), 'mon 10:00:01', 'mon 11:00'],
  ['every 7 hours restarts at midnight', every(7 * HOUR), 'mon 21:30', 'tue 00:00'],
  ['every 24 hours', every(24 * HOUR), 'mon 00:01', 'tue 00:00'],
  ['every hour, as the hours close', { ...office, ...every(HOUR) }, 'mon 17:05', 'mon 17:10'],
  ['at a time still ahead', at('18:00'), 'mon 18:00', 'mon 18:00'],
  ['at a time just past', at('18:00'), 'mon 18:00:01', 'tue 18:00'],
  ['at a time outside the hours', { ...office, ...at('20:00') }, 'fri 10:00', 'fri 20:00'],
  ['held over the weekend', held, 'fri 17:10', 'mon+ 09:00'],
  ['held, every 4 hours', { ...held, ...every(4 * HOUR) }, 'mon 07:00', 'mon 09:00'],
  ['held, at a time', { ...held, ...at('08:00') }, 'sat 07:00', 'sat 08:00'],
])('%s', (_name, more, arrival, due) => {
  expect(new Date(dueOf(more, moment(arrival), utc))).toEqual(new Date(moment(due)));
});

test.each([
  [
    'a skipped time moves on by the gap',
    at('02:30'),
    '2026-03-29T01:00+01:00',
    '2026-03-29T03:30+02:00',
  ],
  [
    'and is still ahead after the change',
    at('02:30'),
    '2026-03-29T03:10+02:00',
    '2026-03-29T03:30+02:00',
  ],
  [
    'a doubled time fires the first time',
    at('02:30'),
    '2026-10-25T01:00+02:00',
    '2026-10-25T02:30+02:00',
  ],
  ['and not the second', at('02:30'), '2026-10-25T02:10+01:00', '2026-10-26T02:30+01:00'],
  [
    'every counts on the wall clock',
    every(6 * HOUR),
    '2026-03-29T00:30+01:00',
    '2026-03-29T06:00+02:00',
  ],
  [
    'a doubled step fires once',
    every(30 * MINUTE),
    '2026-10-25T02:45+02:00',
    '2026-10-25T03:00+01:00',
  ],
  ['holding spans a change', held, '2026-03-28T12:00+01:00', '2026-03-30T09:00+02:00'],
])('in Berlin, %s', (_name, more, arrival, due) => {
  expect(new Date(dueOf(more, Date.parse(arrival), zoneOf('Europe/Berlin')))).toEqual(
    new Date(due),
  );
});
