import { expect, test } from 'vitest';
import { filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import {
  fatesOf,
  toPhone,
  untilFailing,
  untilFates,
  Webhook,
  withDestination,
} from '../support/webhook.ts';

const scenes = useDovecot();
const idsOf = ({ requests }) => requests.map(({ headers }) => headers['webhook-id']);

async function sending(answer, rules = [rule('All', toPhone())]) {
  const webhook = Object.assign(await Webhook.start(), { answer });
  return { webhook, ...(await scenes.watching({ before: withDestination(webhook), rules })) };
}

/** A sleep ends the back-off. */
async function failAgain({ rulie, webhook }, times) {
  const failures = () =>
    JSON.parse(rulie.query('SELECT trouble FROM destinations')[0].trouble).failures;
  for (let count = 0; count < times; count++) {
    const before = webhook.requests.length;
    await rulie.sleepFor(MINUTE);
    await until(() => failures() > before);
  }
}

test('an outage with a kill in it loses nothing, doubles nothing, and folds its backlog', async () => {
  const { webhook, mailbox, host, rulie } = await sending(() => 503);
  await mailbox.deliver({ subject: 'First' });
  await untilFailing(host);
  const later = ['A', 'B', 'C', 'D', 'E'];
  for (const subject of later) {
    await mailbox.deliver({ subject });
  }
  const uid = await mailbox.deliver({ subject: 'Read meanwhile' });
  await host.settle();
  await host.kill();
  await mailbox.setRead(uid);

  webhook.answer = () => 200;
  const next = await rulie.host();
  await untilFates(next, 'E', 'sent');
  expect(webhook.subjects).toEqual(['First', ...later]);
  expect(webhook.taken.map(({ kind }) => kind)).toEqual(['mail', 'summary']);
  expect(new Set(idsOf(webhook)).size).toBe(2);
  expect(await next.list('destinations.list')).toMatchObject([{ state: 'ready', waiting: 0 }]);
});

test('a kill before the answer sends the same body again, under the same id', async () => {
  const { webhook, mailbox, host, rulie } = await sending(() => undefined);
  await mailbox.deliver({ subject: 'In flight' });
  await until(() => webhook.requests.length === 1);
  await host.kill();
  webhook.answer = () => 200;
  await untilFates(await rulie.host(), 'In flight', 'sent');
  expect(webhook.requests.map(({ body }) => body)).toEqual(Array(2).fill(webhook.requests[0].body));
  expect(idsOf(webhook)).toEqual(Array(2).fill(webhook.taken[0].id));
});

test('a refusal is tried again unasked, and not before its Retry-After', async () => {
  const { webhook, mailbox } = await sending(() => [429, { 'Retry-After': '7' }]);
  await mailbox.deliver({ subject: 'Patient' });
  await until(() => webhook.requests.length === 1);
  webhook.answer = () => 200;
  await webhook.untilTaken('Patient');
  const [refused, taken] = webhook.requests;
  expect(taken.at - refused.at).toBeGreaterThanOrEqual(7000);
  expect(taken.json.id).toBe(refused.json.id);
});

test('a long Retry-After outlives a restart and a sleep, and is reported', async () => {
  const retryAfter = new Date(Date.now() + HOUR).toUTCString();
  const { webhook, mailbox, host, rulie } = await sending(() => [
    429,
    { 'Retry-After': retryAfter },
  ]);
  await mailbox.deliver({ subject: 'One' });
  await until(() => host.notices.length === 1);
  await host.kill();
  webhook.answer = () => 200;
  const next = await rulie.host();
  await mailbox.deliver({ subject: 'Two' });
  await next.untilShown('Two');
  await rulie.sleepFor(50 * MINUTE);
  await next.call('mail.check');
  expect(webhook.requests).toHaveLength(1);
  await rulie.sleepFor(10 * MINUTE);
  await webhook.untilTaken('Two');
  expect(webhook.subjects).toEqual(['One', 'Two']);
});

test('one that keeps failing is reported once, and shows in status and doctor until it recovers', async () => {
  const scene = await sending((_, response) => void response.writeHead(500).end(scene.webhook.url));
  const { webhook, mailbox, host, rulie } = scene;
  await mailbox.deliver({ subject: 'Stuck' });
  await untilFailing(host);
  expect(host.notices).toEqual([]);
  await failAgain(scene, 6);
  expect(host.notices).toMatchObject([{ title: 'Rulie cannot send to phone' }]);
  expect(await host.call('notifications.open', host.notices[0])).toEqual({ route: '/settings' });

  const [status, doctor] = [await rulie.run(['status']), await rulie.run(['doctor'])];
  expect(status.stdout).toMatch(/1 mail waiting.*\n.*"phone" has a fault of its own \(HTTP 500\)/);
  expect(doctor).toMatchObject({ code: 1, stdout: expect.stringMatching(/FAIL.*"phone"/) });
  const said = JSON.stringify([status, doctor, host.messages]) + rulie.storedBytes();
  expect(said).not.toContain(webhook.path);

  webhook.answer = () => 200;
  await rulie.json(['destinations', 'test', 'phone']);
  await webhook.untilTaken('Stuck');
  await until(() => host.withdrawn.includes(host.notices[0].id));
  expect((await rulie.json(['status']))[0].destinations).toMatchObject([{ problem: null }]);
});

test('410 stops all sending, and nothing is lost by the time there is a new URL', async () => {
  const { webhook, mailbox, host, rulie } = await sending(() => 410);
  await mailbox.deliver({ subject: 'One' });
  await until(() => host.notices.length === 1);
  await mailbox.deliver({ subject: 'Two' });
  await host.untilShown('Two');
  await rulie.sleepFor(HOUR);

  const other = await Webhook.start();
  await rulie.json(['destinations', 'update', 'phone', '--url-stdin'], other.url);
  await other.untilTaken('Two');
  expect(other.subjects).toEqual(['One', 'Two']);
  expect(webhook.requests).toHaveLength(1);
});

test('a message that the server will not take holds up no other', async () => {
  const scene = await sending(({ body }) => (body.includes('Odd') ? 400 : 200));
  const { webhook, mailbox, host, rulie } = scene;
  await mailbox.deliver({ subject: 'Odd' });
  await untilFailing(host);
  await mailbox.deliver({ subject: 'Plain' });
  await webhook.untilTaken('Plain');
  await until(async () => {
    await rulie.sleepFor(30 * MINUTE);
    await host.call('mail.check');
    return `${await fatesOf(host, 'Odd')}` === 'refused';
  });
  expect(webhook.subjects).toEqual(['Plain']);
});

test('one that never answers delays neither the desk nor another destination, and times out', async () => {
  const both = { alsoSend: [{ to: 'phone' }, { to: 'other' }] };
  const { webhook, mailbox, host } = await sending(() => undefined, [rule('All', both)]);
  const other = await Webhook.start();
  await host.call('destinations.create', { name: 'other', type: 'webhook', url: other.url });
  await mailbox.deliver({ subject: 'One' });
  await until(() => webhook.requests.length === 1);
  await mailbox.deliver({ subject: 'Two' });
  await Promise.all([host.untilShown('Two'), other.untilTaken('Two')]);
  expect(webhook.requests).toHaveLength(1);
  expect((await untilFailing(host)).problem.message).toContain('did not answer within 10 seconds');
});

test('a redirect is not followed, and an endless reply is not read', async () => {
  const elsewhere = await Webhook.start();
  const { webhook, mailbox, host, rulie } = await sending(
    () => [307, { Location: elsewhere.url }],
    [rule('All', toPhone(0, { filters: [filter('subject', 'is', 'Moved')] }))],
  );
  await mailbox.deliver({ subject: 'Moved' });
  expect((await untilFailing(host)).problem.message).toContain('redirect');

  let isCut = false;
  webhook.answer = (_, response) => {
    const pour = () => response.write(Buffer.alloc(1 << 20));
    response.on('drain', pour).on('close', () => {
      isCut = true;
    });
    pour();
  };
  await rulie.sleepFor(MINUTE);
  await untilFates(host, 'Moved', 'sent');
  await until(() => isCut);
  expect(elsewhere.requests).toEqual([]);
});

test('a message on which the server always fails is overtaken, and then holds up no other', async () => {
  const scene = await sending(({ body }) => (body.includes('Odd') ? 500 : 200));
  const { webhook, mailbox, host, rulie } = scene;
  await mailbox.deliver({ subject: 'Odd' });
  await untilFailing(host);
  await failAgain(scene, 2);
  await mailbox.deliver({ subject: 'Plain' });
  await host.untilShown('Plain');
  await rulie.sleepFor(MINUTE);
  await until(() => rulie.query('SELECT 1 FROM messages WHERE refused_at').length > 0);
  await mailbox.deliver({ subject: 'Next' });
  await webhook.untilTaken('Next');
  expect(webhook.subjects).toEqual(['Plain', 'Next']);
});

test('one 400 at the end of a long outage drops nothing', async () => {
  const { webhook, mailbox, host, rulie } = await sending(() => 503);
  await mailbox.deliver({ subject: 'Kept' });
  await untilFailing(host);
  webhook.answer = () => (webhook.requests.some(({ status }) => status === 400) ? 200 : 400);
  await rulie.sleepFor(2 * HOUR);
  await untilFates(host, 'Kept', 'sent');
  expect(webhook.subjects).toEqual(['Kept']);
});

test('a single failure is forgotten once its mail has been read', async () => {
  const { mailbox, host } = await sending(() => 503);
  const uid = await mailbox.deliver({ subject: 'Read' });
  await untilFailing(host);
  await mailbox.setRead(uid);
  await untilFates(host, 'Read', 'read');
  expect(await host.list('destinations.list')).toMatchObject([{ state: 'ready' }]);
});

test('a withdrawal that fails is no failure of the destination, and is tried again', async () => {
  const ntfy = Object.assign(await Webhook.start(), {
    answer: ({ method }) => (method === 'DELETE' ? 502 : 200),
  });
  const { mailbox, host } = await scenes.watching({
    before: withDestination(ntfy, 'ntfy'),
    rules: [rule('All', toPhone())],
  });
  const uid = await mailbox.deliver({ subject: 'Read' });
  await untilFates(host, 'Read', 'sent');
  await mailbox.setRead(uid);
  await until(() => ntfy.requests.length === 2);
  expect(await host.list('destinations.list')).toMatchObject([{ state: 'ready' }]);
  ntfy.answer = () => 200;
  await untilFates(host, 'Read', 'withdrawn');
});
