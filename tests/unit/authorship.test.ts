import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sourcesOfSavedMail } from '../../native-host/mail/decode/saved-mail.ts';
import { AUTHORS } from '../../native-host/rules/mail.ts';
import { decoded } from '../support/matching.ts';
import { sharedFolder } from '../support/shared-files.ts';

const authorshipOf = async (mail) => (await decoded(mail)).headers.traits.authorship;
const UNSUBSCRIBE = { 'List-Unsubscribe': '<https://x.example/u>' };
const LIST = {
  ...UNSUBSCRIBE,
  'List-Id': '<dev.x.example>',
  'List-Post': '<mailto:dev@x.example>',
  Precedence: 'list',
};
const VISITOR = { 'Reply-To': 'Ines <ines@home.example>' };
const FORM = { ...VISITOR, 'X-Mailer': 'PHPMailer' };
const THUNDERBIRD = { 'User-Agent': 'Mozilla Thunderbird' };

test.each([
  ['person', 'with no sign at all', {}],
  [
    'person',
    'with Feedback-ID from its own provider',
    { headers: { 'Feedback-ID': 'i1:Fastmail' } },
  ],
  ['person', 'through a list', { headers: LIST, body: 'Hi all\n--\nTo unsubscribe, write to us.' }],
  [
    'person',
    'from admin@, through an old list',
    { from: 'admin@x.example', headers: { ...LIST, Precedence: 'bulk' } },
  ],
  [
    'automated',
    'from a role address, through a sending service',
    { from: 'info@x.example', headers: { 'X-SG-EID': '1' } },
  ],
  ['person', 'through an alias', { headers: { ...UNSUBSCRIBE, 'X-SimpleLogin-Type': 'Forward' } }],
  ['person', 'through a sending service', { headers: { ...THUNDERBIRD, 'X-SES-Outgoing': '1' } }],
  [
    'person',
    'from a role address, on an invoice',
    { from: 'info@plumber.example', subject: 'Invoice 7' },
  ],
  ['person', 'with a surname like a service', { from: 'jan.bot@x.example', headers: THUNDERBIRD }],
  [
    'person',
    'that passes on a newsletter',
    { subject: 'Fwd: Sale', body: 'Look!\nUnsubscribe here' },
  ],
  ['person', 'that quotes a machine', { body: 'Odd:\n> This is an automated message' }],
  ['person', 'with Auto-Submitted: no', { headers: { 'Auto-Submitted': 'no' } }],
  [
    'person',
    'redirected by Exchange',
    {
      headers: {
        'Auto-Submitted': 'auto-generated',
        'X-MS-Exchange-Inbox-Rules-Loop': 'me@x.example',
      },
    },
  ],
  [
    'person',
    'in HTML alone, on a password',
    {
      subject: 'wifi password?',
      from: 'mail@anna.example',
      headers: { 'Content-Type': 'text/html' },
    },
  ],
  ['person', 'that asks how to unsubscribe', { body: 'How do I unsubscribe from these things?' }],
  ['person', 'on being away', { subject: 'Out of office: can you cover?', headers: THUNDERBIRD }],
  ['person', 'from a Mr Root', { from: 'joe.root@x.example' }],
  [
    'person',
    "from a newsletter's editor",
    { from: 'newsletter-editor@x.example', headers: { ...THUNDERBIRD, 'In-Reply-To': '<a@x>' } },
  ],
  ['person', 'forwarded by a server', { headers: { 'Auto-Submitted': 'auto-forwarded' } }],
  ['person', "from a site's form", { from: 'no-reply@site.example', headers: FORM }],
  [
    'person',
    'from a form service, on an order',
    { from: 'form-submission@host.example', subject: 'Order 7', headers: VISITOR },
  ],
  [
    'automated',
    'on an order, to be answered to the buyer',
    { from: 'wordpress@site.example', subject: 'New order #7', headers: FORM },
  ],
  [
    'automated',
    'to be answered to a help desk',
    { from: 'no-reply@site.example', headers: { ...FORM, 'Reply-To': 'support@desk.example' } },
  ],
  ['automated', 'to be answered to a payer', { from: 'notify@bank.example', headers: VISITOR }],
  ['newsletter', 'with List-Unsubscribe', { headers: UNSUBSCRIBE }],
  [
    'newsletter',
    'with In-Reply-To as well',
    { headers: { ...UNSUBSCRIBE, 'In-Reply-To': '<a@x>' } },
  ],
  [
    'newsletter',
    'by its text alone',
    { from: 'hi@shop.example', body: 'Sale! Click to unsubscribe.' },
  ],
  [
    'automated',
    'as a receipt with list headers',
    { subject: 'Your order has shipped', headers: UNSUBSCRIBE },
  ],
  ['automated', 'from no-reply, through a list', { from: 'no-reply@x.example', headers: LIST }],
  [
    'automated',
    'as an absence note',
    { subject: 'Automatic reply: Hi', headers: { 'In-Reply-To': '<a@x>' } },
  ],
  ['automated', 'as a bounce', { from: 'MAILER-DAEMON@x.example' }],
  ['automated', 'from a forge', { headers: { ...LIST, 'X-GitHub-Reason': 'mention' } }],
  ['automated', 'by its text alone', { body: 'Backup done. This is an automated message.' }],
])('%s: mail %s', async (kind, _name, mail) => {
  expect(await authorshipOf(mail)).toMatchObject({ kind });
});

const folder = sharedFolder('kinds');

test.skipIf(!folder)(
  'of public mail, 85 in 100 are right, and no person is taken for a machine',
  async () => {
    const labels = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
    const zeros = () => Object.fromEntries(AUTHORS.map((kind) => [kind, 0]));
    const table = Object.fromEntries(AUTHORS.map((kind) => [kind, zeros()]));
    for (const [name, { kind }] of labels) {
      const [source] = sourcesOfSavedMail(readFileSync(join(folder, name)));
      table[kind][(await authorshipOf(source)).kind] += 1;
    }
    console.log('Rows are the labels, and columns what Rulie judged.');
    console.table(table);
    const right = AUTHORS.reduce((sum, kind) => sum + table[kind][kind], 0);
    expect(right / labels.length).toBeGreaterThanOrEqual(0.85);
    expect(table.person).toMatchObject({ newsletter: 0, automated: 0 });
  },
);
