import { hasCode, RulieError } from '../base/errors.ts';
import { SessionBus } from './session-bus.ts';

/** `unknown` is a keychain that cannot be asked without the risk of a prompt. */
export type KeychainState = 'absent' | 'locked' | 'unlocked' | 'unknown';

export interface Keychain {
  /** Never prompts. */
  state(): Promise<KeychainState>;
  /** These may prompt, and fail with KEYCHAIN_LOCKED. */
  read(name: string): Promise<string | null>;
  write(name: string, value: string): Promise<void>;
  erase(name: string): Promise<unknown>;
}

const SECRET_SERVICE = { destination: 'org.freedesktop.secrets', path: '/org/freedesktop/secrets' };

export const systemKeychain: Keychain = {
  async state() {
    if (process.env.RULIE_KEYCHAIN === 'off') {
      return 'absent';
    }
    const hasOwnKeychain = process.platform === 'darwin' || process.platform === 'win32';
    return hasOwnKeychain ? 'unknown' : askSecretService();
  },
  read: (name) => withEntry(name, (entry) => entry.getPassword()),
  write: (name, value) => withEntry(name, (entry) => entry.setPassword(value)),
  erase: (name) => withEntry(name, (entry) => entry.deleteCredential()),
};

export function keychainLocked(): RulieError {
  return new RulieError(
    'KEYCHAIN_LOCKED',
    'The keychain that guards your mail passwords is locked or out of reach.',
  );
}

async function withEntry<Result>(
  name: string,
  use: (entry: import('@napi-rs/keyring').AsyncEntry) => Promise<Result>,
): Promise<Result> {
  try {
    const { AsyncEntry } = await import('@napi-rs/keyring');
    // Left to choose, the library falls back to kernel memory, which a reboot erases.
    return await use(new AsyncEntry('Rulie', name, { linux: { store: 'secret-service' } }));
  } catch {
    throw keychainLocked();
  }
}

async function askSecretService(): Promise<KeychainState> {
  const bus = await SessionBus.connect();
  if (!bus) {
    return 'absent';
  }
  try {
    const [collection] = await bus.call<[string]>({
      ...SECRET_SERVICE,
      interface: 'org.freedesktop.Secret.Service',
      member: 'ReadAlias',
      signature: 's',
      body: ['default'],
    });
    if (collection === '/') {
      return 'absent';
    }
    const [[, [isLocked]]] = await bus.call<[[unknown, [boolean]]]>({
      destination: SECRET_SERVICE.destination,
      path: collection,
      interface: 'org.freedesktop.DBus.Properties',
      member: 'Get',
      signature: 'ss',
      body: ['org.freedesktop.Secret.Collection', 'Locked'],
    });
    return isLocked ? 'locked' : 'unlocked';
  } catch (error) {
    // A service that is there but slow must not send the key to a file.
    return hasCode(error, 'ETIMEDOUT') ? 'locked' : 'absent';
  } finally {
    bus.close();
  }
}
