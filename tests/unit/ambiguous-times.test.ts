import { expect, test } from 'vitest';
import { findLikelySlips } from '../../native-host/rules/files/likely-slips.ts';
import { parseRule } from '../../native-host/rules/files/parse-rule.ts';
import {
  readDaytime,
  readEnd,
  readStart,
  readStartOfNight,
  readWithin,
} from '../../native-host/rules/time/typed-times.ts';
import { inEnglish } from '../../native-host/words/english.ts';
import { HOUR, rule } from '../support/rules.ts';
import { utc } from '../support/zones.ts';

test.each([
  ['6', 18],
  ['5:30', 17.5],
  ['9', 9],
  ['12', 12],
  ['6am', 6],
  ['06:00', 6],
])('a digest at "%s" comes at %d', (typed, hour) => {
  expect(readDaytime(typed)).toBe(hour * HOUR);
});

function spanOf(typedStart, typedEnd, within) {
  const windows = within ? [{ type: 'between', time: within.map((hour) => hour * HOUR) }] : [];
  const start = readWithin(windows, readStart)(typedStart);
  return [start / HOUR, readWithin(windows, readEnd(start))(typedEnd) / HOUR];
}

test.each([
  ['9', '5', undefined, [9, 17]],
  ['2', '10', undefined, [14, 22]],
  ['6', '2', undefined, [6, 14]],
  ['17', '9', undefined, [17, 9]],
  ['22', '7', undefined, [22, 7]],
  ['1', '2', [9, 17], [13, 14]],
  ['11:30', '1', [9, 17], [11.5, 13]],
  ['7', '8', [17, 23], [19, 20]],
  ['1', '2', [22, 6], [1, 2]],
])('"%s" to "%s" within %j is %j', (start, end, within, hours) => {
  expect(spanOf(start, end, within)).toEqual(hours);
});

test('quiet hours from "10" begin in the evening', () => {
  expect(['10', '1'].map(readStartOfNight)).toEqual([22 * HOUR, HOUR]);
});

test.each([
  [['1', '2'], [expect.stringContaining('"not 01:00–02:00" lies outside its hours')]],
  [['1pm', '2pm'], []],
])('a file with the break %j within nine to five gets the warnings %j', (time, warnings) => {
  const timeframes = [
    { type: 'between', time: ['9', '5'] },
    { type: 'notBetween', time },
  ];
  expect(findLikelySlips(parseRule(rule('Work', { timeframes }), utc)).map(inEnglish)).toEqual(
    warnings,
  );
});
