import { expect, onTestFinished, test } from 'vitest';
import { Internet } from '../support/internet.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const OWN = 'autoconfig.own.example/mail/config-v1.1.xml';
const WELL_KNOWN = 'own.example/.well-known/autoconfig/mail/config-v1.1.xml';

const incoming = (
  host,
  { type = 'imap', port = 993, socket = 'SSL', user = '%EMAILADDRESS%' } = {},
) =>
  `<incomingServer type="${type}"><hostname>${host}</hostname><port>${port}</port>
   <socketType>${socket}</socketType><username>${user}</username></incomingServer>`;
const config =
  (...servers) =>
  () =>
    new Response(
      `\uFEFF<?xml version="1.0"?><clientConfig><emailProvider id="x">${servers.join('')}</emailProvider></clientConfig>`,
    );
const mx = (exchange, preference = 10) => ({
  type: 'MX',
  name: 'own.example',
  data: { exchange, preference },
});
const srv = (service, target, port) => ({
  type: 'SRV',
  name: `${service}._tcp.own.example`,
  data: { target, port },
});

async function world({ pages = {}, ...rest }) {
  const internet = Object.assign(await Internet.start(), rest, {
    pages: new Map(Object.entries(pages)),
  });
  onTestFinished(() => internet.stop());
  const rulie = new Rulie(internet.env);
  const host = await rulie.host();
  return {
    internet,
    rulie,
    discover: (email = 'me@own.example') => host.call('accounts.discover', { email }),
  };
}

test('the well-known providers need no look-up', async () => {
  const { internet, discover } = await world({});
  const summary = async (email) => Object.values((await discover(email)).server).join(' ');
  const addresses = [
    'a@GMail.com',
    'a@hotmail.co.uk',
    'a@yahoo.com',
    'a@me.com',
    'a@fastmail.com',
    'a@zohomail.eu',
    'a@proton.me',
  ];
  expect(await Promise.all(addresses.map(summary))).toEqual([
    'imap.gmail.com 993 tls a@GMail.com',
    'outlook.office365.com 993 tls a@hotmail.co.uk',
    'imap.mail.yahoo.com 993 tls a@yahoo.com',
    'imap.mail.me.com 993 tls a',
    'imap.fastmail.com 993 tls a@fastmail.com',
    'imap.zoho.eu 993 tls a@zohomail.eu',
    '127.0.0.1 1143 starttls a@proton.me',
  ]);
  expect(internet.requests).toEqual([]);
});

test.each([
  [
    "the domain's own file before the others",
    {
      pages: {
        [OWN]: config(
          incoming('pop.x', { type: 'pop3' }),
          incoming('clear.x', { socket: 'plain' }),
          incoming('imap.%EMAILDOMAIN%', { user: '%EMAILLOCALPART%' }),
        ),
        'v1.ispdb.net/own.example': config(incoming('other.example')),
      },
      records: [mx('aspmx.l.google.com')],
    },
    { source: 'autoconfig', server: { host: 'imap.own.example', user: 'me' } },
  ],
  [
    'the well-known file when the first is no XML',
    {
      pages: {
        [OWN]: () => new Response('<html><p>Parked'),
        [WELL_KNOWN]: config(incoming('a.example', { port: 143, socket: 'STARTTLS' })),
      },
    },
    { server: { host: 'a.example', port: 143, security: 'starttls' } },
  ],
  [
    'Workspace by MX',
    { records: [mx('backup.example', 20), mx('ASPMX.L.GOOGLE.COM', 1)] },
    { source: 'mx', provider: 'gmail' },
  ],
  [
    'Microsoft 365 by MX',
    { records: [mx('own-example.mail.protection.outlook.com')] },
    { provider: 'microsoft365' },
  ],
  ['no provider in a look-alike MX', { records: [mx('mx.notgoogle.com')] }, { source: null }],
  [
    "the hoster's file by MX, and never a public suffix's",
    {
      records: [mx('hoster.co.uk')],
      pages: {
        'autoconfig.co.uk/mail/config-v1.1.xml': config(incoming('wrong.example')),
        'v1.ispdb.net/hoster.co.uk': config(incoming('imap.hoster.co.uk')),
      },
    },
    { source: 'mx', server: { host: 'imap.hoster.co.uk' } },
  ],
  [
    'SRV',
    { records: [srv('_imaps', '.', 0), srv('_imap', 'mail.own.example', 143)] },
    { source: 'srv', server: { host: 'mail.own.example', security: 'starttls' } },
  ],
  [
    'nothing by a redirect off HTTPS',
    { pages: { [OWN]: () => Response.redirect('http://clear.example/') } },
    { source: null },
  ],
  [
    'nothing when no one answers',
    { isDnsSilent: true, pages: { [OWN]: () => new Promise(() => {}) } },
    { source: null, server: null },
  ],
])('it finds %s', async (_name, setUp, expected) => {
  const { internet, discover } = await world(setUp);
  expect(await discover()).toMatchObject(expected);
  expect(internet.requests.filter((each) => /me(@|%40)|^http:/.test(each))).toEqual([]);
});

test('"accounts add" shows a looked-up server before a password goes there', async () => {
  const mailbox = await scenes.mailbox({ user: 'me@own.example' });
  const { rulie } = await world({
    pages: { [OWN]: config(incoming('localhost', { port: scenes.dovecot.tlsPort })) },
  });
  const add = (email, ...more) => [
    'accounts',
    'add',
    '--email',
    email,
    '--password-stdin',
    ...more,
  ];
  expect(await rulie.refusal(add(mailbox.user), mailbox.password)).toMatch(
    /Server: localhost:\d+ \(tls\)[\s\S]*--yes/,
  );
  expect(await rulie.refusal(add(mailbox.user, '--yes'), 'wrong')).toContain(
    'Failed step: sign-in',
  );
  expect(await rulie.json(add(mailbox.user, '--yes'), mailbox.password)).toMatchObject([
    { host: 'localhost' },
  ]);
  expect(await rulie.refusal(add('me@nowhere.example'), 'x')).toContain('--host');
  expect(await rulie.refusal(add('me@outlook.com'), 'x')).toContain('takes no passwords');
  expect(await rulie.refusal(['accounts', 'add', '--email', 'me@gmail.com'])).toContain(
    'myaccount.google.com/apppasswords',
  );
});

test.each([
  ['MX', { records: [mx('mx01.mail.icloud.com')] }],
  ['SRV', { records: [srv('_imaps', 'imap.mail.me.com', 993)] }],
  ['its own file', { pages: { [OWN]: config(incoming('imap.mail.me.com')) } }],
])('for a custom domain at iCloud, found by %s, the user name is asked for', async (_, setUp) => {
  const { rulie, discover } = await world(setUp);
  expect(await discover()).toMatchObject({ provider: 'icloud', server: { user: '' } });
  // With no password given, no server is contacted.
  const add = ['accounts', 'add', '--email', 'me@own.example', '--yes'];
  expect(await rulie.refusal(add)).toMatch(/iCloud address[\s\S]*--user/);
  expect(await rulie.refusal([...add, '--user', 'me@icloud.com'])).toContain('--password-stdin');
});
