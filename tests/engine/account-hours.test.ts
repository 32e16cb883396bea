import { expect, test } from 'vitest';
import { at, Engine, HOME, WORK } from '../support/engine.ts';
import { DAY, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { toPhone } from '../support/webhook.ts';

const boss = rule('Boss', {
  filters: [filter('from', 'contains', 'boss@')],
  stop: true,
  breaksThrough: true,
});
const timesOf = ({ told }) => told.map(({ subjects, at }) => [`${subjects}`, at]);

async function withHours(hours, options) {
  const engine = await Engine.start({ rules: [boss, rule('All', toPhone())], ...options });
  await engine.call('accounts.update', { id: WORK, name: 'Work', hours });
  return engine;
}

test("outside an account's hours only its own mail waits, and not that of a rule that breaks through", async () => {
  const engine = await withHours('mon-fri 9:00-17:30', { startAt: at(20) });
  await engine.receive('One');
  await engine.receive('Two');
  await engine.receive('Home', { account: HOME });
  await engine.wait(MINUTE);
  await engine.receive('Boss', { from: 'boss@work.example' });
  await engine.wait(DAY);
  expect(timesOf(engine.desk)).toEqual([
    ['Home', at(20)],
    ['Boss', at(20, 1)],
    ['One,Two', at(33)],
  ]);
  expect(timesOf(engine.phone)).toEqual([
    ['Home', at(20)],
    ['One,Two', at(33)],
  ]);
});

test('a weekend is held until Monday, over a restart too', async () => {
  const engine = await withHours('mon-fri 9-5', { startAt: at(3 * 24 + 18) });
  await engine.receive('Friday night');
  await engine.restart(() => engine.clock.leap(DAY));
  await engine.wait(3 * DAY);
  expect(timesOf(engine.desk)).toEqual([['Friday night', at(6 * 24 + 9)]]);
});

test('mail waits for the later of quiet hours and the hours of its account', async () => {
  const engine = await withHours('6:00-17:00', {
    startAt: at(20),
    settings: { quietHours: '22:00-07:00' },
  });
  await engine.receive('Late');
  await engine.wait(DAY);
  expect(timesOf(engine.desk)).toEqual([['Late', at(31)]]);
});

test('ending the hours lets go of what they held', async () => {
  const engine = await withHours('12:00-17:00');
  await engine.receive('Early');
  await engine.wait(MINUTE);
  await engine.call('accounts.update', { id: WORK, hours: 'off' });
  await engine.wait(MINUTE);
  expect(engine.told.desk).toEqual(['Early']);
});

test('a rule that breaks through passes every hold, and does not repeat', async () => {
  const engine = await withHours('12:00-17:00', { settings: { quietHours: '09:00-11:00' } });
  await engine.call('pause.set', { until: at(15) });
  await engine.receive('Boss', { from: 'boss@work.example' });
  await engine.wait(DAY);
  expect(timesOf(engine.desk)).toEqual([['Boss', at(10)]]);
});

test('a pause of one account holds no other, and resuming all ends it', async () => {
  const engine = await withHours('off');
  await engine.call('pause.set', { until: at(5 * 24), accountId: WORK });
  await engine.receive('Work');
  await engine.receive('Home', { account: HOME });
  await engine.wait(HOUR);
  expect(await engine.call('status')).toMatchObject({
    pausedUntil: null,
    accountHolds: [{ accountId: WORK, cause: 'pause', until: at(5 * 24) }],
  });
  expect(engine.told.desk).toEqual(['Home']);
  await engine.call('pause.set', { until: 0 });
  await engine.wait(MINUTE);
  expect(engine.told.desk).toEqual(['Home', 'Work']);
});

test('a notification names its account, unless there is only one', async () => {
  const engine = await withHours('off');
  await engine.receive('Among two');
  await engine.call('accounts.delete', { id: HOME });
  await engine.wait(MINUTE);
  await engine.receive('Alone');
  expect(engine.desk.told.map((each) => /\bWork\b/.test(`${each.title} ${each.message}`))).toEqual([
    true,
    false,
  ]);
});
