import { expect, test } from 'vitest';
import { RuleEngine } from '../../native-host/rules/engine/rule-engine.ts';
import { describeRule } from '../../native-host/rules/wording/wording.ts';
import { inEnglish } from '../../native-host/words/english.ts';
import { filter, HOUR, rule } from '../support/rules.ts';
import { utc } from '../support/zones.ts';

const newEngine = () => new RuleEngine({ list: () => [], save() {}, delete() {} }, utc);
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const withFilters = (...filters) => [rule('R', { filters })];
const withHours = (timeframes, more) => [rule('R', { timeframes, ...more })];

test.each(
  [
    ['', /is empty/],
    ['{"rules": [\n{]}', /not valid JSON at line 2/],
    ['[\n{"name": "A"\n"enabled": true}]', /line 3: a comma is missing/],
    ['[\r\n{“name”: "A"}]', /line 2: text must stand in straight double quotes/],
    ['[{"name": "\\d"}]', /line 1: a backslash must be written twice/],
    ['['.repeat(99_999), /nested too deeply/],
    [{ rule: [] }, /no list of rules/],
    [[rule(), null], /^Rule 2 must be an object/],
    [[rule(' ')], /name may not be empty/],
    [[rule('R', { filter: [] })], /"R" has the unknown key "filter"/],
    [withFilters(filter('sender', 'is', 'x')), /filters\[0\]\.field must be one of from, to/],
    [withFilters(filter('from', 'is', ' ')), /query may not be empty/],
    [withHours([{ type: 'after', time: '25:00' }]), /timeframes\[0\]\.time must be "HH:MM"/],
    [withHours([{ type: 'between', time: ['09:00', '09:00'] }]), /never be active.*holds no time/],
    [
      withHours(
        [
          { type: 'before', time: '09:00' },
          { type: 'after', time: '17:00' },
        ],
        { timeframeMatch: 'all' },
      ),
      /never overlap/,
    ],
    [
      [rule('R', { notificationSchedule: { type: 'every', time: 59_999 } })],
      /1 minute to 24 hours/,
    ],
    [[rule('R', { notificationSchedule: { type: 'every', time: '15' } })], /or like "15m"/],
    [[rule('R', { urgent: true, Urgent: false })], /unknown key "Urgent"/],
    [many(1001, () => rule()), /limit of 1,000 rules/],
    [withFilters(...many(101, () => filter('to', 'is', 'x'))), /limit of 100 filters/],
    [withFilters(filter('to', 'is', many(1001, String))), /limit of 1,000 terms/],
    [withFilters(filter('to', 'is', 'x'.repeat(1001))), /limit of 1,000 characters/],
    [withFilters(filter('to', 'is', ['a', 'x'.repeat(1001)])), /limit of 1,000 characters/],
    [`[${' '.repeat(5 * 2 ** 20)}]`, /limit of 5 MB/],
  ].map(([content, fault]) => ({ content, fault })),
)('a file is refused whole with $fault', ({ content, fault }) => {
  const engine = newEngine();
  expect(() =>
    engine.import(typeof content === 'string' ? content : JSON.stringify(content)),
  ).toThrow(fault);
  expect(engine.list()).toEqual([]);
});

test('ids are made up, a known id replaces its rule, and the same file adds nothing twice', () => {
  const engine = newEngine();
  const text = JSON.stringify({ rules: withFilters({ field: 'to', match: 'is', query: 'x' }) });
  engine.import(text);
  engine.import(text);
  const [saved] = engine.list();
  const uuid = expect.stringMatching(/^[0-9a-f-]{36}$/);
  expect(saved).toMatchObject({
    id: uuid,
    enabled: true,
    filters: [{ id: uuid, type: 'include' }],
  });
  engine.import(JSON.stringify([{ ...saved, name: 'Renamed' }]));
  expect(engine.list()).toEqual([{ ...saved, name: 'Renamed' }]);
});

test('a rule reads as a sentence', () => {
  const family = newEngine().create(
    rule('Family', {
      filters: [filter('from', 'endsWith', '@family.example')],
      timeframes: [
        { type: 'between', time: [9 * HOUR, '17:00'], days: ['mon', 'tue', 'wed', 'thu', 'fri'] },
      ],
    }),
  );
  expect(inEnglish(describeRule(family))).toBe(
    'Mail from @family.example, on weekdays 09:00–17:00: notify at once',
  );
});

test('a file may spell keys, keywords, days and times as people do', () => {
  const typed = {
    Name: 'R',
    ' enabled': 'False',
    filters: [{ Field: ' Subject', match: 'starts with', type: 'EXCLUDE', query: [4711, ' ai '] }],
    timeframes: [
      { type: 'Between ', time: ['9am', '61200000'], days: ['Monday', ' TUES ', 'weekend'] },
    ],
    notificationschedule: { type: 'Every', time: '900000' },
    sound: 'Bell',
  };
  expect(
    newEngine()
      .import(JSON.stringify({ Rules: [typed] }))
      .map(({ rule }) => rule),
  ).toMatchObject([
    {
      name: 'R',
      enabled: false,
      filters: [
        { field: 'subject', match: 'startsWith', type: 'exclude', query: ['4711', ' ai '] },
      ],
      timeframes: [
        { type: 'between', time: [9 * HOUR, 17 * HOUR], days: ['mon', 'tue', 'sat', 'sun'] },
      ],
      notificationSchedule: { type: 'every', time: 900_000 },
      sound: 'bell',
    },
  ]);
});

test('no more is saved than an export can hold', () => {
  const engine = newEngine();
  const query = many(1000, () => 'x'.repeat(1000));
  const save = (index) =>
    engine.create(rule(`R${index}`, { filters: [filter('to', 'is', query)] }));
  many(15, save);
  expect(() => save(15)).toThrow('limit of 15 MB for all rules');
});
