import { hasCode, RulieError } from '../base/errors.ts';
import {
  formatProxy,
  HIDDEN_CREDENTIALS,
  NO_PROXY,
  type ProxyAddress,
  parseProxy,
} from '../base/proxy-address.ts';
import { phrase } from '../words/words.ts';
import type { EncryptionKeys } from './encryption-keys.ts';
import { seal, unseal } from './secrets.ts';
import type { SettingsStore, StoredProxy } from './settings-store.ts';

const REMEDY = phrase('remedy_proxyAgain');

/** The user's proxy. Its credentials are sealed like a password, and open for that address only. */
export class ProxySetting {
  constructor(
    private readonly settings: SettingsStore,
    private readonly keys: EncryptionKeys,
  ) {}

  async read(): Promise<ProxyAddress | undefined> {
    const { address = NO_PROXY, sealedCredentials } = this.settings.get('proxy') ?? {};
    const proxy = parseProxy(address);
    if (!proxy || !sealedCredentials) {
      return proxy;
    }
    try {
      return {
        ...proxy,
        credentials: JSON.parse(await unseal(this.keys, address, sealedCredentials)),
      };
    } catch (error) {
      // Otherwise the account's own password would be asked for.
      throw hasCode(error, 'PASSWORD_REQUIRED')
        ? new RulieError('CONNECTION_FAILED', phrase('error_proxyPassword'), {
            remedy: REMEDY,
          })
        : error;
    }
  }

  /** What to store for a value of the setting. The value as it is shown keeps its credentials. */
  async prepare(typed: string): Promise<StoredProxy> {
    const proxy = parseProxy(typed);
    const address = proxy ? formatProxy(proxy) : NO_PROXY;
    if (!proxy?.credentials) {
      return { address };
    }
    if (proxy.credentials.user !== HIDDEN_CREDENTIALS) {
      this.keys.allowPrompt();
      const sealedCredentials = await seal(this.keys, address, JSON.stringify(proxy.credentials));
      return { address, sealedCredentials };
    }
    const stored = this.settings.get('proxy');
    if (stored?.address !== address) {
      const message = phrase('error_proxyChanged');
      throw new RulieError('PASSWORD_REQUIRED', message, { remedy: REMEDY });
    }
    return stored;
  }
}
