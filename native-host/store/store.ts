import { AccountStore } from './account-store.ts';
import { ActionStore } from './action-store.ts';
import { Database } from './database.ts';
import { DecisionStore } from './decision-store.ts';
import { DeliveryStore } from './delivery-store.ts';
import { DestinationStore } from './destination-store.ts';
import { LastActionStore } from './last-action-store.ts';
import { MailStore } from './mail-store.ts';
import { MessageStore } from './message-store.ts';
import { MuteStore } from './mute-store.ts';
import { NoticeStore } from './notice-store.ts';
import { RuleStore } from './rule-store.ts';
import { ScheduleStore } from './schedule-store.ts';
import { SendStore } from './send-store.ts';
import { SenderKindStore } from './sender-kind-store.ts';
import { SentStore } from './sent-store.ts';
import { SettingsStore } from './settings-store.ts';
import { SignInStore } from './sign-in-store.ts';
import { UndecidedStore } from './undecided-store.ts';
import { UnreadListStore } from './unread-list-store.ts';

/** Everything that Rulie keeps, on one database so that one transaction can span it. */
export interface Store {
  folder: string;
  database: Database;
  settings: SettingsStore;
  rules: RuleStore;
  accounts: AccountStore;
  signIns: SignInStore;
  mails: MailStore;
  actions: ActionStore;
  unreadList: UnreadListStore;
  decisions: DecisionStore;
  undecided: UndecidedStore;
  schedule: ScheduleStore;
  deliveries: DeliveryStore;
  destinations: DestinationStore;
  sends: SendStore;
  messages: MessageStore;
  notices: NoticeStore;
  mutes: MuteStore;
  sent: SentStore;
  senderKinds: SenderKindStore;
  lastActions: LastActionStore;
}

export function openStore(folder: string): Store {
  const database = Database.open(folder);
  const mails = new MailStore(database);
  const sends = new SendStore(database);
  return {
    folder,
    database,
    settings: new SettingsStore(database),
    rules: new RuleStore(database),
    accounts: new AccountStore(database),
    signIns: new SignInStore(database),
    mails,
    actions: new ActionStore(database, mails),
    unreadList: new UnreadListStore(database),
    decisions: new DecisionStore(database),
    undecided: new UndecidedStore(database),
    schedule: new ScheduleStore(database),
    deliveries: new DeliveryStore(database),
    destinations: new DestinationStore(database, sends),
    sends,
    messages: new MessageStore(database),
    notices: new NoticeStore(database),
    mutes: new MuteStore(database),
    sent: new SentStore(database),
    senderKinds: new SenderKindStore(database),
    lastActions: new LastActionStore(database),
  };
}
