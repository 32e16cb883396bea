import { spawn } from 'node:child_process';
import { promisify } from 'node:util';
import { stopProcess } from './processes.ts';
import { until } from './until.ts';

const SECRETS = { destination: 'org.freedesktop.secrets', path: '/org/freedesktop/secrets' };
const LOGIN = '/org/freedesktop/secrets/collection/login';

/** GNOME Keyring on a test desktop's bus, with its files in the test's own home. */
export class Keyring {
  constructor(desktop, home) {
    this.desktop = desktop;
    this.env = { ...desktop.env, HOME: home, XDG_RUNTIME_DIR: home };
  }

  async startUnlocked() {
    const flags = ['--foreground', '--components=secrets', '--unlock'];
    this.process = spawn('gnome-keyring-daemon', flags, {
      env: this.env,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    this.desktop.children.push(this.process);
    this.process.stdin.end('keyring password');
    const readAlias = () => this.call({ member: 'ReadAlias', signature: 's', body: ['default'] });
    await until(async () => (await readAlias().catch(() => '')) === LOGIN);
  }

  lock() {
    return this.call({ member: 'Lock', signature: 'ao', body: [[LOGIN]] });
  }

  stop() {
    return stopProcess(this.process);
  }

  async call(message) {
    const { bus, close } = this.desktop.connect();
    try {
      return await promisify(bus.invoke.bind(bus))({
        ...SECRETS,
        interface: 'org.freedesktop.Secret.Service',
        ...message,
      });
    } finally {
      close();
    }
  }
}

/** Records the names of the methods called on the bus. */
export async function recordCalls(desktop) {
  const { bus } = desktop.connect();
  const members = [];
  await promisify(bus.addMatch.bind(bus))("eavesdrop=true,type='method_call'");
  // Only listening: the library would answer each call, which is not for it, with an error.
  bus.connection.removeAllListeners('message');
  bus.connection.on('message', ({ member }) => members.push(member));
  return members;
}
