import { expect, test } from 'vitest';
import { at, Engine } from '../support/engine.ts';
import { DAY, filter, HOUR, rule } from '../support/rules.ts';
import { toPhone } from '../support/webhook.ts';

const from = (term, more) => ({ filters: [filter('from', 'contains', term)], stop: true, ...more });
const NEVER = { notificationSchedule: { type: 'never' } };
const daily = (time) => ({ notificationSchedule: { type: 'at', time } });
const timesOf = ({ desk }) => desk.told.map(({ subjects, at }) => [`${subjects}`, at]);

test("a rule's hours hold, whatever the rules below it say", async () => {
  const timeframes = [{ type: 'between', time: ['11', '17'] }];
  const work = rule('Work', from('@work', { timeframes, outside: 'hold' }));
  const engine = await Engine.start({ rules: [work, rule('People')] });
  await engine.receive('Colleague', { from: 'bo@work.example' });
  await engine.receive('Friend');
  await engine.wait(DAY);
  expect(timesOf(engine)).toEqual([
    ['Friend', at(10)],
    ['Colleague', at(11)],
  ]);
  expect((await engine.activityOf('Colleague')).decisions).toMatchObject([
    { rule: 'Work', outcome: 'matched' },
    { rule: 'People', outcome: 'claimed', claimedBy: 'Work' },
  ]);
});

test('the order outlives a restart', async () => {
  const engine = await Engine.start({
    rules: [...'ABC'].map((name) => rule(name, { stop: true })),
  });
  const [a, b, c] = (await engine.list('rules.list')).map(({ id }) => id);
  await engine.call('rules.order', { ids: [c, a, b] });
  await engine.restart();
  await engine.receive('Hello');
  expect(engine.desk.told).toMatchObject([{ rules: ['C'] }]);
});

test('mail that a further folder takes from one rule goes to the rule below', async () => {
  const filters = [filter('folder', 'is', 'Projects', 'exclude')];
  const rules = [rule('Later', { filters, stop: true, ...daily('18:00') }), rule('Now')];
  const engine = await Engine.start({ rules });
  await engine.receive('Plan');
  await engine.receive('Plan', { folder: 'Projects' });
  await engine.wait(DAY);
  expect(engine.desk.told).toMatchObject([{ rules: ['Now'], at: at(10) }]);
});

test('a rule that never notifies keeps its mail from every channel, and counts as covering it', async () => {
  const shop = rule('Shop', from('shop', { ...NEVER, ...toPhone(), urgent: true }));
  const engine = await Engine.start({ rules: [shop, rule('All', toPhone())] });
  await engine.receive('Sale', { from: 'news@shop.example' });
  await engine.wait(DAY);
  expect(engine.told).toEqual({ desk: [], phone: [] });
  expect((await engine.activityOf('Sale')).decisions[0]).toMatchObject({ outcome: 'silenced' });
  expect(await engine.call('rules.replay')).toMatchObject({ moments: [], uncovered: { count: 0 } });
});

test('what waits under a rule is dropped once the rule never notifies', async () => {
  const engine = await Engine.start({ rules: [rule('Shop', { ...daily('18:00'), ...toPhone() })] });
  await engine.receive('Sale');
  const [saved] = await engine.list('rules.list');
  await engine.call('rules.update', { rule: { ...saved, ...NEVER } });
  await engine.wait(DAY);
  expect(engine.told).toEqual({ desk: [], phone: [] });
});

test('a digest comes at each of its times', async () => {
  const engine = await Engine.start({ rules: [rule('Rest', daily(['17:30', '9:00', '13:00']))] });
  for (const hour of [10, 12, 14, 18]) {
    await engine.waitUntil(at(hour));
    await engine.receive(`${hour}`);
  }
  await engine.wait(DAY);
  expect(timesOf(engine)).toEqual([
    ['10,12', at(13)],
    ['14', at(17, 30)],
    ['18', at(24 + 9)],
  ]);
});

test.each([
  [
    ['9', '5'],
    [5 * HOUR, 9 * HOUR],
  ],
  [['6pm', '18:00'], 18 * HOUR],
])('the times %j of a digest are saved as %j', async (typed, time) => {
  const engine = await Engine.start({ rules: [rule('Rest', daily(typed))] });
  expect(await engine.list('rules.list')).toMatchObject([{ notificationSchedule: { time } }]);
});

test.each([[[]], [['9:00', 'teatime']]])('the times %j of a digest are refused', async (typed) => {
  const engine = await Engine.start();
  await expect(engine.call('rules.create', { rule: rule('Rest', daily(typed)) })).rejects.toThrow(
    /notificationSchedule\.time.* (empty list|"HH:MM")/,
  );
});
