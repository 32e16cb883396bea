import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { at, Engine, HOME } from '../support/engine.ts';
import { filter, HOUR, MINUTE, rule, SECOND } from '../support/rules.ts';
import { toPhone } from '../support/webhook.ts';

const ofKind = (kind) => ({ filters: [filter('kind', 'is', kind)] });
const inText = (word) => ({ filters: [filter('body', 'contains', word)] });
const rulesTold = ({ desk }) => desk.told.map(({ rules }) => rules.join());
const traits = {
  authorship: { kind: 'automated', sign: 'sender' },
  hasCode: false,
  deliveredTo: [],
};

/** A mail that waits for Sent, and a way to have that read. */
async function waitingForSent(rules) {
  const engine = await Engine.start({ rules: [rule('Known', ofKind('known')), ...rules] });
  const id = await engine.receive('Waiting', { headers: { traits } });
  expect((await engine.activityOf('Waiting')).undecidedRules).toContain('Known');
  async function readSent() {
    engine.core.sentChecks.isReadSince = () => true;
    engine.core.onSentRead();
    await engine.wait(MINUTE);
  }
  return { engine, id, readSent };
}

const rest = rule('Rest', { fallback: true });

test('a rule that is added while a mail waits for Sent tells of it', async () => {
  const { engine, readSent } = await waitingForSent([rest]);
  await engine.wait(5 * SECOND);
  await engine.call('rules.create', {
    rule: rule('Ada', { filters: [filter('from', 'contains', 'ada')] }),
  });
  await readSent();
  expect(rulesTold(engine)).toEqual(['Ada']);
});

test('a rule that matches a sender who is corrected meanwhile tells of it', async () => {
  const { engine, readSent } = await waitingForSent([rule('People', ofKind('person')), rest]);
  await engine.wait(5 * SECOND);
  await engine.call('senders.setKind', { address: 'ada@x.example', kind: 'person' });
  await readSent();
  expect(rulesTold(engine)).toEqual(['People']);
});

test('a rule that went ahead is not asked again', async () => {
  const { engine, readSent } = await waitingForSent([rule('All', toPhone()), rest]);
  await engine.wait(5 * SECOND);
  await readSent();
  expect(engine.told).toEqual({ desk: ['Waiting'], phone: ['Waiting'] });
});

test('mail that an edit lets go of is told by a later rule that a fallback gives way to', async () => {
  const daily = (time) => ({ notificationSchedule: { type: 'at', time } });
  const engine = await Engine.start({ rules: [rule('News', daily('12:00')), rest] });
  await engine.receive('Sale');
  await engine.call('rules.create', { rule: rule('Shops', daily('13:00')) });
  const [news] = await engine.list('rules.list');
  const filters = [filter('subject', 'is', 'Sale', 'exclude')];
  await engine.call('rules.update', { rule: { ...news, filters }, dropExcluded: true });
  await engine.waitUntil(at(14));
  expect(rulesTold(engine)).toEqual(['Shops']);
});

async function withLateText(late) {
  const engine = await Engine.start({
    rules: [rule('First'), rule('Late', { ...inText('jam'), ...late })],
  });
  const id = await engine.receive('Slow');
  await engine.wait(MINUTE);
  const { headers } = engine.core.mail.reader.find(id);
  engine.core.mail.context.ingest.offerAgain(id, { headers, text: { plain: 'jam', html: '' } });
  engine.core.changed();
  await engine.wait(MINUTE);
  return engine;
}

test('a rule that decides late adds no second notification, but sends to its phone', async () => {
  const engine = await withLateText(toPhone());
  expect(engine.told).toEqual({ desk: ['Slow'], phone: ['Slow'] });
});

test('an urgent rule that decides late takes the place of the first notification', async () => {
  const engine = await withLateText({ urgent: true });
  expect(rulesTold(engine)).toEqual(['First', 'Late']);
  expect(engine.desk.withdrawn).toEqual([engine.desk.told[0].id]);
});

test('a mail that stays undecided notifies once after 15 minutes, under the rule that is due first', async () => {
  const hourly = { notificationSchedule: { type: 'every', time: HOUR } };
  const engine = await Engine.start({
    rules: [rule('Hourly', { ...inText('tea'), ...hourly }), rule('Now', inText('jam'))],
    startAt: at(10, 1),
  });
  await engine.receive('Slow');
  await engine.waitUntil(at(12));
  expect(engine.desk.told).toMatchObject([
    { rules: ['Now'], at: at(10, 16), mails: [{ unreadable: true }] },
  ]);
});

test('a mail on which judging fails is told at once as unreadable, and its text is not stored', async () => {
  const elsewhere = rule('Elsewhere', { accounts: [HOME] });
  const engine = await Engine.start({ rules: [elsewhere, rule('Jam', inText('jam'))] });
  await engine.wait(MINUTE);
  engine.core.rules.assess = () => {
    throw new Error('A bug');
  };
  await engine.receive('Faulty', { text: { plain: 'Quince marmalade', html: '' } });
  expect(engine.desk.told).toMatchObject([
    { subjects: ['Faulty'], rules: ['Jam'], message: expect.stringContaining('unreadable') },
  ]);
  const stored = readdirSync(engine.folder).filter((name) => name.startsWith('rulie.db'));
  const bytes = Buffer.concat(stored.map((name) => readFileSync(join(engine.folder, name))));
  expect([bytes.includes('Faulty'), bytes.includes('Quince')]).toEqual([true, false]);
});

test('while not even that works, a notice and the status say so, and the mail is told afterwards', async () => {
  const engine = await Engine.start();
  const { database } = engine.core.store;
  await engine.wait(MINUTE);
  database.run(
    "CREATE TRIGGER fail BEFORE INSERT ON decisions BEGIN SELECT raise(ABORT, 'A bug'); END",
  );
  await engine.receive('Faulty');
  await engine.wait(HOUR);
  expect(engine.desk.told).toMatchObject([{ title: 'Rulie cannot tell you of mail' }]);
  expect((await engine.call('status')).problem.message).toContain('A bug');
  database.run('DROP TRIGGER fail');
  await engine.wait(MINUTE);
  expect([engine.told.desk, engine.desk.withdrawn]).toEqual([
    ['', 'Faulty'],
    [engine.desk.told[0].id],
  ]);
  expect((await engine.call('status')).problem).toBe(null);
});

test('a code that comes late takes the place of the notification that lacked it', async () => {
  const engine = await Engine.start({ rules: [rule('Codes', ofKind('code')), rest] });
  const id = await engine.receive('Sign in', {
    headers: { traits: { ...traits, hasCode: undefined } },
  });
  await engine.wait(MINUTE);
  const headers = {
    ...engine.core.mail.reader.find(id).headers,
    traits: { ...traits, hasCode: true },
  };
  const text = { plain: 'Your sign-in code is 482913.', html: '' };
  engine.core.mail.context.ingest.offerAgain(id, { headers, text });
  engine.core.changed();
  await engine.wait(MINUTE);
  expect(rulesTold(engine)).toEqual(['Rest', 'Codes']);
  expect([engine.desk.told[1].title, engine.desk.withdrawn]).toEqual([
    expect.stringContaining('482913'),
    [engine.desk.told[0].id],
  ]);
});
