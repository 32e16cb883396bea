import { expect, test } from 'vitest';
import { MINUTE, parseDuration } from '../../native-host/base/durations.ts';
import { parseClockTime, parseEndTime } from '../../native-host/rules/time/wall-clock.ts';
import { formatClockTime } from '../../native-host/words/clock-time.ts';

const shown = (time) => (time === undefined ? undefined : formatClockTime(time));

test.each([
  ['9', '09:00'],
  ['9pm', '21:00'],
  [' 9 P.M. ', '21:00'],
  ['9:30\u202fPM', '21:30'],
  ['12am', '00:00'],
  ['12pm', '12:00'],
  ['0930', '09:30'],
  ['930', '09:30'],
  ['130', '01:30'],
  ['17.30', '17:30'],
  ['17h30', '17:30'],
  ['１７：３０', '17:30'],
  ['Noon', '12:00'],
  ['24:00', '24:00'],
  ['25', undefined],
  ['13pm', undefined],
  ['9.5', undefined],
  ['9:60', undefined],
  ['', undefined],
])('the time %j is %s', (typed, time) => {
  expect(shown(parseClockTime(typed))).toBe(time);
});

test.each([
  ['9', '5', '17:00'],
  ['12', '1', '13:00'],
  ['9', '05', '05:00'],
  ['9', '5am', '05:00'],
  ['22', '7', '07:00'],
  ['18', '0', '24:00'],
])('a window from %s to %s ends at %s', (start, end, time) => {
  expect(shown(parseEndTime(end, parseClockTime(start)))).toBe(time);
});

test.each([
  ['1h', 60],
  ['90m', 90],
  ['1h30', 90],
  ['1 Hour 15 min', 75],
  ['1,5h', 90],
  ['2 days', 2880],
  ['1 month', undefined],
  ['-1h', undefined],
  ['h', undefined],
])('the length %j is %s minutes', (typed, minutes) => {
  expect(parseDuration(typed)).toBe(minutes && minutes * MINUTE);
});
