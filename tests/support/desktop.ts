import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import dbus from '@homebridge/dbus-native';
import { onTestFinished } from 'vitest';
import { stopProcess } from './processes.ts';
import { scratchFolder } from './scratch.ts';
import { witness } from './until.ts';

const NAME = 'org.freedesktop.Notifications';
const PATH = '/org/freedesktop/Notifications';

/** A private session bus with a notification service that records, and an `xdg-open` that does. */
export class Desktop {
  folder = scratchFolder('desktop');
  notifications = [];
  closed = [];
  children = [];

  static async start({ hasService = true, atEnd = onTestFinished } = {}) {
    const desktop = new Desktop();
    atEnd(() => desktop.stop());
    if (atEnd === onTestFinished) {
      witness('desktop', () =>
        desktop.standing.map(({ id, summary, body }) => [id, summary, body]),
      );
    }
    await desktop.startBus();
    if (hasService) {
      await desktop.startService();
    }
    return desktop;
  }

  async startBus() {
    this.socketPath = join(this.folder, 'bus');
    const configuration = join(this.folder, 'bus.conf');
    // No service folders are named, so nothing of the machine's own desktop can be started.
    writeFileSync(
      configuration,
      `<busconfig><type>session</type><listen>unix:path=${this.socketPath}</listen>
       <policy context="default"><allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/></policy>
       </busconfig>`,
    );
    const daemon = spawn('dbus-daemon', [
      '--nofork',
      '--print-address',
      `--config-file=${configuration}`,
    ]);
    this.children.push(daemon);
    await once(daemon.stdout, 'data');
    this.addProgram('xdg-open', `printf '%s\\n' "$1" >> ${this.folder}/opened`);
    this.env = {
      DBUS_SESSION_BUS_ADDRESS: `unix:path=${this.socketPath}`,
      PATH: `${this.folder}:${process.env.PATH}`,
    };
  }

  addProgram(name, script) {
    writeFileSync(join(this.folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }

  /** Without -noreset the server restarts when its last client leaves, and drops one that is connecting. */
  async startDisplay() {
    const options = { stdio: ['ignore', 'pipe', 'ignore'] };
    const display = spawn(
      'Xvfb',
      ['-displayfd', '1', '-screen', '0', '1400x1000x24', '-nolisten', 'tcp', '-noreset'],
      options,
    );
    this.children.push(display);
    const [number] = await once(display.stdout, 'data');
    this.env.DISPLAY = `:${String(number).trim()}`;
  }

  connect() {
    const stream = createConnection(this.socketPath).on('error', () => {});
    const bus = dbus.createClient({ stream });
    bus.connection.on('error', () => {});
    return { bus, close: () => stream.destroy() };
  }

  async startService(capabilities = ['actions', 'body', 'body-markup']) {
    this.service = this.connect();
    const methods = {
      GetCapabilities: () => capabilities,
      GetServerInformation: () => ['test', 'test', '1', '1.2'],
      CloseNotification: (number) => {
        this.closed.push(number);
        this.signal('NotificationClosed', 'uu', [number, 3]);
        return null;
      },
      Notify: (app, replaces, _icon, title, body, actions, hints) => {
        const number = replaces || this.notifications.length + 1;
        this.notifications.push({
          number,
          id: Object.fromEntries(hints)['x-dunst-stack-tag']?.[1][0],
          app,
          title,
          body,
          actions,
          hints,
          at: performance.now(),
        });
        this.onNotify?.();
        return number;
      },
    };
    const signatures = {
      GetCapabilities: ['', 'as'],
      GetServerInformation: ['', 'ssss'],
      CloseNotification: ['u', ''],
      Notify: ['susssasa{sv}i', 'u'],
    };
    const { bus } = this.service;
    const serve = (message) => {
      if (message.interface !== NAME || !methods[message.member]) {
        ofLibrary(message);
      } else if (this.held) {
        this.held.push(() => serve(message));
      } else {
        const result = methods[message.member](...(message.body ?? []));
        const [, signature] = signatures[message.member];
        const body = signature === 'ssss' ? result : [result];
        const reply = {
          type: 2,
          serial: bus.serial++,
          replySerial: message.serial,
          destination: message.sender,
        };
        bus.connection.message(signature ? { ...reply, signature, body } : reply);
      }
    };
    // The library, which knows of no such service, must not answer its calls as well.
    const [ofLibrary] = bus.connection.listeners('message');
    bus.connection.removeAllListeners('message');
    bus.connection.on('message', (message) => (message.type === 1 ? serve : ofLibrary)(message));
    await promisify(bus.requestName.bind(bus))(NAME, 0);
  }

  /** What is on the screen: shown, and neither closed nor replaced since. */
  get standing() {
    const latest = new Map(this.notifications.map((each) => [each.number, each]));
    return [...latest.values()].filter(({ number }) => !this.closed.includes(number));
  }

  /** The service takes no calls until `thaw`. They wait in `held`. */
  freeze() {
    this.held ??= [];
  }

  thaw() {
    const { held = [] } = this;
    this.held = undefined;
    for (const serve of held) {
      serve();
    }
  }

  signal(member, signature, body) {
    this.service.bus.sendSignal(PATH, NAME, member, signature, body);
  }

  click({ number }, action = 'default') {
    this.signal('ActionInvoked', 'us', [number, action]);
  }

  /** Resolves once the bus has passed on all that the service has sent. */
  async flush() {
    const { bus } = this.service;
    await promisify(bus.getId.bind(bus))();
  }

  /** What another program would paste from the display's clipboard. */
  async clipboard() {
    const options = { env: { ...process.env, DISPLAY: this.env.DISPLAY }, timeout: 5000 };
    const pasting = promisify(execFile)('xclip', ['-selection', 'clipboard', '-out'], options);
    return (await pasting.catch(() => ({ stdout: '' }))).stdout;
  }

  /** What has been handed to `xdg-open`. */
  opened() {
    const path = join(this.folder, 'opened');
    return existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
  }

  async stop() {
    this.service?.close();
    await Promise.all(this.children.map((child) => stopProcess(child)));
  }
}
