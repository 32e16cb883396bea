import type { Problem } from '../../../base/errors.ts';
import type { Needs } from '../../../rules/matching/needs.ts';
import type { ActionBatch } from '../../../store/action-store.ts';
import type { NewMail } from '../../../store/mail-store.ts';
import type { Store } from '../../../store/store.ts';
import type { Clock } from '../../../system/clock.ts';
import type { Log } from '../../../system/log.ts';
import type { Ingest } from '../../ingest/ingest.ts';

export interface MailOptions {
  mailCheckSeconds: number;
  rescueJunk: boolean;
}

/** What the sync code asks of the rest of Rulie, and reports to it. */
export interface MailListener {
  needsOf(accountId: string): Needs;
  /** Runs in the transaction that stores the mail. */
  onNewMail(mail: NewMail): void;
  /** Mail was stored, or stored mail was read or removed. */
  onMailChange(): void;
  /** Unread mail was found too late to notify of. Runs in the transaction that moves past it. */
  onMissedMail(count: number): void;
  /** Gives false when the status could not be stored, and must be reported again. */
  onStatusChange(accountId: string): boolean;
  /** Only the time of the last check, or the count of a catching-up, has changed. */
  onProgress(): void;
  onAccountSaved(): void;
  /** A watcher has changed its account's stored list of folders. */
  onFoldersSaved(): void;
  onSentRead(): void;
  /** Whether the Sent folders have been read since that time on the monotonic clock. If not, they will be. */
  demandSent(accountId: string, since: number): boolean;
  /** False for undecided mail that waits only for a Sent folder. */
  awaitsFetch(mailId: string): boolean;
  /** The list of accounts was reread. No mail of a new account has been fetched yet. */
  onAccountsReloaded(): void;
  onActionFailed(batch: ActionBatch, problem: Problem): void;
}

export interface SyncContext {
  store: Store;
  clock: Clock;
  log: Log;
  ingest: Ingest;
  listener: MailListener;
  options: MailOptions;
}
