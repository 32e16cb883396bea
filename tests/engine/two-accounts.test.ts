import { describe, expect, test } from 'vitest';
import { at, Engine, HOME, WORK } from '../support/engine.ts';
import { HOUR, MINUTE, rule } from '../support/rules.ts';
import { toPhone } from '../support/webhook.ts';

const digest = (name, more) =>
  rule(name, { notificationSchedule: { type: 'at', time: '12:00' }, ...more });

async function withBoth(rules, gap = 0) {
  const engine = await Engine.start({ rules });
  const work = await engine.receive('Both');
  await engine.wait(gap);
  return { engine, work, home: await engine.receive('Both', { account: HOME }) };
}

describe.each([0, 10 * MINUTE])('a mail that reaches two accounts %i ms apart', (gap) => {
  test.each([
    ['at once', [rule('All', toPhone())]],
    ['after a wait', [rule('All', toPhone(20 * MINUTE))]],
    ['in a digest', [digest('All', toPhone())]],
    [
      'under a rule each',
      [
        digest('Work', toPhone(0, { accounts: [WORK] })),
        rule('Home', toPhone(0, { accounts: [HOME] })),
      ],
    ],
  ])('is told, listed and replayed once %s', async (_name, rules) => {
    const { engine } = await withBoth(rules, gap);
    await engine.waitUntil(at(14));
    expect(engine.told).toEqual({ desk: ['Both'], phone: ['Both'] });
    expect(await engine.listed()).toEqual(['Both']);
    expect((await engine.call('rules.replay', {})).moments).toHaveLength(1);
  });
});

test('it is pending once, and a digest that repeats mail lists it once', async () => {
  const { engine } = await withBoth([rule('Now'), digest('Again')]);
  expect(await engine.call('status')).toMatchObject({ pending: 1, undealt: 1 });
  await engine.waitUntil(at(14));
  expect(engine.desk.told.map(({ rules, count }) => [rules, count])).toEqual([
    [['Now'], 1],
    [['Again'], 1],
  ]);
});

test.each([WORK, HOME])(
  'reading the copy in %s deals with it on every channel',
  async (account) => {
    const { engine } = await withBoth([rule('Now', toPhone()), digest('Again', toPhone())]);
    await engine.changeElsewhere('Both', 'read', account);
    await engine.waitUntil(at(14));
    expect(engine.told).toEqual({ desk: ['Both'], phone: ['Both'] });
    expect([engine.desk.withdrawn.length, engine.phone.withdrawn.length]).toEqual([1, 1]);
    expect(await engine.listed()).toEqual([]);
  },
);

test('a copy that comes after the first was read in silence is not told', async () => {
  const engine = await Engine.start({ rules: [rule('Home', { accounts: [HOME] })] });
  await engine.receive('Both');
  await engine.changeElsewhere('Both', 'read');
  await engine.receive('Both', { account: HOME });
  expect(engine.told.desk).toEqual([]);
});

test.each([
  ['marks its own copy read', (engine) => engine.receive('Both', { isRead: true })],
  [
    'deletes its own copy',
    (engine) => engine.receive('Both').then(() => engine.changeElsewhere('Both', 'gone')),
  ],
])('a forwarder that %s silences nothing', async (_name, forward) => {
  const engine = await Engine.start({ rules: [digest('All')] });
  await forward(engine);
  await engine.receive('Both', { account: HOME });
  await engine.waitUntil(at(14));
  expect(engine.told.desk).toEqual(['Both']);
});

test('an urgent rule for the second copy takes the place of the first notification', async () => {
  const { engine } = await withBoth(
    [rule('Work', { accounts: [WORK] }), rule('Home', { accounts: [HOME], urgent: true })],
    MINUTE,
  );
  expect(engine.desk.told.map(({ urgent }) => urgent)).toEqual([false, true]);
  expect(engine.desk.withdrawn).toEqual([engine.desk.told[0].id]);
  expect(await engine.listed()).toEqual(['Both']);
});

test('snoozing one copy holds the other back', async () => {
  const { engine, work } = await withBoth([
    rule('Work', { accounts: [WORK] }),
    digest('Home', { accounts: [HOME] }),
  ]);
  await engine.act(work, 'snooze', { until: at(13) });
  await engine.wait(4 * HOUR);
  expect(engine.desk.told.map((each) => each.at)).toEqual([at(10), at(13)]);
});

test('when the copy that was told is deleted, the other stays listed, and is what an action reaches', async () => {
  const { engine, work } = await withBoth([rule('All', { urgent: true })]);
  await engine.changeElsewhere('Both', 'gone');
  await engine.wait(5 * MINUTE);
  expect([engine.told.desk, await engine.listed()]).toEqual([['Both', 'Both'], ['Both']]);
  await engine.act(work, 'read');
  await engine.wait(HOUR);
  expect([engine.told.desk.length, await engine.listed()]).toEqual([2, []]);
  await engine.act(work, 'undo');
  expect(await engine.listed()).toEqual(['Both']);
});

test('a copy that comes after the told one was deleted is told', async () => {
  const engine = await Engine.start();
  await engine.receive('Both');
  await engine.changeElsewhere('Both', 'gone');
  await engine.receive('Both', { account: HOME });
  expect([engine.told.desk, await engine.listed()]).toEqual([['Both', 'Both'], ['Both']]);
});

test('snoozing the copy that was not told brings the mail back once', async () => {
  const { engine, home } = await withBoth([digest('All')]);
  await engine.act(home, 'snooze', { until: at(13) });
  await engine.waitUntil(at(15));
  expect(engine.told.desk).toEqual(['Both']);
});

test('two mails that only share a Message-ID are both told', async () => {
  const engine = await Engine.start();
  await engine.receive('One', { headers: { messageId: 'same@x' } });
  await engine.receive('Two', { headers: { messageId: 'same@x' }, account: HOME });
  expect(engine.told.desk).toEqual(['One', 'Two']);
});
