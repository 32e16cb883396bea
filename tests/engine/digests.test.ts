import { expect, test } from 'vitest';
import { at, Engine } from '../support/engine.ts';
import { HOUR, rule } from '../support/rules.ts';

const HOURLY = rule('Hourly', { notificationSchedule: { type: 'every', time: HOUR } });
const NEWS = { from: 'brief@news.example', headers: { canUnsubscribe: true } };
const TO_ME = { headers: { to: [{ name: '', address: 'me@work.example' }] } };

test('a digest names its most important mails, and not its oldest', async () => {
  const engine = await Engine.start({ rules: [HOURLY], startAt: at(10, 5) });
  await engine.call('vips.add', { addresses: ['boss@x.example'] });
  await engine.receive('News 1', NEWS);
  await engine.receive('Receipt', { from: 'no-reply@shop.example' });
  await engine.receive('Notes');
  await engine.receive('Can you sign today?', TO_ME);
  await engine.receive('Hello', { from: 'boss@x.example' });
  await engine.receive('News 2', NEWS);
  await engine.wait(HOUR);
  expect(engine.desk.told[0].mails.map(({ subject }) => subject)).toEqual([
    'Hello',
    'Can you sign today?',
    'Notes',
  ]);
  expect(await engine.call('status')).toMatchObject({ undealt: 0 });
  expect(await engine.call('mail.keptBack')).toMatchObject({
    today: 6,
    digests: [{ rule: 'Hourly' }],
  });
});

test('a single mail’s notification leaves its rule out, unless it has nothing else to show', async () => {
  const engine = await Engine.start({ rules: [rule('Family')] });
  await engine.receive('Tea');
  await engine.call('settings.set', { hideSubjects: true });
  await engine.receive('Cake');
  expect(engine.desk.told.map(({ message }) => message)).toEqual([
    'Tea\nme@work.example',
    'Family · me@work.example',
  ]);
});
