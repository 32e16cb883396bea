import { expect, test } from 'vitest';
import { Engine } from '../support/engine.ts';
import { MINUTE } from '../support/rules.ts';

const by = (name) => ({
  from: 'mask@relay.example',
  headers: { author: { name, address: `${name}@x.example` } },
});

test('a forwarded sender is named beside the forwarder, and is muted alone', async () => {
  const engine = await Engine.start();
  await engine.act(await engine.receive('First', by('ada')), 'muteSender');
  await engine.wait(MINUTE);
  await engine.receive('Second', by('ada'));
  await engine.receive('Other', by('bo'));
  expect(engine.told.desk).toEqual(['First', 'Other']);
  expect(engine.desk.told[1].title).toBe('bo · bo@x.example via relay.example');
});

test("a mail stored without its author is the same mail, and a mute of the forwarder's address holds", async () => {
  const engine = await Engine.start();
  const id = await engine.receive('First', { from: 'mask@relay.example' });
  expect(await engine.receive('First', by('ada'))).toBe(id);
  await engine.act(id, 'muteSender');
  await engine.receive('Second', by('ada'));
  expect(engine.told.desk).toEqual(['First']);
});

const addresses = (list = []) => list.map((address) => ({ name: '', address }));

test.each([
  ['ownMail', { to: ['bo@x.example'] }],
  ['ownMail', { to: ['bo@x.example'], cc: ['me@work.example'] }],
  [null, { to: ['Me+notes@home.example'] }],
  [null, { to: ['bo@x.example', 'me@work.example'] }],
  [null, { to: ['alias@own.example'], deliveredTo: ['alias@own.example'] }],
  [null, {}],
])("the user's own mail is kept back as %s with %j", async (notNew, { to, cc, deliveredTo }) => {
  const engine = await Engine.start();
  const headers = { to: addresses(to), cc: addresses(cc) };
  await engine.receive('Mine', { from: 'ME@home.example', headers, deliveredTo });
  expect(await engine.activityOf('Mine')).toMatchObject({ notNew });
  expect(engine.told.desk).toEqual(notNew ? [] : ['Mine']);
});
