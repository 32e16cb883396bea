import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hoursOf } from '../../native-host/rules/time/hours.ts';
import { matchAfterEdit } from '../../native-host/rules/time/timeframe-match.ts';
import { describeRule } from '../../native-host/rules/wording/wording.ts';
import { inEnglish } from '../../native-host/words/english.ts';
import { newEngine } from '../support/matching.ts';
import { HOUR, rule } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';

const hour = fc.integer({ min: 0, max: 24 }).map((each) => each * HOUR);
const days = fc.option(fc.subarray(['mon', 'fri', 'sun'], { minLength: 1 }), { nil: undefined });
const spanOf = (type) => fc.record({ type: fc.constant(type), time: fc.tuple(hour, hour), days });
const timeframe = fc.oneof(
  spanOf('between'),
  spanOf('notBetween'),
  fc.record({ type: fc.constantFrom('before', 'after'), time: hour, days }),
);

function added(before, next) {
  const timeframes = [...before.timeframes, next];
  return { timeframes, timeframeMatch: matchAfterEdit(before, timeframes) };
}

test('in the editor, a break never adds time to a rule', () =>
  holds(500, fc.array(timeframe, { maxLength: 4 }), spanOf('notBetween'), (earlier, pause) => {
    const before = earlier.reduce(added, { timeframes: [], timeframeMatch: 'any' });
    for (const [start, end] of hoursOf(added(before, pause))) {
      expect(hoursOf(before).some((span) => span[0] <= start && end <= span[1])).toBe(true);
    }
  }));

test('in a file, a break takes time from each of several windows', () => {
  const timeframes = [
    { type: 'between', time: ['9', '17'], days: ['mon'] },
    { type: 'between', time: ['10', '14'], days: ['tue'] },
    { type: 'notBetween', time: ['12', '13'] },
  ];
  const saved = newEngine().create(rule('R', { timeframes }));
  expect(
    hoursOf(saved)
      .flat()
      .map((time) => time / HOUR),
  ).toEqual([9, 12, 13, 17, 34, 36, 37, 38]);
  expect(inEnglish(describeRule(saved))).toContain(
    'on Mon 09:00–17:00 or on Tue 10:00–14:00, but not 12:00–13:00',
  );
});

test('in a file, "9" to "5" with a break from "12" to "1" is a working day', () => {
  const hoursFor = (...timeframes) =>
    hoursOf(newEngine().create(rule('R', { timeframes })))
      .flat()
      .map((time) => time / HOUR);
  const monday = (...time) => ({ type: 'between', time, days: ['mon'] });
  expect(hoursFor(monday('9', '5'), { type: 'notBetween', time: ['12', '1'] })).toEqual([
    9, 12, 13, 17,
  ]);
  expect(hoursFor(monday('9:00', '5:00'))).toEqual([9, 29]);
});
