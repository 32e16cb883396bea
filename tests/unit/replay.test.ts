import { expect, test } from 'vitest';
import { weeklyHolds } from '../../native-host/notifications/plan/holds.ts';
import { replay } from '../../native-host/notifications/plan/replay.ts';
import { parseRule } from '../../native-host/rules/files/parse-rule.ts';
import { DAY, HOUR, rule } from '../support/rules.ts';
import { utc } from '../support/zones.ts';

const hours = [{ type: 'between', time: ['09:00', '17:00'] }];

function momentsOf(shapes, times, quiet = 'off') {
  const rules = shapes.map((more) => parseRule(rule('R', more), utc));
  const arrivals = times.map((arrivedAt, index) => ({ id: `${index}`, arrivedAt, rules }));
  return replay(arrivals, utc, weeklyHolds(quiet, [], utc)).map(({ at }) => at);
}

test.each([
  ['each mail at once', {}, [HOUR, 2 * HOUR], [HOUR, 2 * HOUR]],
  ['a burst as singles and a summary', {}, [0, 1000, 2000, 3000, 4000], [0, 1000, 2000, 7000]],
  [
    'a digest a day',
    { notificationSchedule: { type: 'at', time: '18:00' } },
    [HOUR, 2 * HOUR, 19 * HOUR],
    [18 * HOUR, DAY + 18 * HOUR],
  ],
  [
    'a few held mails singly',
    { timeframes: hours, outside: 'hold' },
    [HOUR, 2 * HOUR],
    [9 * HOUR, 9 * HOUR],
  ],
  ['many held mails as one', { timeframes: hours, outside: 'hold' }, [1, 2, 3, 4], [9 * HOUR]],
])('a replay shows %s', (_name, more, arrivals, moments) => {
  expect(momentsOf([more], arrivals)).toEqual(moments);
});

const daily = { notificationSchedule: { type: 'at', time: '18:00' } };

test.each([
  ['rules that fall due together as one', [{}, {}], 'off', [HOUR, 2 * HOUR]],
  ['a digest that repeats', [{}, daily], 'off', [HOUR, 2 * HOUR, 18 * HOUR]],
  [
    'no digest of what has notified',
    [{}, { ...daily, skipNotified: true }],
    'off',
    [HOUR, 2 * HOUR],
  ],
  ['a quiet night as one summary', [{}], '22:00-07:00', [7 * HOUR]],
  ['urgent mail through the night', [{}, { urgent: true }], '22:00-07:00', [HOUR, 2 * HOUR]],
])('a replay of several rules shows %s', (_name, shapes, quiet, moments) => {
  expect(momentsOf(shapes, [HOUR, 2 * HOUR], quiet)).toEqual(moments);
});
