import type { Status } from '../api/methods.ts';
import type { Settings } from '../api/settings.ts';
import { NO_PROXY } from '../base/proxy-address.ts';
import { NO_QUIET_HOURS } from '../rules/time/quiet-hours.ts';
import type { FolderPlace } from '../system/folder-place.ts';
import type { Language } from '../words/languages.ts';
import type { Database } from './database.ts';

type PlainSettings = Omit<Settings, 'proxy'>;

const DEFAULT_SETTINGS: PlainSettings = {
  mailCheckSeconds: 60,
  schedulerSeconds: 15,
  language: 'auto',
  theme: 'system',
  hideSubjects: false,
  showGist: false,
  rescueJunk: true,
  remindAfterDays: 0,
  buttons: 'read,archive',
  quietHours: NO_QUIET_HOURS,
};

export interface KeyReference {
  id: string;
  storage: 'keychain' | 'file';
}

export interface StoredProxy {
  /** As it is shown: without its credentials. */
  address: string;
  sealedCredentials?: string;
}

/** The user's settings, and the few single values that Rulie keeps for itself. */
interface Values {
  settings: Partial<PlainSettings>;
  proxy: StoredProxy;
  /** Every key ever made, the one in use last. */
  keys: KeyReference[];
  /** By its id, the data folder that each key in the keychain belongs to. */
  keyOwners: Record<string, FolderPlace>;
  /** Each notification that shows a sign-in code, and when that code runs out. */
  codeEnds: [messageId: string, end: number][];
  /** Each account that is not being watched, and since when. */
  openGaps: [accountId: string, from: number][];
  lastGap: NonNullable<Status['gap']>;
  triedWriting: string;
  /** When reminders were switched on or their wait was shortened. What was overdue by then does not ring. */
  remindsSince: number;
  browserLanguage: Language;
  lastBrowser: { name: string; pageUrl: string; isKept: boolean };
}

export class SettingsStore {
  constructor(private readonly database: Database) {}

  settings(): Settings {
    return {
      ...DEFAULT_SETTINGS,
      ...this.get('settings'),
      proxy: this.get('proxy')?.address ?? NO_PROXY,
    };
  }

  /** For what is shown outside a browser: on the desktop and on a phone. */
  language(): Language {
    const { language } = this.settings();
    return language === 'auto' ? (this.get('browserLanguage') ?? 'en') : language;
  }

  change(changes: Partial<PlainSettings>): void {
    this.database.transaction(() => this.set('settings', { ...this.get('settings'), ...changes }));
  }

  get<Key extends keyof Values>(key: Key): Values[Key] | undefined {
    return this.database.json<Values[Key]>('SELECT value FROM settings WHERE key = ?', key)[0];
  }

  set<Key extends keyof Values>(key: Key, value: Values[Key]): void {
    this.database.run('REPLACE INTO settings VALUES (?, ?)', key, JSON.stringify(value));
  }
}
