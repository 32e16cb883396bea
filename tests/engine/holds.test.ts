import { expect, test } from 'vitest';
import { at, Engine } from '../support/engine.ts';
import { filter, HOUR, MINUTE, rule, SECOND } from '../support/rules.ts';
import { toPhone } from '../support/webhook.ts';

const everywhere = [rule('All', toPhone())];
const quietMorning = { quietHours: '09:00-12:00' };

async function withTwoHeld(options) {
  const engine = await Engine.start({ rules: everywhere, ...options });
  await options?.before?.(engine);
  await engine.receive('One');
  await engine.receive('Two');
  return engine;
}

test('quiet hours end in one summary on each channel, at their end', async () => {
  const engine = await withTwoHeld({ settings: quietMorning });
  await engine.waitUntil(at(13));
  expect(engine.desk.told).toMatchObject([{ title: 'During quiet hours: 2 mails', at: at(12) }]);
  expect(engine.phone.told).toMatchObject([{ kind: 'summary', hold: 'quietHours', at: at(12) }]);
});

test.each([
  ['a pause ended during them', (engine) => engine.call('pause.set', { until: at(11) })],
  ['they were switched off', (engine) => engine.call('settings.set', { quietHours: 'off' })],
  ['they were shortened', (engine) => engine.call('settings.set', { quietHours: '09:00-11:00' })],
])('the summary is that of quiet hours when %s', async (_name, change) => {
  const engine = await withTwoHeld({ settings: quietMorning });
  await engine.wait(MINUTE);
  await change(engine);
  await engine.waitUntil(at(13));
  expect(engine.desk.told).toMatchObject([{ title: 'During quiet hours: 2 mails' }]);
});

test('the summary is that of a pause which outlasts quiet hours', async () => {
  const engine = await withTwoHeld({ settings: quietMorning });
  await engine.call('pause.set', { until: at(14) });
  await engine.waitUntil(at(15));
  expect(engine.desk.told).toMatchObject([{ title: 'While paused: 2 mails', at: at(14) }]);
});

test('a second pause does not take its summary from what the first has held', async () => {
  const engine = await withTwoHeld({ before: (each) => each.call('pause.set', { until: at(11) }) });
  await engine.restart(() => engine.clock.leap(30 * MINUTE));
  await engine.call('pause.set', { until: at(12) });
  await engine.waitUntil(at(13));
  expect(engine.told).toEqual({ desk: ['One,Two'], phone: ['One,Two'] });
});

test.each([
  ['while the first is being waited for', 5 * SECOND, true],
  ['before the next browser comes', MINUTE, false],
])(
  'what a frozen browser left unanswered waits for a pause that begins %s',
  async (_name, delay, isOpen) => {
    const engine = await Engine.start();
    const connectNext = () => engine.connectBrowser(0);
    await (isOpen && connectNext());
    engine.browser.isFrozen = true;
    await engine.receive('Left');
    await engine.wait(delay);
    await engine.call('pause.set', { until: at(11) });
    await (isOpen || connectNext());
    await engine.waitUntil(at(10, 59));
    expect(engine.told.desk).toEqual([]);
    await engine.waitUntil(at(12));
    expect(engine.told.desk).toEqual(['Left']);
  },
);

test('a code passes quiet hours but not a pause, and urgent mail passes both', async () => {
  const code = {
    headers: { traits: { hasCode: true, authorship: { kind: 'automated' }, deliveredTo: [] } },
  };
  const rules = [
    rule('Codes', { filters: [filter('kind', 'is', 'code')] }),
    rule('Fire', { filters: [filter('subject', 'is', 'Fire')], urgent: true }),
  ];
  const engine = await Engine.start({ rules, settings: quietMorning });
  await engine.receive('Your code is 482913', code);
  await engine.call('pause.set', { until: at(11) });
  await engine.receive('Your code is 771204', code);
  await engine.receive('Fire');
  await engine.wait(MINUTE);
  expect(engine.told.desk).toEqual(['Your code is 482913', 'Fire']);
});

test("the phone's wait begins when a hold ends", async () => {
  const engine = await Engine.start({
    rules: [rule('All', toPhone(30 * MINUTE))],
    settings: quietMorning,
  });
  await engine.receive('Held');
  await engine.waitUntil(at(13));
  expect([engine.desk.told[0].at, engine.phone.told[0].at]).toEqual([at(12), at(12, 30)]);
});

test("mail that was slept through waits for its rule's hours, and the phone for the desk", async () => {
  const timeframes = [{ type: 'between', time: ['09:00', '17:00'] }];
  const engine = await Engine.start({ rules: [rule('Work', toPhone(5 * MINUTE, { timeframes }))] });
  await engine.restart(() => engine.clock.leap(13 * HOUR));
  await engine.receive('Afternoon', { arrivedAt: at(16) });
  await engine.waitUntil(at(34));
  expect([engine.desk.told[0].at, engine.phone.told[0].at]).toEqual([at(33), at(33, 5)]);
});
