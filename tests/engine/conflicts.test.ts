import { expect, test } from 'vitest';
import { withRulesAbove } from '../../native-host/rules/matching/exceptions.ts';
import { idsOf } from '../../native-host/rules/order.ts';
import { at, Engine } from '../support/engine.ts';
import { DAY, filter, MINUTE, rule } from '../support/rules.ts';
import { byA, starters } from '../support/starters.ts';

const from = (term, more) => ({ filters: [filter('from', 'contains', term)], ...more });
const people = (more) => rule('People', { filters: [filter('kind', 'is', 'person')], ...more });
const AFTERNOON = { timeframes: [{ type: 'between', time: ['13:00', '17:00'] }], outside: 'hold' };
const colleague = { from: 'bo@work.example', ...byA('person') };

async function conflictsOf(engine) {
  const names = new Map((await engine.list('rules.list')).map(({ id, name }) => [id, name]));
  return (await engine.call('rules.warnings'))
    .filter(({ mend }) => mend?.above)
    .map(({ ruleId, kind, names: others }) => `${names.get(ruleId)} ${kind} ${others}`);
}

test('saved rules keep their meaning, the one that defeats another is named, and the mend ends it', async () => {
  const engine = await Engine.start({
    rules: [people(), rule('Boss', from('boss@work')), rule('Work', from('@work', AFTERNOON))],
  });
  await engine.receive('Before', colleague);
  expect(await conflictsOf(engine)).toEqual(['Work defeated People']);

  const saved = await engine.list('rules.list');
  const order = idsOf(withRulesAbove(saved, [saved[2]], saved[0].id));
  const mended = { rule: { ...saved[2], stop: true }, order };
  expect(await engine.call('rules.preview', { rule: saved[2] })).toMatchObject({
    otherMoments: [at(10)],
  });
  expect(await engine.call('rules.preview', mended)).toMatchObject({
    moments: [at(13)],
    otherMoments: [],
  });
  await engine.call('rules.update', mended);
  await engine.wait(MINUTE);
  await engine.receive('After', colleague);
  await engine.receive('Boss', { ...colleague, from: 'boss@work.example' });
  expect(engine.told.desk).toEqual(['Before', 'Boss']);
  expect(await conflictsOf(engine)).toEqual([]);
});

test.each([
  [
    'a rule under one that takes all of its mail',
    [rule('Work', from('@work', { stop: true })), rule('Boss', from('boss@work'))],
    ['Boss starved Work'],
  ],
  [
    'an exception above its rule',
    [
      rule('Boss', from('boss@work', { stop: true })),
      rule('Work', from('@work', { stop: true, ...AFTERNOON })),
    ],
    [],
  ],
  [
    'a never rule that another rule tells past',
    [people(), rule('Shop', from('shop', { notificationSchedule: { type: 'never' } }))],
    ['Shop defeated People'],
  ],
  [
    'a rule that is meant to share',
    [people(), rule('Work', from('@work', { stop: false, ...AFTERNOON }))],
    [],
  ],
  ["the first run's rules", starters(), []],
])('with no mail to go by, %s is judged right', async (_name, rules, expected) => {
  expect(await conflictsOf(await Engine.start({ rules }))).toEqual(expected);
});

test('the preview accounts for every mail that a rule selects', async () => {
  const engine = await Engine.start({
    rules: [
      rule('Boss', from('boss@', { stop: true, breaksThrough: true })),
      people({ stop: true }),
    ],
  });
  await engine.receive('Early', colleague);
  await engine.receive('Boss', { ...colleague, from: 'boss@work.example' });
  await engine.waitUntil(at(14));
  await engine.receive('In time', colleague);
  await engine.act(
    await engine.receive('Noise', { ...colleague, from: 'loud@work.example' }),
    'muteSender',
  );
  const work = rule('Work', from('@work', { ...AFTERNOON, outside: 'ignore', stop: true }));
  expect(await engine.call('rules.preview', { rule: work })).toMatchObject({
    notified: 1,
    untold: { outsideHours: 1, muted: 1, silenced: 0, toldAlready: 0 },
    takenBy: [{ rule: 'Boss', count: 1 }],
    takesFrom: [{ rule: 'People', count: 3 }],
  });
});

test('a new rule takes over the mail that waits below it, if asked to', async () => {
  const daily = rule('Daily', { stop: true, notificationSchedule: { type: 'at', time: '18:00' } });
  const engine = await Engine.start({ rules: [daily] });
  await engine.receive('Sale', { from: 'news@shop.example' });
  await engine.receive('Other');
  const shop = rule('Shop', from('shop', { stop: true, notificationSchedule: { type: 'never' } }));
  expect(await engine.call('rules.preview', { rule: shop })).toMatchObject({ excludedWaiting: 1 });
  await engine.call('rules.create', { rule: shop, dropExcluded: true });
  await engine.wait(DAY);
  expect(engine.told.desk).toEqual(['Other']);
});

test('Activity keeps the "and" and the "or" of a rule that a mail missed', async () => {
  const filters = [
    filter('subject', 'contains', 'a1'),
    { ...filter('subject', 'contains', 'b1'), joined: true },
    filter('from', 'contains', 'c1'),
    filter('from', 'contains', 'ada'),
  ];
  const engine = await Engine.start({ rules: [rule('All of', { filters, filterMatch: 'all' })] });
  expect(await engine.list('activity.misses', { id: await engine.receive('Hello') })).toMatchObject(
    [
      {
        filterMatch: 'all',
        filters: [
          { query: ['a1'], joined: false },
          { query: ['b1'], joined: true },
          { query: ['c1'], joined: false },
        ],
      },
    ],
  );
});
