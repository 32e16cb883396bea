import { expect, test } from 'vitest';
import { refuse, SIGN_IN } from '../support/relay.ts';
import { MINUTE } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const quickChecks = { mailCheckSeconds: 5 };
const refuseSignIn = (text) => refuse(SIGN_IN, `NO ${text}`);

test.each([
  ['a reset', ({ relay }) => relay.cut()],
  [
    'a BYE on a link that stays open',
    ({ relay }) => [...relay.links][0].say('* BYE Going down\r\n'),
  ],
  [
    'a line of noise and then silence',
    ({ relay }) => [[...relay.links][0].say('\0\x7f* ((\r\n'), relay.silence()],
    quickChecks,
  ],
  ['a link that goes silent', ({ relay }) => relay.silence(), quickChecks],
  ['a server restart', () => scenes.dovecot.halt().then(() => scenes.dovecot.resume())],
])('mail gets through once after %s', async (_name, strike, settings) => {
  const scene = await scenes.watching({ settings });
  const { mailbox, host, relay } = scene;
  await mailbox.deliver({ subject: 'Before' });
  await host.untilShown('Before');
  await until(() => relay.idlers === 1);
  await strike(scene);
  mailbox.drop({ subject: 'After' });
  await host.untilShown('After');
  expect(await host.settle()).toEqual(['Before', 'After']);
  expect(host.notices).toEqual([]);
});

test('a stalled IDLE is overtaken by the safety check, which also renews it', async () => {
  const hooks = { onReply: (line, link) => (link.isIdling && line.startsWith('*') ? '' : line) };
  const { mailbox, host, relay } = await scenes.watching({ hooks, settings: quickChecks });
  await mailbox.deliver({ subject: 'Unannounced' });
  await host.untilShown('Unannounced');
  await until(() => relay.count(/ IDLE$/) >= 2);
  expect(relay.count(/AUTHENTICATE/)).toBe(2);
});

test('after sleep the dead link is replaced without waiting for a check', async () => {
  const { mailbox, host, relay, rulie } = await scenes.watching({
    before: ({ rulie }) => rulie.setClock({}),
  });
  relay.silence();
  await mailbox.deliver({ subject: 'While asleep' });
  rulie.setClock({ offset: 10 * MINUTE });
  await host.untilShown('While asleep');
});

test.each([
  '[UNAVAILABLE] Backend down',
  '[LIMIT] Slow down',
  '[ALERT] Too many simultaneous connections. (Failure)',
  'User is authenticated but not connected.',
])('the refusal "%s" is retried without a word', async (text) => {
  const { mailbox, host, relay } = await scenes.watching();
  relay.onCommand = refuseSignIn(text);
  relay.cut();
  await until(async () => (await host.untilState('retrying')).problem.code === 'SERVER_BUSY');
  relay.onCommand = undefined;
  await mailbox.deliver({ subject: 'Later' });
  await host.untilShown('Later');
  expect(host.notices).toEqual([]);
});

test('a server that echoes the password does not get it into a reply', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  relay.onCommand = refuseSignIn(`Bad password ${mailbox.password}`);
  relay.cut();
  await until(async () =>
    (await host.untilState('retrying')).problem.message.includes('Bad password …'),
  );
  expect(JSON.stringify(host.messages)).not.toContain(mailbox.password);
});

test('an account that stays unreachable is reported once, and holds up no other', async () => {
  const { mailbox, host, relay } = await scenes.watching({ settings: quickChecks });
  const other = await scenes.mailbox();
  await host.call('accounts.create', other.account());
  relay.isRefusing = true;
  relay.cut();
  const { lastCheckedAt } = await host.untilState('retrying');
  expect(lastCheckedAt).toBeLessThan(Date.now());
  await other.deliver({ subject: 'Other account' });
  await host.untilShown('Other account');

  await until(() => host.notices.length > 0, 3 * MINUTE);
  expect(host.notices).toMatchObject([{ title: `Rulie cannot reach ${mailbox.user}` }]);
  relay.isRefusing = false;
  await host.call('mail.check');
  await host.untilState('watching');
  await until(() => host.withdrawn.includes(host.notices[0].id));
});

test('a folder that is gone holds up no other, and is taken up again when it returns', async () => {
  const { mailbox, host } = await scenes.watching({
    folders: ['INBOX', 'Gone', 'Fine'],
    settings: quickChecks,
  });
  await (await mailbox.imap()).mailboxDelete('Gone');
  await mailbox.deliver({ subject: 'Fine' }, { folder: 'Fine' });
  await host.untilShown('Fine');
  await until(
    async () => (await host.untilState('watching')).problem?.code === 'FOLDER_UNAVAILABLE',
  );

  await mailbox.createFolders('Gone');
  await mailbox.deliver({ subject: 'Back' }, { folder: 'Gone' });
  await host.untilShown('Back');
  await until(async () => (await host.untilState('watching')).problem === null);
});

test('a server that allows one connection has all folders watched on it', async () => {
  const { mailbox, host, relay } = await scenes.watching({
    folders: ['INBOX', 'Work'],
    settings: quickChecks,
  });
  const refuseSecond = refuseSignIn('[LIMIT] Too many connections');
  relay.onCommand = (line, link) => (relay.links.size > 1 ? refuseSecond(line, link) : line);
  relay.cut();
  await mailbox.deliver({ subject: 'Work' }, { folder: 'Work' });
  await mailbox.deliver({ subject: 'Inbox' });
  await host.untilShown('Work');
  await host.untilShown('Inbox');
  expect(await host.untilState('watching')).toMatchObject({ problem: null });
});
