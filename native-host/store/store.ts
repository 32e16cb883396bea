import { LOOKS_BACK } from '../base/limits.ts';
import type { Clock } from '../system/clock.ts';
import { AccountStore } from './account-store.ts';
import { ActionStore } from './action-store.ts';
import { findSetBack, followClock } from './clock-change.ts';
import { Database } from './database.ts';
import { DecisionStore } from './decision-store.ts';
import { DeliveryStore } from './delivery-store.ts';
import { DestinationStore } from './destination-store.ts';
import { EventStore } from './event-store.ts';
import { HoldStore } from './hold-store.ts';
import { claimKeys } from './key-owner.ts';
import { MailStore } from './mail-store.ts';
import { MessageStore } from './message-store.ts';
import { MuteStore } from './mute-store.ts';
import { PreferenceStore } from './preference-store.ts';
import { ReminderStore } from './reminder-store.ts';
import { RevisionStore } from './revision-store.ts';
import { RuleStore } from './rule-store.ts';
import { SenderCountStore } from './sender-count-store.ts';
import { SenderKindStore } from './sender-kind-store.ts';
import { SentStore } from './sent-store.ts';
import { SettingsStore } from './settings-store.ts';
import { SignInStore } from './sign-in-store.ts';
import { ThreadStore } from './thread-store.ts';
import { UndecidedStore } from './undecided-store.ts';

/** Everything that Rulie keeps, on one database so that one transaction can span it. */
export class Store {
  readonly database: Database;
  readonly settings: SettingsStore;
  readonly rules: RuleStore;
  readonly reminders: ReminderStore;
  readonly revisions: RevisionStore;
  readonly accounts: AccountStore;
  readonly signIns: SignInStore;
  readonly mails: MailStore;
  readonly threads: ThreadStore;
  readonly events: EventStore;
  readonly actions: ActionStore;
  readonly decisions: DecisionStore;
  readonly undecided: UndecidedStore;
  readonly deliveries: DeliveryStore;
  readonly messages: MessageStore;
  readonly holds: HoldStore;
  readonly destinations: DestinationStore;
  readonly mutes: MuteStore;
  readonly preferences: PreferenceStore;
  readonly sent: SentStore;
  readonly senderCounts: SenderCountStore;
  readonly senderKinds: SenderKindStore;

  constructor(
    readonly folder: string,
    private readonly clock: Clock,
  ) {
    const database = Database.open(folder);
    this.database = database;
    this.settings = new SettingsStore(database);
    this.decisions = new DecisionStore(database);
    this.rules = new RuleStore(database, this.decisions);
    this.revisions = new RevisionStore(database);
    this.accounts = new AccountStore(database);
    this.signIns = new SignInStore(database);
    this.events = new EventStore(database);
    this.mails = new MailStore(database, this.events, clock);
    this.threads = new ThreadStore(database);
    this.actions = new ActionStore(database, this.mails, this.events);
    this.undecided = new UndecidedStore(database);
    this.deliveries = new DeliveryStore(database);
    this.messages = new MessageStore(database);
    this.holds = new HoldStore(database);
    this.destinations = new DestinationStore(database);
    this.mutes = new MuteStore(database);
    this.preferences = new PreferenceStore(database);
    this.reminders = new ReminderStore(database);
    this.sent = new SentStore(database);
    this.senderCounts = new SenderCountStore(database);
    this.senderKinds = new SenderKindStore(database);
    try {
      claimKeys(folder, this.settings);
    } catch {
      // On a full disk the data can still be read, and the next start notes the folder's place.
    }
  }

  /** Inside another transaction this is a savepoint, and fails alone. */
  transaction<Result>(work: () => Result): Result {
    return this.database.transaction(work);
  }

  checkpoint(): void {
    this.database.checkpoint();
  }

  /** Throws while nothing can be stored. */
  tryWriting(): void {
    this.settings.set('triedWriting', crypto.randomUUID());
  }

  close(): void {
    this.database.close();
  }

  /** With no change given, it looks for one from before the start. */
  followClock(change = findSetBack(this.database, this.clock.now())): void {
    if (change) {
      followClock(this.database, change);
    }
  }

  /** Forgets what is older than this, unless something still waits for it. */
  prune(cutoff: number): void {
    this.holds.prune(cutoff);
    const isAnyMailGone = this.mails.prune(cutoff) > 0;
    this.messages.prune(cutoff);
    this.threads.prune();
    this.reminders.pruneMarks(cutoff - LOOKS_BACK);
    if (isAnyMailGone) {
      this.database.checkpoint();
    }
  }
}
