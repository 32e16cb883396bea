import { expect, test } from 'vitest';
import { formatClockTime } from '../../native-host/words/clock-time.ts';
import { Desktop } from '../support/desktop.ts';
import { refuse } from '../support/relay.ts';
import { DAY, digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const CODES = rule('Codes', { filters: [filter('kind', 'is', 'code')] });
const CODE = {
  from: 'Your Bank <no-reply@bank.example>',
  subject: 'Sign in',
  body: 'Your code is 482 913.',
};
const TEXT = /BODY\.PEEK\[1\]/;

test('a code stands beside the address, is never stored, and is offered for 15 minutes', async () => {
  const { mailbox, host, rulie, relay } = await scenes.watching({
    rules: [CODES],
    before: withClock,
  });
  await mailbox.deliver({ subject: 'Lunch', headers: { 'User-Agent': 'Mutt' } });
  await mailbox.deliver({
    subject: 'One-time offer',
    headers: { 'List-Unsubscribe': '<mailto:u@x>' },
    body: 'A long newsletter.\r\n'.repeat(2000),
  });
  await host.settle();
  expect(relay.count(TEXT)).toBe(0);
  await mailbox.deliver(CODE);
  const shown = await host.untilShown('Sign in');
  expect(shown).toMatchObject({
    title: '482913 · no-reply@bank.example',
    canCopyCode: true,
    actions: ['read', 'archive', 'snooze'],
  });
  const ids = [shown.mails[0].id];
  expect(await host.call('mail.glance', { ids })).toMatchObject([{ code: { value: '482913' } }]);
  expect(`${rulie.storedBytes()}`).not.toMatch(/482 ?913/);

  await rulie.sleepFor(15 * MINUTE);
  await until(() => host.standing.length === 0);
  expect(await host.call('mail.glance', { ids })).toMatchObject([{ code: null }]);
  await expect(host.call('notifications.code', { id: shown.id })).rejects.toThrow(
    'no longer offered',
  );
  expect(await host.subjects()).toEqual(['Sign in']);
});

test('hideSubjects hides a code, which can still be copied after a restart', async () => {
  const settings = { hideSubjects: true, showGist: true };
  const { mailbox, host, rulie } = await scenes.watching({ rules: [CODES], settings });
  await mailbox.deliver(CODE);
  const shown = await host.untilShown('Sign in');
  expect(JSON.stringify(shown)).not.toMatch(/482 ?913/);
  await host.untilPending();
  await host.kill();
  const next = await rulie.host();
  await next.untilState('watching');
  expect(await next.call('notifications.code', { id: shown.id })).toEqual({ code: '482913' });
});

test('a code waits for no summary and no morning, but for a pause', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [CODES, rule('Rest', { fallback: true })],
  });
  for (let index = 0; index < 8; index += 1) {
    mailbox.drop(index === 6 ? CODE : { subject: `Burst ${index}` });
  }
  await until(async () => (await host.settle()).length === 8);
  const place = host.shown.findIndex(({ canCopyCode }) => canCopyCode);
  expect(host.shown[place]).toMatchObject({ kind: 'mail' });
  expect(place).toBeLessThan(host.shown.findIndex(({ kind }) => kind === 'summary'));

  const quietHours = [-HOUR, HOUR]
    .map((time) => formatClockTime((Date.now() + time) % DAY))
    .join('-');
  await host.call('settings.set', { quietHours });
  await mailbox.deliver({ subject: 'Held' });
  await mailbox.deliver({ ...CODE, subject: 'At night' });
  await host.untilShown('At night');
  await host.call('pause.set', { until: Date.now() + HOUR });
  await mailbox.deliver({ ...CODE, subject: 'Paused' });
  await host.untilPending('Held', 'Paused');
  expect(await host.subjects()).toHaveLength(9);
});

test('watch prints neither a code nor a gist, while the desktop shows them and offers Copy', async () => {
  const desktop = await Desktop.start();
  await desktop.startDisplay();
  const rules = [CODES, rule('Rest', { fallback: true })];
  const { mailbox, rulie } = await scenes.watching({
    rules,
    settings: { showGist: true },
    presents: false,
    env: desktop.env,
  });
  const watch = await rulie.watch();
  await mailbox.deliver(CODE);
  await mailbox.deliver({ subject: 'Plans', body: 'Bring marmalade.\n> old words' });
  await until(() => watch.lines().length === 2);
  expect(desktop.notifications).toMatchObject([
    { title: '482913 · no-reply@bank.example' },
    { body: 'Plans\nBring marmalade.' },
  ]);
  expect(`${watch.stdout}${watch.stderr}${rulie.storedBytes()}`).not.toMatch(/482 ?913|marmalade/);
  const [shown] = desktop.notifications;
  expect(shown.actions).toContain('Copy code');
  expect(await desktop.clipboard()).toBe('');
  desktop.click(shown, 'copy');
  await until(async () => (await desktop.clipboard()) === '482913');
});

const REST = { ...digestIn(HOUR), fallback: true };

test('a code whose text comes late is shown then, and leaves the digest', async () => {
  const { mailbox, host, rulie, relay } = await scenes.watching({
    rules: [CODES, REST],
    before: withClock,
  });
  relay.onCommand = refuse(TEXT, 'NO [UNAVAILABLE] Later');
  await mailbox.deliver({ ...CODE, subject: 'Receipt', body: 'Thank you.' });
  await mailbox.deliver(CODE);
  await until(async () => (await host.list('activity.list')).length === 2);
  await rulie.sleepFor(MINUTE);
  await host.untilPending('Receipt', 'Sign in');
  relay.onCommand = undefined;
  await host.call('mail.check');
  expect(await host.untilShown('Sign in')).toMatchObject({ rules: ['Codes'], canCopyCode: true });
  expect([await host.settle(), await host.pending()]).toEqual([['Sign in'], ['Receipt']]);
  await until(() => rulie.query('SELECT 1 FROM undecided').length === 0);
});

test.each([
  ['its subject speaks of', 'Your verification code', 0],
  ['is the newest', 'Hello again', 25],
])('a code that %s waits for the text of no pile of receipts', async (_, subject, place) => {
  const { mailbox, host, rulie, relay } = await scenes.watching({ rules: [CODES, REST] });
  await host.kill();
  const receipt = { ...CODE, subject: 'Receipt', body: 'Thank you for your order.\n'.repeat(2000) };
  for (const mail of Array(25)
    .fill(receipt)
    .toSpliced(place, 0, { ...CODE, subject })) {
    await mailbox.deliver(mail);
  }
  const asked = [];
  relay.onCommand = (line) => (TEXT.test(line) && asked.push(line) > 1 ? '' : undefined);
  const next = await rulie.host();
  expect((await next.untilShown(subject)).title).toContain('482913');
  expect(asked[0]).toContain(`UID FETCH ${place + 1} `);
});
