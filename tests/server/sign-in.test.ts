import { X509Certificate } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort } from '../support/processes.ts';
import { Relay, refuse, tagOf, without } from '../support/relay.ts';
import { rule } from '../support/rules.ts';
import { accountArguments, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchPath } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const fingerprintOf = (name) =>
  new X509Certificate(readFileSync(scratchPath(`${name}.pem`))).fingerprint256;
const portFor = ({ port, tlsPort }, security) => (security === 'tls' ? tlsPort : port);
const refusalOf = (account, rulie = new Rulie()) =>
  rulie.refusal(accountArguments(account), account.password);

describe('with a trusted certificate', () => {
  const scenes = useDovecot();

  test.each(['tls', 'starttls'])('mail arrives over %s', async (security) => {
    const { mailbox, host } = await scenes.watching({
      account: { security, port: portFor(scenes.dovecot, security) },
    });
    await mailbox.deliver({ subject: 'Encrypted' });
    await host.untilShown('Encrypted');
  });

  test.each([
    ['is not offered', { onReply: without('STARTTLS') }],
    [
      'is refused',
      {
        onCommand: (line, link) =>
          line.includes('STARTTLS') ? link.say(`${tagOf(line)} NO Not today\r\n`) && '' : line,
      },
    ],
    [
      'is skipped by a PREAUTH greeting',
      { onReply: (line) => line.replace(/^\* OK \[CAPA/, '* PREAUTH [CAPA') },
    ],
  ])('no password is sent when STARTTLS %s', async (_name, hooks) => {
    const mailbox = await scenes.mailbox();
    const relay = await Relay.start(scenes.dovecot.port, hooks);
    expect(await refusalOf(mailbox.account({ port: relay.port, security: 'starttls' }))).toContain(
      'did not start TLS',
    );
    expect(relay.count(/LOGIN|AUTHENTICATE/)).toBe(0);
  });

  test('each failing step is named, and nothing is saved', async () => {
    const mailbox = await scenes.mailbox();
    const rulie = new Rulie();
    const refusal = (overrides) => refusalOf(mailbox.account(overrides), rulie);
    expect(await refusal({ host: 'imap.mail.invalid' })).toContain('loopback only');
    expect(await refusal({ port: await freePort() })).toContain('refused the connection');
    expect(await refusal({ security: 'tls' })).toContain('TLS handshake');
    expect(await refusal({ password: 'wrong' })).toContain('refused the sign-in');
    expect(await refusal({ folders: ['Nowhere'] })).toMatch(/no folder "Nowhere".*\n.*"INBOX"/);
    expect(await refusal({ port: 'x' })).toContain('port must be a whole number from 1 to 65535.');
    expect(await refusal({ webmail: 'javascript:alert(1)' })).toContain('https://');
    expect(await rulie.json(['accounts', 'list'])).toEqual([]);
    await rulie.addAccount(mailbox.account());
    expect(await refusal({})).toContain('already added');
  });

  test.each([
    ['PLAIN', without()],
    ['SASL LOGIN', without('AUTH=PLAIN')],
    ['the LOGIN command', without('AUTH=PLAIN', 'AUTH=LOGIN')],
  ])('a password in any script signs in by %s', async (_name, onReply) => {
    const mailbox = await scenes.mailbox({ password: ' пароль 密码 "ß\\" 🔑 {3} ' });
    const relay = await Relay.start(scenes.dovecot.port, { onReply });
    const rulie = new Rulie();
    await rulie.addAccount(mailbox.account({ port: relay.port }));
    expect(await rulie.json(['accounts', 'test'])).toMatchObject([{ ok: true }]);
  });

  test.each(['NO AUTHENTICATE failed.', 'BAD Unknown mechanism'])(
    'when AUTH=PLAIN gets "%s", LOGIN is tried on the same connection',
    async (answer) => {
      const hooks = { onCommand: refuse(/^\w+ AUTHENTICATE/, answer) };
      const { mailbox, host, relay } = await scenes.watching({ hooks });
      await mailbox.deliver({ subject: 'By LOGIN' });
      await host.untilShown('By LOGIN');
      expect([relay.connections, relay.count(/^\w+ LOGIN /)]).toEqual([2, 2]);
    },
  );

  test('a changed server needs the password again, and nothing is repeated or lost', async () => {
    const { mailbox, host, relay, accountId: id } = await scenes.watching();
    await mailbox.deliver({ subject: 'Before' });
    await host.untilShown('Before');
    const other = await Relay.start(scenes.dovecot.port);
    for (const method of ['accounts.update', 'accounts.test']) {
      await expect(host.call(method, { id, port: other.port })).rejects.toMatchObject({
        code: 'PASSWORD_REQUIRED',
      });
    }
    expect(other.connections).toBe(0);

    relay.silence();
    await mailbox.deliver({ subject: 'Between' });
    await host.call('accounts.update', { id, port: other.port, password: mailbox.password });
    await host.untilShown('Between');
    expect(await host.settle()).toEqual(['Before', 'Between']);
  });

  test('the password is in no file, reply or output, and the data is private', async () => {
    const { mailbox, host, rulie } = await scenes.watching();
    await mailbox.deliver({ subject: 'Not-for-the-log' });
    await host.untilShown('Not-for-the-log');
    const commands = [
      ['accounts', 'list'],
      ['accounts', 'test'],
      ['status'],
      ['doctor'],
      ['rules', 'export'],
    ];
    const outputs = await Promise.all(commands.map((command) => rulie.run([...command, '--json'])));
    const everything =
      rulie.storedBytes() + JSON.stringify([host.messages, host.output.stderr, outputs]);
    for (const encoding of ['utf8', 'base64', 'hex']) {
      expect(everything).not.toContain(Buffer.from(mailbox.password).toString(encoding));
    }
    expect(readFileSync(join(rulie.folder, 'rulie.log'), 'utf8')).not.toMatch(
      /Not-for-the-log|mail\.example/,
    );
    for (const name of [
      '.',
      'rulie.db',
      'rulie.db-wal',
      'rulie.log',
      'engine.sock',
      'engine.json',
    ]) {
      expect(statSync(join(rulie.folder, name)).mode & 0o077, name).toBe(0);
    }
  });
});

describe('with only TLS 1.1', () => {
  const settings = 'ssl_min_protocol = TLSv1\nssl_cipher_list = ALL:@SECLEVEL=0';
  const openssl =
    'openssl_conf = a\n[a]\nssl_conf = b\n[b]\nsystem_default = c\n[c]\nMaxProtocol = TLSv1.1\n';
  const scenes = useDovecot({ settings, openssl });

  test.each(['tls', 'starttls'])('that is named as the cause for %s', async (security) => {
    const mailbox = await scenes.mailbox();
    const account = mailbox.account({ security, port: portFor(scenes.dovecot, security) });
    expect(await refusalOf(account)).toMatch(/only TLS 1.1 or older.*\n.*TLS 1.2/);
  });
});

describe('with only CRAM-MD5', () => {
  const scenes = useDovecot({
    settings: 'auth_mechanisms = cram-md5\npassdb {\ndriver = static\n}',
  });

  test.each([
    ['says', without()],
    ['does not say', without('LOGINDISABLED')],
  ])('that is named as the cause, when the server %s that LOGIN is off', async (_name, onReply) => {
    const relay = await Relay.start(scenes.dovecot.port, { onReply });
    const said = await refusalOf((await scenes.mailbox()).account({ port: relay.port }));
    expect(said).toMatch(/by CRAM-MD5 only.*\n.*allow PLAIN/);
  });
});

describe('with a certificate for another name', () => {
  const scenes = useDovecot({ certificate: 'misnamed' });

  test.each(['tls', 'starttls'])('%s is refused', async (security) => {
    const mailbox = await scenes.mailbox();
    const account = mailbox.account({ security, port: portFor(scenes.dovecot, security) });
    expect(await refusalOf(account)).toContain('it is for another name');
  });
});

describe('with a self-signed certificate', () => {
  const scenes = useDovecot({ certificate: 'self-signed' });

  test('it works once its fingerprint is confirmed, and no other is accepted afterwards', async () => {
    const mailbox = await scenes.mailbox();
    const rulie = new Rulie();
    const account = mailbox.account({ security: 'starttls' });
    const fingerprint = fingerprintOf('self-signed');
    expect(await refusalOf(account, rulie)).toContain(`--fingerprint ${fingerprint}`);

    await rulie.addAccount({ ...account, fingerprint });
    await rulie.importRules(rule());
    const host = await rulie.host();
    await mailbox.deliver({ subject: 'Pinned' });
    await host.untilShown('Pinned');

    await scenes.dovecot.halt();
    scenes.dovecot.certificate = 'trusted';
    await scenes.dovecot.resume();
    await until(
      async () =>
        (await host.untilState('retrying')).problem.fingerprint === fingerprintOf('trusted'),
    );
  });
});
