import { AccountStore } from './account-store.ts';
import { Database } from './database.ts';
import { MailStore } from './mail-store.ts';
import { NoticeStore } from './notice-store.ts';
import { NotificationStore } from './notification-store.ts';
import { RuleStore } from './rule-store.ts';
import { ScheduleStore } from './schedule-store.ts';
import { SettingsStore } from './settings-store.ts';

/** Everything that Rulie keeps, on one database so that one transaction can span it. */
export interface Store {
  folder: string;
  database: Database;
  settings: SettingsStore;
  rules: RuleStore;
  accounts: AccountStore;
  mails: MailStore;
  schedule: ScheduleStore;
  notifications: NotificationStore;
  notices: NoticeStore;
}

export function openStore(folder: string): Store {
  const database = Database.open(folder);
  return {
    folder,
    database,
    settings: new SettingsStore(database),
    rules: new RuleStore(database),
    accounts: new AccountStore(database),
    mails: new MailStore(database),
    schedule: new ScheduleStore(database),
    notifications: new NotificationStore(database),
    notices: new NoticeStore(database),
  };
}
