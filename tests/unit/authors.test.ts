import { expect, test } from 'vitest';
import { decoded, matching } from '../support/matching.ts';
import { filter, rule } from '../support/rules.ts';

const GROUP = { 'List-Id': '<choir.g.example>', 'List-Post': '<mailto:choir@g.example>' };
const ADA = 'Ada Lee <ada@x.example>';
const VIA_CHOIR = 'Ada Lee via Choir <choir@g.example>';
const RELAY = '"ada@x.example [via Relay]" <k3@mozmail.com>';

test.each([
  [`"'Ada Lee' via Choir" <choir@g.example>`, { ...GROUP, 'X-Original-Sender': 'ada@x.example' }],
  ['choir@g.example', { ...GROUP, 'X-Original-From': ADA }],
  [VIA_CHOIR, { ...GROUP, 'Reply-To': ADA }],
  [VIA_CHOIR, { ...GROUP, 'Reply-To': 'choir@g.example', Cc: `Bo <bo@x.example>, ${ADA}` }],
  ['"Ada Lee" (via choir Mailing List) <choir@g.example>', { ...GROUP, 'X-Original-From': ADA }],
  ['"Ada Lee via groups.io" <ada=x.example@groups.io>', GROUP],
  ['Ada Lee <ada=40x.example@dmarc.g.example>', GROUP],
  ['"Ada Lee - ada at x.example" <kq@alias.example>', { 'X-SimpleLogin-Type': 'Forward' }],
  ['"Ada Lee - ada(a)x.example" <kq@alias.example>', { 'X-SimpleLogin-Type': 'Forward' }],
  ['kq@alias.example', { 'X-SimpleLogin-Original-From': ADA }],
  [
    `"Ada Lee 'ada at x.example'" <a@me.example>`,
    { 'X-AnonAddy-Original-Sender': 'ada@x.example' },
  ],
  ['Ada Lee <ada_at_x.example_me@duck.com>', {}],
  ['"Ada Lee <ada@x.example> [via Relay]" <k3@mozmail.com>', {}],
  [RELAY, { 'Resent-From': ADA }],
  ['Ada Lee <ada_at_x_example_k3v9_81ab@privaterelay.appleid.com>', {}],
  ['Ada Lee <a_at_b_c@icloud.com>', { 'X-ICLOUD-HME': 'p=m@icloud.com; r=to; s=ada@x.example' }],
  [`"Ada Lee 'ada@x.example' via 33Mail" <sender@mailer1.33mail.com>`, {}],
])('Ada is the author behind %s (%#)', async (from, headers) => {
  const mail = await decoded({ from, headers });
  expect(mail.headers.author).toEqual({ name: 'Ada Lee', address: 'ada@x.example' });
});

test.each([
  ['eve@e.example', { 'X-Original-From': ADA, 'Resent-From': ADA, 'Duck-Original-From': ADA }],
  ['eve@e.example', { ...GROUP, 'X-Original-From': ADA }],
  ['"ada@x.example [via Relay]" <eve@e.example>', { 'Resent-From': ADA }],
  ['ada_at_x.example_me@e.example', {}],
  ['"ada@x.example" <eve@duck.com>', { 'Duck-Original-From': ADA }],
  ['Ada Lee via Letters <letters@e.example>', { ...GROUP, 'Reply-To': ADA }],
  [ADA, { ...GROUP, 'X-Original-Sender': 'ada@x.example' }],
])('no one stands behind %s (%#)', async (from, headers) => {
  expect((await decoded({ from, headers })).headers.author).toBeUndefined();
});

test('a rule on the author matches, and so does one on the group', async () => {
  const rules = ['ada@x.example', 'choir@g.example', 'bo@x.example'].map((address) =>
    rule(address, { filters: [filter('from', 'is', address)] }),
  );
  const mail = { from: VIA_CHOIR, headers: { ...GROUP, 'Reply-To': ADA } };
  expect(await matching(rules, mail)).toEqual(['ada@x.example', 'choir@g.example']);
});

const ONE_CLICK = { ...GROUP, 'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click' };
const viaDuck = (unsubscribe) => ({
  from: 'hi_at_shop.example_me@duck.com',
  headers: { 'List-Unsubscribe': `<${unsubscribe}>` },
});

test.each([
  [
    'person',
    "with the forwarder's sending service and bounce address",
    {
      from: RELAY,
      subject: 'Can you confirm?',
      headers: { 'X-SES-Outgoing': '1', 'Return-Path': '<bounce@mozmail.com>' },
    },
  ],
  [
    'automated',
    "with the forwarder's Reply-To",
    {
      from: 'no-reply_at_shop.example_me@duck.com',
      headers: { 'X-Mailer': 'PHPMailer', 'Reply-To': 'k3@duck.com' },
    },
  ],
  ['person', "with the forwarder's way out", viaDuck('https://duck.com/off?of=shop.example')],
  ['newsletter', "with the author's way out", viaDuck('https://news.shop.example/leave')],
  [
    'person',
    "with a group's footer",
    { headers: ONE_CLICK, body: 'Hi all\n-=-=-=-\nUnsubscribe: https://g.example/u' },
  ],
  [
    'newsletter',
    'from no-reply, through a group',
    { from: 'no-reply@x.example', headers: GROUP, body: 'Sale! Unsubscribe here.' },
  ],
])('%s: mail %s', async (kind, _name, mail) => {
  expect((await decoded(mail)).headers.traits.authorship).toMatchObject({ kind });
});
