import { expect, test } from 'vitest';
import { replay } from '../../native-host/notifications/replay.ts';
import { parseRule } from '../../native-host/rules/parse-rule.ts';
import { DAY, HOUR, rule } from '../support/rules.ts';
import { utc } from '../support/zones.ts';

const hours = [{ type: 'between', time: ['09:00', '17:00'] }];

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
  expect(replay(parseRule(rule('R', more), utc), arrivals, utc)).toEqual(moments);
});
