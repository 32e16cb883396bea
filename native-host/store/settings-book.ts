import type { Settings } from '../api/settings.ts';
import { formatQuietHours, parseQuietHours } from '../rules/time/quiet-hours.ts';
import type { Clock } from '../system/clock.ts';
import type { Language } from '../words/languages.ts';
import type { EncryptionKeys } from './encryption-keys.ts';
import { ProxySetting } from './proxy-setting.ts';
import type { Store } from './store.ts';

/** The user's settings as the engine holds them, and changes to them. */
export class SettingsBook {
  current: Settings;
  readonly proxy: ProxySetting;
  language: Language;

  constructor(
    private readonly store: Store,
    keys: EncryptionKeys,
    private readonly clock: Clock,
  ) {
    this.current = store.settings.settings();
    this.language = store.settings.language();
    this.proxy = new ProxySetting(store.settings, keys);
  }

  reload(): void {
    this.current = this.store.settings.settings();
    this.language = this.store.settings.language();
  }

  followBrowser(language: Language): void {
    if (language !== this.store.settings.get('browserLanguage')) {
      this.store.settings.set('browserLanguage', language);
      this.reload();
    }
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

  /** Whether the user has set it, be it to its default. */
  isChosen(key: keyof Settings): boolean {
    return Object.hasOwn(this.store.settings.get('settings') ?? {}, key);
  }

  /** For a restore and its undo. It takes effect on `reload`. A proxy comes without credentials. */
  put({ proxy: address, ...others }: Partial<Settings>): void {
    this.save(others);
    if (address !== undefined) {
      this.store.settings.set('proxy', { address });
    }
  }

  private save({ quietHours, ...others }: Partial<Omit<Settings, 'proxy'>>): void {
    this.followReminders(others.remindAfterDays);
    this.store.settings.change({
      ...others,
      ...(quietHours !== undefined && {
        quietHours: formatQuietHours(parseQuietHours(quietHours)),
      }),
    });
  }

  private followReminders(days: number | undefined): void {
    const former = this.current.remindAfterDays;
    if (days === 0 && former > 0) {
      this.store.reminders.forgetAutomatic();
    } else if (days && (former === 0 || days < former)) {
      this.store.settings.set('remindsSince', this.clock.now());
    }
  }
}
