import { AccountStore } from './account-store.ts';
import { ActionStore } from './action-store.ts';
import { Database } from './database.ts';
import { DecisionStore } from './decision-store.ts';
import { MailStore } from './mail-store.ts';
import { NoticeStore } from './notice-store.ts';
import { NotificationStore } from './notification-store.ts';
import { NotifiedStore } from './notified-store.ts';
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
  actions: ActionStore;
  notified: NotifiedStore;
  decisions: DecisionStore;
  schedule: ScheduleStore;
  notifications: NotificationStore;
  notices: NoticeStore;
}

export function openStore(folder: string): Store {
  const database = Database.open(folder);
  const mails = new MailStore(database);
  return {
    folder,
    database,
    settings: new SettingsStore(database),
    rules: new RuleStore(database),
    accounts: new AccountStore(database),
    mails,
    actions: new ActionStore(database, mails),
    notified: new NotifiedStore(database),
    decisions: new DecisionStore(database),
    schedule: new ScheduleStore(database),
    notifications: new NotificationStore(database),
    notices: new NoticeStore(database),
  };
}
