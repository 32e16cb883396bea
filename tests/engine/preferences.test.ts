import { expect, test } from 'vitest';
import { at, Engine } from '../support/engine.ts';
import { filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { byA, starters } from '../support/starters.ts';

const ME = [{ name: '', address: 'me@work.example' }];
const BANK = 'no-reply@bank.example';

function mailOf(kind, from, wording, headers) {
  const { traits } = byA(kind, { wording: { cues: [], addressees: [], ...wording } }).headers;
  return { from, headers: { traits, ...headers } };
}
const circular = (headers) => mailOf('person', 'ada@x.example', {}, headers);
const question = (headers) =>
  mailOf('person', 'ada@x.example', { cues: ['asks'] }, { to: ME, ...headers });
const ofBank = (wording) => mailOf('automated', BANK, wording);

const start = (options) => Engine.start({ rules: starters(), startAt: at(10, 5), ...options });
const told = (engine) => engine.desk.told.map(({ subjects, rules }) => `${subjects} (${rules})`);
const waiting = async (engine) =>
  (await engine.list('notifications.list')).map(
    ({ mail, rule: name }) => `${mail.subject} (${name})`,
  );

test('promote brings the sender’s waiting mail at once, and only once', async () => {
  const engine = await start();
  const id = await engine.receive('One', circular());
  await engine.receive('Two', circular());
  await engine.receive('Of another', mailOf('person', 'bo@x.example'));
  expect(await engine.act(id, 'promote')).toEqual({ isWaiting: false });
  await engine.wait(MINUTE);
  await engine.receive('Three', circular());
  await engine.wait(2 * HOUR);
  expect(told(engine)).toEqual([
    'One (needsMe)',
    'Two (needsMe)',
    'Three (needsMe)',
    'Of another (people)',
  ]);
  const [decision] = (await engine.activityOf('One')).decisions;
  expect(decision).toMatchObject({ attention: { reasons: ['promote'] }, fate: { kind: 'shown' } });
});

test('demote moves held mail to its digest, and undo moves it back', async () => {
  const engine = await start({ settings: { quietHours: '10:00-12:00' } });
  const id = await engine.receive('Well?', question());
  await engine.act(id, 'demote');
  expect(await waiting(engine)).toEqual(['Well? (people)']);
  await engine.act(id, 'undo');
  expect(await waiting(engine)).toEqual(['Well? (needsMe)']);
  expect(await engine.list('preferences.list')).toEqual([]);
  await engine.wait(4 * HOUR);
  expect(told(engine)).toEqual(['Well? (needsMe)']);
});

test('a machine is corrected for one sort of its mail', async () => {
  const engine = await start();
  await engine.act(await engine.receive('Low balance on account 4471', ofBank()), 'promote');
  await engine.act(
    await engine.receive('New sign-in from Oslo', ofBank({ alert: 'signIn' })),
    'demote',
  );
  await engine.wait(MINUTE);
  await engine.receive('Low balance on account 9902', ofBank());
  await engine.receive('Your statement is ready', ofBank());
  await engine.receive('Sign-in from a new device', ofBank({ alert: 'signIn' }));
  await engine.receive('Did you make this payment?', ofBank({ alert: 'fraud' }));
  expect(told(engine).slice(2)).toEqual([
    'Low balance on account 9902 (alerts)',
    'Did you make this payment? (alerts)',
  ]);
  expect(await waiting(engine)).toEqual([
    'Your statement is ready (rest)',
    'Sign-in from a new device (rest)',
  ]);
});

test('after demote, codes, sign-in links and followed threads still come', async () => {
  const engine = await start();
  const id = await engine.receive('Plan', circular());
  await engine.act(id, 'follow');
  await engine.act(id, 'demote');
  await engine.act(await engine.receive('Sign in', ofBank({ hasSignInLink: true })), 'demote');
  await engine.wait(MINUTE);
  await engine.receive('Re: Plan', circular({ references: ['Plan@x'] }));
  await engine.receive('Sign in again', ofBank({ hasSignInLink: true }));
  await engine.receive('Your code is 482913', {
    from: BANK,
    ...byA('automated', { hasCode: true }),
  });
  await engine.receive('Another thing?', question());
  expect(told(engine).slice(2)).toEqual([
    'Re: Plan (needsMe)',
    'Sign in again (codes)',
    'Your code is 482913 (codes)',
  ]);
  expect(await waiting(engine)).toEqual(['Another thing? (people)']);
});

test('a followed thread outlives its mail, and takes in machines', async () => {
  const engine = await start();
  await engine.act(await engine.receive('Plan', circular()), 'follow');
  await engine.waitUntil(at(10 + 9 * 24));
  await engine.receive('Re: Plan', mailOf('automated', BANK, {}, { references: ['Plan@x'] }));
  expect(told(engine)).toEqual(['Plan (needsMe)', 'Re: Plan (needsMe)']);
});

test('a VIP and a sign-in link pass quiet hours, and an alert does not', async () => {
  const engine = await start({ settings: { quietHours: '10:00-12:00' } });
  await engine.call('vips.add', { addresses: ['Ada@x.example'] });
  await engine.receive('Hello', circular());
  await engine.receive('Sign in', ofBank({ hasSignInLink: true }));
  await engine.receive('Blocked', ofBank({ alert: 'fraud' }));
  await engine.receive('Forged', circular({ isForged: true }));
  expect(told(engine)).toEqual(['Hello (vips)', 'Sign in (codes)']);
});

test('the later of two contrary wishes holds, and undo brings the earlier back', async () => {
  const engine = await start();
  const kinds = async () => (await engine.list('preferences.list')).map(({ kind }) => kind);
  const id = await engine.receive('Hello', circular());
  await engine.act(id, 'vip');
  await engine.act(id, 'demote');
  await engine.act(id, 'demote');
  expect(await kinds()).toEqual(['demote']);
  await engine.act(id, 'undo');
  expect(await kinds()).toEqual(['vip']);
  await engine.act(id, 'demote');
  await engine.call('preferences.remove', (await engine.list('preferences.list'))[0]);
  expect(await kinds()).toEqual([]);
});

test('forged mail cannot get its supposed sender corrected', async () => {
  const engine = await start();
  const id = await engine.receive(
    'Blocked',
    mailOf('automated', BANK, { alert: 'fraud' }, { isForged: true }),
  );
  await expect(engine.act(id, 'demote')).rejects.toThrow('may not be from no-reply@bank.example');
});

test('the answer says when the rules go against a correction', async () => {
  const own = rule('Ada', { filters: [filter('from', 'contains', 'ada')], stop: true });
  const engine = await start({ rules: [own] });
  expect(await engine.act(await engine.receive('A', circular()), 'demote')).toMatchObject({
    isOverruled: true,
  });
  expect(await engine.act(await engine.receive('B', ofBank()), 'promote')).toMatchObject({
    isOverruled: true,
  });
});

test('a backup takes all four to another computer, once, and its restore can be undone', async () => {
  const [engine, other] = [await start(), await start()];
  await engine.act(await engine.receive('Plan', circular()), 'follow');
  await engine.act(await engine.receive('Well?', question()), 'demote');
  await engine.act(await engine.receive('Low balance', ofBank()), 'promote');
  await engine.act(await engine.receive('Hi', mailOf('person', 'bo@x.example')), 'vip');
  const { text } = await engine.call('backup.write');
  const { preferences, revisionId } = await other.call('backup.restore', { text, undoable: true });
  expect([preferences, (await other.call('backup.restore', { text })).preferences]).toEqual([4, 0]);
  expect(await other.list('preferences.list')).toEqual(await engine.list('preferences.list'));
  await other.receive('Re: Plan', circular({ references: ['Plan@x'] }));
  await other.receive('Low balance again', ofBank());
  expect(told(other)).toEqual(['Re: Plan (needsMe)', 'Low balance again (alerts)']);
  await other.call('revisions.revert', { id: revisionId });
  expect(await other.list('preferences.list')).toEqual([]);
});

test('a notification offers the correction that fits it', async () => {
  const engine = await start({ settings: { buttons: 'read,demote' } });
  await engine.receive('Well?', question());
  await engine.receive('Notes', circular());
  await engine.receive('A', ofBank());
  await engine.receive('B', ofBank());
  await engine.wait(4 * HOUR);
  expect(engine.desk.told.map(({ actions }) => actions[1])).toEqual([
    'demote',
    'promote',
    'archive',
  ]);
});

test('putting off a receipt or one alert silences no graver mail of that sender', async () => {
  const engine = await start();
  await engine.act(await engine.receive('Your card payment receipt', ofBank()), 'demote');
  await engine.act(await engine.receive('Payee added', ofBank({ alert: 'security' })), 'demote');
  await engine.receive('Your card payment was declined', ofBank({ alert: 'payment' }));
  await engine.receive('Password changed', ofBank({ alert: 'security' }));
  await engine.receive('Payee added: Bo', ofBank({ alert: 'security' }));
  expect(told(engine).slice(1)).toEqual([
    'Your card payment was declined (alerts)',
    'Password changed (alerts)',
  ]);
});

test('a VIP from the first run gets their waiting mail too, and a later edit of a rule changes no past', async () => {
  const engine = await start();
  await engine.receive('Notes', circular());
  await engine.call('vips.add', { addresses: ['ada@x.example'] });
  expect(told(engine)).toEqual(['Notes (vips)']);
  await engine.call('rules.delete', (await engine.list('rules.list'))[0]);
  expect(await engine.activityOf('Notes')).toMatchObject({ isAtOnce: true });
});

test('the first run’s rules stand around the user’s own, whichever came first', async () => {
  const own = rule('Mine', { filters: [filter('from', 'is', BANK)], stop: true });
  for (const [first, second] of [
    [[own], starters()],
    [starters(), [own]],
  ]) {
    const engine = await start({ rules: first });
    await engine.call('rules.import', { text: JSON.stringify(second) });
    expect(`${(await engine.list('rules.list')).map(({ name }) => name)}`).toBe(
      'vips,codes,Mine,alerts,needsMe,people,newsletters,rest',
    );
  }
});

test.each([
  ['sends to a phone', { alsoSend: [{ to: 'phone' }] }],
  ['is urgent', { urgent: true }],
])('the first run’s rules take no mail from an own rule that %s', async (_, more) => {
  const from = (name, fields) =>
    rule(name, { filters: [filter('from', 'contains', name)], stop: true, ...fields });
  const engine = await start({ rules: [from('Boss', more), from('Work')] });
  await engine.call('rules.import', { text: JSON.stringify(starters()) });
  const names = (await engine.list('rules.list')).map(({ name }) => name);
  expect(names.slice(0, 5)).toEqual(['Boss', 'vips', 'codes', 'Work', 'alerts']);
});

const PHONE = { alsoSend: [{ to: 'phone' }] };
const ofAda = { filters: [filter('from', 'is', 'ada@x.example')] };

test.each([
  ['sends to a phone', { ...ofAda, ...PHONE, breaksThrough: true }, [true]],
  ['is urgent', { ...ofAda, urgent: true }, [true]],
  [
    'sends on what needs the user',
    { filters: [filter('kind', 'is', 'needsMe')], ...PHONE },
    [false],
  ],
  ['is for someone else', { filters: [filter('from', 'is', BANK)], ...PHONE }, []],
  ['does no more', ofAda, []],
])('a new VIP, beside a rule that %s', async (_, fields, haveMends) => {
  const engine = await start();
  await engine.call('rules.import', {
    text: JSON.stringify(rule('Mine', { ...fields, stop: true })),
  });
  const losses = async () =>
    (await engine.call('rules.warnings')).filter(({ kind }) => kind === 'losesVips');
  const id = await engine.receive('Call me', question());
  expect(await losses()).toEqual([]);

  expect((await engine.act(id, 'vip')).bypassed).toBe(haveMends.length > 0 ? 'Mine' : undefined);
  expect((await losses()).map(({ mend }) => mend !== undefined)).toEqual(haveMends);
});
