import { expect, test } from 'vitest';
import { HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { toPhone, Webhook, withDestination } from '../support/webhook.ts';

const scenes = useDovecot();

async function sending(flags = [], more = {}) {
  const webhook = await Webhook.start();
  const before = withDestination(webhook, 'webhook', ...flags);
  const scene = await scenes.watching({ before, rules: [rule('All', toPhone())], ...more });
  const titles = () => webhook.taken.map(({ title }) => title);
  const untilTaken = (count) => until(() => webhook.taken.length >= count && webhook.taken);
  return { ...scene, webhook, titles, untilTaken };
}

/** Takes the server away, and ends the minutes for which its notice waits. */
async function loseServer({ relay, host, rulie }) {
  relay.isRefusing = true;
  relay.cut();
  await until(() => rulie.query('SELECT 1 FROM messages WHERE account_id NOT NULL').length > 0);
  rulie.change('UPDATE messages SET next_attempt_at = 1');
  await host.call('reload');
}

function restoreServer({ relay, host }) {
  relay.isRefusing = false;
  return host.call('mail.check');
}

test('a webhook hears once of a server that stays down, also across a restart, and then of its return', async () => {
  const scene = await sending([], { presents: false });
  const { mailbox, relay, rulie, titles, untilTaken } = scene;
  await loseServer(scene);
  const [notice] = await untilTaken(1);
  expect(notice).toMatchObject({ kind: 'notice', title: `Rulie cannot reach ${mailbox.user}` });
  expect(JSON.stringify(notice)).not.toContain('127.0.0.1');

  await until(() => rulie.query("SELECT 1 FROM messages WHERE state = 'sent'").length > 0);
  await scene.host.kill();
  const host = await rulie.host({ presents: false });
  await host.untilState('retrying');
  await rulie.sleepFor(25 * HOUR);
  await restoreServer({ relay, host });
  await untilTaken(2);
  await loseServer({ ...scene, host });
  const taken = await untilTaken(3);
  expect(titles()).toEqual([notice.title, `Rulie is watching ${mailbox.user} again`, notice.title]);
  expect(new Set(taken.map(({ id }) => id)).size).toBe(3);
});

test.each(['sender', 'rule'])('with --share %s, a notice names no account', async (share) => {
  const scene = await sending(['--share', share]);
  await loseServer(scene);
  await scene.untilTaken(1);
  await restoreServer(scene);
  expect(JSON.stringify(await scene.untilTaken(2))).not.toMatch(/example|127\.0/);
  expect(scene.titles()).toEqual([
    'Rulie cannot reach a mail account',
    'Rulie is watching a mail account again',
  ]);
});

test('a short outage, and the test for the desk, reach no destination', async () => {
  const { relay, host, mailbox, webhook } = await sending();
  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  await restoreServer({ relay, host });
  await host.call('notifications.test');
  await mailbox.deliver({ subject: 'After' });
  await webhook.untilTaken('After');
  expect(webhook.taken.map(({ kind }) => kind)).toEqual(['mail']);
});

test('removing a dead account withdraws its notice, and claims no recovery', async () => {
  const scene = await sending();
  const { host, rulie, titles, untilTaken } = scene;
  await loseServer(scene);
  await untilTaken(1);
  const [{ id }] = await until(() => host.notices.length > 0 && host.notices);
  await host.call('accounts.delete', (await host.list('accounts.list'))[0]);
  await until(() => host.withdrawn.includes(id));
  await until(() => rulie.query("SELECT 1 FROM messages WHERE state != 'closed'").length === 0);
  expect(titles()).toHaveLength(1);
});

test('doctor fails where no engine runs and a rule sends to a destination', async () => {
  const { host, rulie } = await sending();
  expect(await rulie.run(['doctor'])).toMatchObject({ code: 0 });
  await host.kill();
  expect(await rulie.run(['doctor'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('FAIL  Rulie is not running'),
  });
});

async function guarding(answer = () => 200) {
  const server = Object.assign(await Webhook.start(), { answer });
  const before = withDestination(server, 'ntfy', '--watchdog', '1h');
  const renewals = () => server.requests.filter(({ json }) => json.delay).map(({ json }) => json);
  return { ...(await scenes.watching({ before })), server, renewals };
}

test('the watchdog is renewed only while an account is watched', async () => {
  const scene = await guarding();
  const { host, rulie, relay, server, renewals } = scene;
  await until(() => renewals().length === 1);
  expect(renewals()[0].delay).toBe('5400s');
  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  await rulie.sleepFor(HOUR);
  await loseServer(scene);
  await until(() => server.taken.some(({ title }) => title?.includes('cannot reach')));
  expect(renewals()).toHaveLength(1);
  await restoreServer(scene);
  await until(() => renewals().length === 2);
  expect(renewals()[1].sequence_id).toBe(renewals()[0].sequence_id);
});

test('an ntfy that cannot replace a message gets no watchdog, and the user is told', async () => {
  const { host, rulie, renewals } = await guarding(({ method }) =>
    method === 'DELETE' ? 404 : 200,
  );
  await until(() => host.notices.length > 0);
  expect(host.notices).toMatchObject([{ title: 'The watchdog is not on guard' }]);
  expect(renewals()).toEqual([]);
  expect(await rulie.run(['doctor'])).toMatchObject({ code: 1 });
});

test.each([
  ['ntfy', '30s', 'a minute or more'],
  ['ntfy', '3d', 'two days or less'],
  ['ntfy', 'soon', 'not a length of time'],
  ['webhook', '1h', 'rulie doctor'],
])('--type %s --watchdog %s is refused', async (type, length, words) => {
  const rulie = new Rulie();
  const adding = ['destinations', 'add', 'x', '--type', type, '--url-stdin', '--watchdog', length];
  expect(await rulie.refusal(adding, 'https://ntfy.example/topic\n')).toContain(words);
  expect(await rulie.json(['destinations', 'list'])).toEqual([]);
});

test('a notice that could not be sent offline is dropped when waking brings the account back', async () => {
  const scene = await sending();
  const { webhook, host, rulie, relay, mailbox } = scene;
  webhook.down();
  await loseServer(scene);
  const isTried = () =>
    rulie.query("SELECT 1 FROM messages WHERE channel != 'desk' AND last_error NOT NULL").length >
    0;
  await until(() => host.notices.length > 0 && isTried());
  await rulie.sleepFor(HOUR);
  await webhook.up();
  await restoreServer({ relay, host });
  await mailbox.deliver({ subject: 'After' });
  await webhook.untilTaken('After');
  expect(webhook.taken.map(({ kind }) => kind)).toEqual(['mail']);
});
