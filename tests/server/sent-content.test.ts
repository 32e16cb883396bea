import { Webhook as StandardWebhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { toPhone, Webhook, withDestination } from '../support/webhook.ts';

const scenes = useDovecot();
const SECRET = Buffer.from('a signing secret of some length').toString('base64');
const account = { webmail: 'https://webmail.example/{uid}' };

async function sending({ token, flags = [], ...more } = {}) {
  const webhook = await Webhook.start();
  const before = withDestination({ url: webhook.url, token }, 'webhook', ...flags);
  const scene = await scenes.watching({
    before,
    account,
    rules: [rule('Family', toPhone())],
    ...more,
  });
  async function send(mail) {
    const count = webhook.requests.length;
    await scene.mailbox.deliver(mail);
    return until(() => webhook.requests[count]);
  }
  return { webhook, send, ...scene };
}

test.each([
  [`whsec_${SECRET}`, {}],
  [SECRET, {}],
  ['a pass phrase!', { format: 'raw' }],
])('the Standard Webhooks library accepts a signature by %s', async (token, options) => {
  const { send } = await sending({ token });
  const { body, headers, json } = await send({ subject: 'Grüße 🎉' });
  expect(new StandardWebhook(token, options).verify(body, headers)).toEqual(json);
  expect(() => new StandardWebhook(token, options).verify(`${body} `, headers)).toThrow();
  expect(JSON.stringify(headers)).not.toContain(token);
});

test('on a home server, the body is the line of watch, unsigned where there is no secret', async () => {
  const { send, host, rulie } = await sending();
  await host.kill();
  const watching = await rulie.watch('--no-desktop');
  const { json, headers } = await send({ subject: 'Dinner' });
  const [line] = await until(() => watching.lines().length > 0 && watching.lines());
  expect(json).toEqual({ ...line, id: headers['webhook-id'], time: expect.stringMatching(/Z$/) });
  expect(json.mails[0].url).toBe('https://webmail.example/1');
  expect(headers).not.toHaveProperty('webhook-signature');
});

const NOTHING = { account: null, from: null, subject: null, url: null };

test.each([
  ['sender', { ...NOTHING, from: 'ada@family.example' }, /Biopsy|mail\.example|webmail/],
  ['rule', NOTHING, /Biopsy|Ada|\.example/],
])('with --share %s, nothing beyond that leaves', async (share, listed, beyond) => {
  const { webhook, send, mailbox } = await sending({
    flags: ['--share', share],
    settings: { showGist: true },
  });
  const { json } = await send({ subject: 'Biopsy', body: 'Biopsy' });
  expect(json).toMatchObject({ rule: 'Family', count: 1, mails: [listed] });
  for (let count = 0; count < 6; count++) {
    mailbox.drop({ subject: 'Biopsy' });
  }
  await until(() => webhook.subjects.length === 7);
  expect(webhook.taken.at(-1).kind).toBe('summary');
  expect(JSON.stringify(webhook.requests)).not.toMatch(beyond);
});

test('hideSubjects holds here too, and mail text never leaves', async () => {
  const { send, host } = await sending({ settings: { showGist: true } });
  expect((await send({ subject: 'Results', body: 'Biopsy' })).body).not.toContain('Biopsy');
  await host.call('settings.set', { hideSubjects: true });
  expect((await send({ subject: 'Biopsy' })).body).not.toContain('Biopsy');
});

const from = 'Acme <no-reply@acme.example>';

test.each([
  [{ subject: '482913 is your verification code' }, '•••••• is your verification code'],
  [{ from, subject: 'Your code: 482 913', body: 'Sign in with it.' }, 'Your code: ••••••'],
  [{ from, subject: 'Acme 482913', body: 'Your sign-in code is 482913.' }, 'Acme ••••••'],
  [{ from, subject: '482913', body: 'Nothing says what this is.' }, '••••••'],
  [
    { from: '"482913" <no-reply@acme.example>', subject: 'Sign in', body: 'Your code is 482913.' },
    'Sign in',
  ],
  [
    { from, subject: 'Invoice 20391 for ACME', body: 'Please pay by Friday.' },
    'Invoice 20391 for ACME',
  ],
  [
    { from: 'no-reply+482913@acme.example', subject: 'Hello', body: 'Your login code is 482913.' },
    'Hello',
  ],
  [
    {
      from,
      subject: '482913 - Acme',
      headers: { 'List-Unsubscribe': '<mailto:off@acme.example>' },
      body: 'Your sign-in code is 482913.',
    },
    '•••••• - Acme',
  ],
  [
    { from, subject: 'Sign in with kqzvtw today', headers: { 'One-Time-Code': 'code=kqzvtw' } },
    'Sign in with •••••• today',
  ],
])('%j leaves as %s, although no rule asks for codes', async (mail, subject) => {
  const { json, body } = await (await sending()).send(mail);
  expect(json.mails[0].subject).toBe(subject);
  expect(body).not.toMatch(/482.?913/);
});

test('any text stays in the body', async () => {
  const { send, webhook } = await sending();
  const text = 'a\r\nX-Evil: 1\r\n\r\n"}/../?x=<b>\0';
  const encoded = `=?utf-8?b?${Buffer.from(text).toString('base64')}?=`;
  const { url, headers, json } = await send({ subject: encoded, from: `${encoded} <a@b.example>` });
  expect(json.mails[0].subject).toContain('X-Evil');
  expect(url).toBe(webhook.path);
  expect(JSON.stringify(headers)).not.toMatch(/evil/i);
});
