import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLIENT } from '../support/authority.ts';
import { startStalledPort, withNames } from '../support/network.ts';
import { useOAuth } from '../support/oauth-scene.ts';
import { TestProxy } from '../support/proxy.ts';
import { rule } from '../support/rules.ts';
import { accountArguments, Rulie } from '../support/rulie.ts';
import { scratchFolder, scratchPath } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const scenes = useOAuth();
const HOST = 'imap.mail.example';
const CREDENTIALS = 'proxy-user:pä@ss/word';
const OVER_TLS = { host: HOST, port: 993, security: 'tls' };
const OVER_STARTTLS = { host: HOST, port: 143, security: 'starttls' };

function startProxy(credentials, more) {
  const { port, tlsPort } = scenes.dovecot;
  return TestProxy.start({ [`${HOST}:993`]: tlsPort, [`${HOST}:143`]: port, ...more }, credentials);
}

function publishAutoconfig() {
  const server = `<hostname>${HOST}</hostname><port>993</port><socketType>SSL</socketType>`;
  const config = `<clientConfig><emailProvider><incomingServer type="imap">${server}</incomingServer></emailProvider></clientConfig>`;
  scenes.internet.pages.set(
    'autoconfig.mail.example/mail/config-v1.1.xml',
    () => new Response(config),
  );
}

async function refusalOf(rulie, server) {
  const account = (await scenes.mailbox()).account(server);
  return rulie.refusal(accountArguments(account), account.password);
}

test.each([
  ['http', OVER_TLS],
  ['http', OVER_STARTTLS],
  ['socks5', OVER_TLS],
  ['socks5', OVER_STARTTLS],
])(
  'mail arrives through a %s proxy, whose credentials show nowhere (%#)',
  async (scheme, account) => {
    const proxy = await startProxy(CREDENTIALS);
    const settings = { proxy: `${scheme}://${CREDENTIALS}@${proxy.address}` };
    const { mailbox, host, rulie } = await scenes.watching({
      account,
      settings,
      env: withNames({}),
    });
    await mailbox.deliver({ subject: 'By proxy' });
    await host.untilShown('By proxy');
    await host.kill();

    const shown = `${scheme}://***@${proxy.address}`;
    expect(await rulie.json(['settings', 'set', 'proxy', shown])).toEqual([{ proxy: shown }]);
    expect(await rulie.json(['accounts', 'test'])).toMatchObject([{ ok: true }]);
    expect(rulie.storedBytes() + JSON.stringify(host.messages)).not.toMatch(/proxy-user|ss\/word/);
    const elsewhere = ['settings', 'set', 'proxy', `${scheme}://***@127.0.0.1:9`];
    expect(await rulie.refusal(elsewhere)).toContain('never sent to a changed proxy');
  },
);

test.each(['http', 'socks5'])(
  'each fault of a %s proxy is named, and TLS stays verified',
  async (scheme) => {
    const proxy = await startProxy(CREDENTIALS, { 'other.example:993': scenes.dovecot.tlsPort });
    const rulie = new Rulie(withNames({}));
    const use = (value) =>
      rulie.json(['settings', 'set', 'proxy', '-'], `${scheme}://${value}\r\n`);
    await use(`${CREDENTIALS}@${proxy.address}`);
    expect(await refusalOf(rulie, { ...OVER_TLS, host: 'other.example' })).toContain(
      'for another name',
    );
    expect(await refusalOf(rulie, { ...OVER_TLS, port: 994 })).toContain(
      `did not connect to ${HOST}:994`,
    );
    await use(`proxy-user:wrong@${proxy.address}`);
    expect(await refusalOf(rulie, OVER_TLS)).toContain('refused the user name and password');
    await use('127.0.0.1:9');
    expect(await refusalOf(rulie, OVER_TLS)).toContain('The proxy 127.0.0.1:9 cannot be reached');
    const said = await rulie.refusal(['settings', 'set', 'proxy', 'ftp://me:hunter2@p.example']);
    expect(said).toContain('must be off, or an address');
    expect(said).not.toContain('hunter2');
  },
);

test('this machine, security "none" and NO_PROXY hosts are never reached by proxy', async () => {
  const proxy = await startProxy();
  const env = { ...withNames({ [HOST]: ['127.0.0.1'] }), NO_PROXY: '.mail.example' };
  const rulie = new Rulie({ ...env, https_proxy: proxy.address });
  await rulie.json(['settings', 'set', 'proxy', proxy.address]);
  const overTls = { port: scenes.dovecot.tlsPort, security: 'tls' };
  for (const server of [
    {},
    overTls,
    { ...overTls, host: 'localhost' },
    { ...overTls, host: HOST },
  ]) {
    await rulie.addAccount((await scenes.mailbox()).account(server));
  }
  expect(proxy.targets).toEqual([]);
});

test("the environment's proxy is tried only when a direct connection fails or hangs", async () => {
  const { tlsPort } = scenes.dovecot;
  const stalled = await startStalledPort(tlsPort);
  const proxy = await startProxy(undefined, { [`mail.example:${stalled.port}`]: tlsPort });
  const rulie = new Rulie({
    ...withNames({ 'mail.example': ['127.0.0.1'] }),
    HTTPS_PROXY: `http://${proxy.address}`,
  });
  const add = async (server) =>
    rulie.addAccount((await scenes.mailbox()).account({ security: 'tls', ...server }));
  await add({ host: 'mail.example', port: tlsPort });
  await add(OVER_TLS);
  await add({ host: 'mail.example', port: stalled.port });
  expect(proxy.targets).toEqual([`${HOST}:993`, `mail.example:${stalled.port}`]);
});

test("the environment's proxy is tried when a firewall cuts the handshake", async () => {
  const firewall = createServer((socket) => socket.once('data', () => socket.destroy()));
  await once(firewall.listen(0, '127.0.0.1').unref(), 'listening');
  const { port } = firewall.address();
  const proxy = await startProxy(undefined, { [`mail.example:${port}`]: scenes.dovecot.tlsPort });
  const rulie = new Rulie({
    ...withNames({ 'mail.example': ['127.0.0.1'] }),
    HTTPS_PROXY: `http://${proxy.address}`,
  });
  const mailbox = await scenes.mailbox();
  await rulie.addAccount(mailbox.account({ security: 'tls', host: 'mail.example', port }));
  firewall.close();
  expect(proxy.targets).toEqual([`mail.example:${port}`]);
});

test('a watched account follows a change of the setting at once', async () => {
  const [first, second] = [await startProxy(), await startProxy()];
  const settings = { proxy: first.address };
  const { host } = await scenes.watching({ account: OVER_TLS, settings, env: withNames({}) });
  await host.call('settings.set', { proxy: second.address });
  await until(() => second.targets.length > 0);
  await host.call('settings.set', { proxy: 'off' });
  await until(async () => (await host.untilState('retrying')).problem.code === 'SERVER_NOT_FOUND');
});

test.each(['setting', 'environment'])(
  "look-ups and OAuth go through the %s's proxy, and trust the system's authorities",
  async (source) => {
    const web = await scenes.internet.serveTls();
    const routes = { 'autoconfig.mail.example:443': web, 'oauth2.googleapis.com:443': web };
    const proxy = await startProxy(undefined, routes);
    publishAutoconfig();
    const rulie = new Rulie({
      ...withNames({}),
      NODE_EXTRA_CA_CERTS: undefined,
      SSL_CERT_FILE: scratchPath('ca.pem'),
      https_proxy: source === 'environment' ? proxy.address : undefined,
    });
    const host = await rulie.host();
    await host.call('settings.set', { proxy: source === 'setting' ? proxy.address : 'off' });
    await host.call('rules.create', { rule: rule() });
    const mailbox = await scenes.mailbox();
    const found = await host.call('accounts.discover', { email: mailbox.user });
    expect(found).toMatchObject({ source: 'autoconfig', server: OVER_TLS });

    const { password: _, ...fields } = mailbox.account();
    const oauth = { service: 'google', ...CLIENT };
    await scenes.consent((await host.call('signIn.start', { ...fields, oauth })).url);
    await host.untilState('watching');
    expect(scenes.authority.user(mailbox.user).refreshes).toBe(1);
  },
);

test("a look-up finds the server though reading the system's authorities used up its time", async () => {
  const silent = createServer((socket) => socket.on('error', () => {}).resume());
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void silent.close());
  const timeIsUp = once(silent, 'connection').then(([socket]) => once(socket, 'close'));
  const proxy = await startProxy(undefined, {
    'autoconfig.mail.example:443': await scenes.internet.serveTls(),
    'v1.ispdb.net:443': silent.address().port,
  });
  publishAutoconfig();
  // Reading a named pipe takes until somebody writes to it.
  const slowStore = join(scratchFolder('store'), 'authorities.pem');
  execFileSync('mkfifo', [slowStore]);
  const env = { ...withNames({}), NODE_EXTRA_CA_CERTS: undefined, SSL_CERT_FILE: slowStore };
  const host = await new Rulie({ ...env, https_proxy: proxy.address }).host();

  const found = host.call('accounts.discover', { email: 'me@mail.example' });
  await timeIsUp;
  await writeFile(slowStore, await readFile(scratchPath('ca.pem')));
  expect(await found).toMatchObject({ source: 'autoconfig', server: OVER_TLS });
});
