import type { Topic } from '../../api/events.ts';
import type { Status } from '../../api/methods.ts';
import type { Settings } from '../../api/settings.ts';
import type { MailActions } from '../../attention/mail-actions.ts';
import type { Log } from '../../system/log.ts';
import type { InsightSources } from '../insight/sources.ts';
import type { Reminders } from '../reminders/reminders.ts';
import type { Revisions } from '../setup/revisions.ts';
import type { Setup } from '../setup/setup.ts';
import type { ChangeFeed } from './change-feed.ts';

/** What the API asks of the core. */
export interface Services extends InsightSources {
  actions: MailActions;
  reminders: Reminders;
  setup: Setup;
  revisions: Revisions;
  changes: ChangeFeed;
  log: Log;
  status(): Status;
  /** Has a sleep noticed, before anything acts on the time. */
  checkClock(): void;
  changeSettings(changes: Partial<Settings>): Promise<Settings>;
  /** Every change may have made something due, or no longer wanted. */
  changed(...topics: Topic[]): void;
  /** Puts every change into the database's main file, and erases what the changes removed. */
  checkpoint(): void;
  /** Takes up what a command wrote straight to the database while it could find no engine. */
  reload(): void;
  reviewAccounts(): void;
  /** Stores all of the work's changes, or none. */
  atomically<Result>(work: () => Result): Result;
  /** For work that no caller waits on: its failure is reported, and the engine lives on. */
  guard<Result>(work: () => Result): Result | undefined;
}
