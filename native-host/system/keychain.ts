import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { hasCode, RulieError, wordsOfProblem } from '../base/errors.ts';
import { phrase, sentences } from '../words/words.ts';
import { AppleKeychain } from './apple-keychain.ts';
import { asBlockedFile } from './blocked-file.ts';
import { SessionBus } from './session-bus.ts';

/**
 * `unavailable` is a keychain that is there, but whose binary does not load. `unknown` is one that
 * cannot be asked without the risk of a prompt.
 */
export type KeychainState = 'absent' | 'unavailable' | 'locked' | 'unlocked' | 'unknown';

export interface Keychain {
  /** Never prompts. */
  state(): Promise<KeychainState>;
  /** These may prompt, and fail with KEYCHAIN_LOCKED or KEYCHAIN_UNAVAILABLE. */
  read(name: string): Promise<string | null>;
  write(name: string, value: string): Promise<void>;
  erase(name: string): Promise<unknown>;
}

const SECRET_SERVICE = {
  destination: 'org.freedesktop.secrets',
  path: '/org/freedesktop/secrets',
  interface: 'org.freedesktop.Secret.Service',
};

const SERVICE = 'Rulie';
const apple = process.platform === 'darwin' ? new AppleKeychain(SERVICE) : undefined;

/** Why the keychain's binary last failed to load. */
let loadFault: unknown;

export const systemKeychain: Keychain = {
  async state() {
    if (process.env.RULIE_KEYCHAIN === 'off') {
      return 'absent';
    }
    if (apple) {
      return apple.isThere ? 'unknown' : 'unavailable';
    }
    const state = process.platform === 'win32' ? 'unknown' : await askSecretService();
    return state === 'absent' || loadKeyring() ? state : 'unavailable';
  },
  read: (name) =>
    apple?.read(name).catch(asLocked) ?? withEntry(name, (entry) => entry.getPassword()),
  write: (name, value) =>
    apple?.write(name, value).catch(asLocked) ??
    withEntry(name, (entry) => entry.setPassword(value)),
  erase: (name) =>
    apple?.erase(name).catch(asLocked) ?? withEntry(name, (entry) => entry.deleteCredential()),
};

function asLocked(): never {
  throw keychainLocked();
}

export function keychainLocked(): RulieError {
  return new RulieError('KEYCHAIN_LOCKED', phrase('error_keychainLocked'));
}

export function keychainUnavailable(): RulieError {
  const { SystemRoot } = process.env;
  const lacksRuntime = SystemRoot && !existsSync(`${SystemRoot}/System32/vcruntime140.dll`);
  const blocked = lacksRuntime ? undefined : asBlockedFile(loadFault)?.problem;
  const step =
    process.platform === 'win32' ? phrase('remedy_visualCpp') : phrase('remedy_freshDownload');
  const cause = blocked && wordsOfProblem(blocked);
  const message = sentences(phrase('error_keychainUnavailable'), cause?.message);
  const meanwhile = phrase('remedy_keyFileMeanwhile');
  return new RulieError('KEYCHAIN_UNAVAILABLE', message, {
    remedy: sentences(cause?.remedy ?? step, meanwhile),
  });
}

/** Uses `require`, which tries again where `import` keeps a failure: the cause may be mended. */
function loadKeyring(): typeof import('@napi-rs/keyring') | undefined {
  try {
    return createRequire(import.meta.url)('@napi-rs/keyring');
  } catch (error) {
    loadFault = error;
    return undefined;
  }
}

async function withEntry<Result>(
  name: string,
  use: (entry: import('@napi-rs/keyring').AsyncEntry) => Promise<Result>,
): Promise<Result> {
  const keyring = loadKeyring();
  if (!keyring) {
    throw keychainUnavailable();
  }
  try {
    // The store is named because the library would otherwise fall back to kernel memory, which a
    // reboot erases.
    return await use(new keyring.AsyncEntry(SERVICE, name, { linux: { store: 'secret-service' } }));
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
    const [path] = await bus.call<[string]>(SECRET_SERVICE, 'ReadAlias', 's', ['default']);
    if (path === '/') {
      return 'absent';
    }
    const collection = { ...SECRET_SERVICE, path, interface: 'org.freedesktop.DBus.Properties' };
    const property = ['org.freedesktop.Secret.Collection', 'Locked'];
    const [[, [isLocked]]] = await bus.call<[[unknown, [boolean]]]>(
      collection,
      'Get',
      'ss',
      property,
    );
    return isLocked ? 'locked' : 'unlocked';
  } catch (error) {
    // A slow keychain counts as locked. As absent, it would have the key written to a file.
    return hasCode(error, 'ETIMEDOUT') ? 'locked' : 'absent';
  } finally {
    bus.close();
  }
}
