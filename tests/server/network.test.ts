import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startStalledPort, withNames } from '../support/network.ts';
import { accountArguments, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder, scratchPath } from '../support/scratch.ts';

const scenes = useDovecot();

function hashedFolder() {
  const folder = scratchFolder('authorities');
  copyFileSync(scratchPath('ca.pem'), join(folder, 'ca.pem'));
  execFileSync('openssl', ['rehash', folder]);
  return folder;
}

test.each([
  ['tls', 'file', () => ({ SSL_CERT_FILE: scratchPath('ca.pem') })],
  ['starttls', 'folder', () => ({ SSL_CERT_DIR: hashedFolder() })],
])("over %s, an authority in the system's %s is trusted", async (security, _store, storeEnv) => {
  const { port, tlsPort } = scenes.dovecot;
  const account = { security, port: security === 'tls' ? tlsPort : port };
  const { mailbox, host } = await scenes.watching({
    account,
    env: { NODE_EXTRA_CA_CERTS: undefined, ...storeEnv() },
  });
  await mailbox.deliver({ subject: 'Trusted' });
  await host.untilShown('Trusted');

  const without = new Rulie({ NODE_EXTRA_CA_CERTS: undefined });
  const said = await without.refusal(accountArguments(mailbox.account(account)), mailbox.password);
  expect(said).toContain('no known authority signed it');
});

test('a server is reached when IPv4 takes a second and IPv6 is dead', async () => {
  const mailbox = await scenes.mailbox();
  const { port, openAfterFirstSyn } = await startStalledPort(scenes.dovecot.tlsPort);
  const rulie = new Rulie(withNames({ 'imap.mail.example': ['127.0.0.1', '::1'] }));
  const account = mailbox.account({ host: 'imap.mail.example', port, security: 'tls' });
  const [added] = await Promise.all([rulie.addAccount(account), openAfterFirstSyn()]);
  expect(added).toMatchObject({ host: 'imap.mail.example' });
});
