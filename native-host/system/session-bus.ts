import { type EventEmitter, once } from 'node:events';
import { createConnection, type Socket } from 'node:net';
import { join } from 'node:path';

const REPLY_TIMEOUT_MS = 8000;

const BUS_ITSELF: BusObject = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};

export interface BusObject {
  destination: string;
  path: string;
  interface: string;
  /** Calls wait for as long as the service lives. The bus answers for one that has ended. */
  hasNoTimeout?: boolean;
}

export interface BusSignal {
  interface?: string;
  member?: string;
  body?: unknown[];
}

interface NativeBus {
  connection: EventEmitter;
  name: string;
  invoke(call: object, done: (error: { name?: string } | null, ...body: unknown[]) => void): void;
}

/** A connection to the desktop's D-Bus session bus. */
export class SessionBus {
  private constructor(
    private readonly socket: Socket,
    private readonly bus: NativeBus,
  ) {}

  /** Gives nothing where there is no session bus. */
  static async connect(): Promise<SessionBus | undefined> {
    const path = findBusPath();
    const socket = path ? createConnection(path).on('error', () => {}) : undefined;
    if (!socket || !(await once(socket, 'connect').catch(() => false))) {
      return undefined;
    }
    const { default: dbus } = await import('@homebridge/dbus-native');
    const { createClient } = dbus as unknown as { createClient(options: object): NativeBus };
    const bus = createClient({ stream: socket });
    bus.connection.on('error', () => socket.destroy());
    return new SessionBus(socket, bus);
  }

  get isOpen(): boolean {
    return !this.socket.destroyed;
  }

  /** This connection's unique name, which is known once any call has been answered. */
  get name(): string {
    return this.bus.name;
  }

  /** Names the connection that has this name now, as no other on any bus is named. Fails if there is none. */
  async identify(name: string): Promise<string> {
    const [busId] = await this.call<[string]>(BUS_ITSELF, 'GetId');
    const [owner] = await this.call<[string]>(BUS_ITSELF, 'GetNameOwner', 's', [name]);
    return `${busId}${owner}`;
  }

  /** Fails with the D-Bus error's name as its code, or with ETIMEDOUT or ECONNRESET. */
  call<Body extends unknown[]>(
    { hasNoTimeout, ...object }: BusObject,
    member: string,
    signature?: string,
    values?: unknown[],
  ): Promise<Body> {
    return new Promise((resolve, reject) => {
      const finish = (code: string | undefined, body: unknown[] = []): void => {
        clearTimeout(timer);
        this.socket.off('close', onClose);
        if (code) {
          reject(Object.assign(new Error(`${member} failed: ${code}`), { code }));
        } else {
          resolve(body as Body);
        }
      };
      const onClose = (): void => finish('ECONNRESET');
      const onTimeout = (): void => finish('ETIMEDOUT');
      const timer = hasNoTimeout ? undefined : setTimeout(onTimeout, REPLY_TIMEOUT_MS);
      this.socket.once('close', onClose);
      this.bus.invoke({ ...object, member, signature, body: values }, (error, ...body) => {
        finish(error ? (error.name ?? 'DBusError') : undefined, body);
      });
    });
  }

  async subscribe(matchRules: string[], onSignal: (signal: BusSignal) => void): Promise<void> {
    // One read can bring a reply and a signal about it. Whoever awaits the reply must go first.
    this.bus.connection.on('message', (signal: BusSignal) => setImmediate(onSignal, signal));
    for (const matchRule of matchRules) {
      await this.call(BUS_ITSELF, 'AddMatch', 's', [matchRule]);
    }
  }

  close(): void {
    this.socket.destroy();
  }
}

function findBusPath(): string | undefined {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: runtimeFolder } = process.env;
  if (!address) {
    return runtimeFolder && join(runtimeFolder, 'bus');
  }
  const [, kind, path] = /unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(address) ?? [];
  return path && `${kind === 'abstract' ? '\0' : ''}${decodeURIComponent(path)}`;
}
