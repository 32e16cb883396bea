import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withNames } from '../support/network.ts';
import { freePort, stopProcess } from '../support/processes.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const HOST = 'imap.mail.example';

const COMMANDS = {
  http(port, folder) {
    const path = join(folder, 'tinyproxy.conf');
    writeFileSync(path, `Listen 127.0.0.1\nPort ${port}\nTimeout 600\nBasicAuth ada secret\n`);
    return ['tinyproxy', '-d', '-c', path];
  },
  socks5: (port) => ['microsocks', '-i', '127.0.0.1', '-p', `${port}`, '-u', 'ada', '-P', 'secret'],
};

function listens(port) {
  return new Promise((resolve) => {
    const socket = createConnection(port, '127.0.0.1', () => resolve(socket.destroy()));
    socket.on('error', () => resolve(false));
  });
}

/** Only the proxy can look the server's name up. */
async function startProxy(scheme) {
  const [folder, port] = [scratchFolder('proxy'), await freePort()];
  const hosts = join(folder, 'hosts');
  writeFileSync(hosts, `127.0.0.1 localhost ${HOST}\n`);
  const env = { ...process.env, LD_PRELOAD: 'libnss_wrapper.so', NSS_WRAPPER_HOSTS: hosts };
  const [program, ...args] = COMMANDS[scheme](port, folder);
  const proxy = spawn(program, args, { env, stdio: 'ignore' });
  onTestFinished(() => stopProcess(proxy, 'SIGKILL'));
  await until(() => listens(port));
  return `127.0.0.1:${port}`;
}

test.each([
  ['http', 'tls'],
  ['http', 'starttls'],
  ['socks5', 'tls'],
  ['socks5', 'starttls'],
])(
  'mail arrives through a real %s proxy over %s, and a wrong password is named',
  async (scheme, security) => {
    const address = await startProxy(scheme);
    const port = security === 'tls' ? scenes.dovecot.tlsPort : scenes.dovecot.port;
    const {
      mailbox,
      host,
      accountId: id,
    } = await scenes.watching({
      account: { host: HOST, port, security },
      settings: { proxy: `${scheme}://ada:secret@${address}` },
      env: withNames({}),
    });
    await mailbox.deliver({ subject: 'By proxy' });
    await host.untilShown('By proxy');

    await host.call('settings.set', { proxy: `${scheme}://ada:wrong@${address}` });
    await expect(host.call('accounts.test', { id })).rejects.toThrow(
      'refused the user name and password',
    );
  },
);
