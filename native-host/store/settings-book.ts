import type { Settings } from '../api/settings.ts';
import { formatProxy, NO_PROXY, parseProxy } from '../base/proxy-address.ts';
import { formatQuietHours, parseQuietHours } from '../rules/time/quiet-hours.ts';
import type { EncryptionKeys } from './encryption-keys.ts';
import { ProxySetting } from './proxy-setting.ts';
import type { Store } from './store.ts';

/** The user's settings as the engine holds them, and changes to them. */
export class SettingsBook {
  current: Settings;
  readonly proxy: ProxySetting;

  constructor(
    private readonly store: Store,
    keys: EncryptionKeys,
  ) {
    this.current = store.settings.settings();
    this.proxy = new ProxySetting(store.settings, keys);
  }

  reload(): void {
    this.current = this.store.settings.settings();
  }

  /** `beforeQuietHoursChange` runs in the same transaction, while the former ones still hold. */
  async change(
    { proxy: typed, ...changes }: Partial<Settings>,
    beforeQuietHoursChange: () => void,
  ): Promise<void> {
    const { database, settings } = this.store;
    const proxy = typed === undefined ? undefined : await this.proxy.prepare(typed);
    database.transaction(() => {
      if (changes.quietHours !== undefined) {
        beforeQuietHoursChange();
      }
      this.save(changes);
      if (proxy) {
        settings.set('proxy', proxy);
      }
    });
    this.reload();
  }

  /** A proxy that is set here stays, since it belongs to this computer's network. Gives warnings. */
  restore({ proxy: address, ...others }: Partial<Settings>): string[] {
    this.save(others);
    const proxy = parseProxy(address ?? NO_PROXY);
    if (!proxy || this.current.proxy !== NO_PROXY) {
      return [];
    }
    const bare = formatProxy({ ...proxy, credentials: undefined });
    this.store.settings.set('proxy', { address: bare });
    return proxy.credentials
      ? [`The proxy ${bare} awaits its user name and password. Enter them in Settings.`]
      : [];
  }

  private save({ quietHours, ...others }: Partial<Omit<Settings, 'proxy'>>): void {
    this.store.settings.change({
      ...others,
      ...(quietHours !== undefined && {
        quietHours: formatQuietHours(parseQuietHours(quietHours)),
      }),
    });
  }
}
