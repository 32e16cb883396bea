import type { ServerAction } from '../../api/actions.ts';
import { DAY } from '../../base/durations.ts';
import { hasCode, type Problem, problemOf, RulieError } from '../../base/errors.ts';
import type { ActionBatch } from '../../store/action-store.ts';
import type { Store } from '../../store/store.ts';
import type { Log } from '../../system/log.ts';
import type { ImapConnection } from '../imap/connection.ts';
import { actInFolder } from '../imap/server-actions.ts';
import type { ImapTask } from '../imap/with-connection.ts';

/** After this long the user may well have changed their mind about the mail. */
const GIVE_UP_AFTER = DAY;

/** Keeps a command's list of UIDs within what servers accept. */
const UIDS_PER_COMMAND = 500;

export interface ActionParts {
  store: Store;
  log: Log;
  runTask(accountId: string, task: ImapTask): Promise<unknown>;
  onChange(): void;
  onFailure(batch: ActionBatch, problem: Problem): void;
}

/** Marking read and archiving. Each is stored first, and tried until it is done or refused. */
export class ActionQueue {
  private readonly turns = new Map<string, Promise<void>>();

  constructor(private readonly parts: ActionParts) {}

  add(mailIds: string[], action: ServerAction): void {
    const { store, onChange } = this.parts;
    store.actions.add(mailIds, action, Date.now());
    onChange();
  }

  /** Tries what is waiting for the accounts that are chosen. */
  work(isChosen: (accountId: string) => boolean): void {
    const waiting = new Set(this.parts.store.actions.batches().map(({ accountId }) => accountId));
    for (const accountId of [...waiting].filter(isChosen)) {
      const turn = (this.turns.get(accountId) ?? Promise.resolve())
        .then(() => this.workOn(accountId))
        .catch((error: unknown) => this.parts.log(`account ${accountId}: an action waits`, error));
      this.turns.set(accountId, turn);
    }
  }

  giveUpOld(now: number): void {
    for (const batch of this.parts.store.actions.batches(now - GIVE_UP_AFTER)) {
      const { problem } = new RulieError('ACTION_FAILED', 'The server was out of reach for a day.');
      this.fail(batch, problem);
    }
  }

  private async workOn(accountId: string): Promise<void> {
    const { store, runTask, onChange } = this.parts;
    for (const batch of store.actions.batches().filter((each) => each.accountId === accountId)) {
      try {
        await runTask(accountId, (connection) => this.carryOut(connection, batch));
        store.actions.finish(batch, { isDone: true });
        onChange();
      } catch (error) {
        // An account that is switched off never reconnects, so there is nothing to wait for.
        const willRetry = store.accounts.find(accountId)?.account.enabled;
        if (willRetry && !hasCode(error, 'ACTION_FAILED', 'FOLDER_UNAVAILABLE')) {
          throw error;
        }
        this.fail(batch, problemOf(error));
      }
    }
  }

  private async carryOut(connection: ImapConnection, batch: ActionBatch): Promise<void> {
    const { accounts, mails, database } = this.parts.store;
    const { accountId, action, mailIds } = batch;
    const folders = accounts.find(accountId)?.account.folders ?? [];
    if (folders.some((folder) => accounts.cursor(accountId, folder)?.isRereading)) {
      throw new RulieError('SERVER_BUSY', 'A folder is being read anew.');
    }
    for (const folder of folders) {
      // Read together, since each means nothing without the other.
      const uidValidity = accounts.cursor(accountId, folder)?.uidValidity ?? '';
      const copies = mailIds.flatMap((id) => mails.copiesOf(id));
      const all = copies.filter((copy) => copy.folder === folder).map(({ uid }) => uid);
      while (all.length > 0) {
        const uids = all.splice(0, UIDS_PER_COMMAND);
        const haveLeft = await actInFolder(connection, action, { folder, uidValidity, uids });
        database.transaction(() => {
          for (const uid of haveLeft || action === 'read' ? uids : []) {
            mails.changeCopy({ accountId, folder, uid }, haveLeft ? 'gone' : 'read');
          }
        });
      }
    }
  }

  private fail(batch: ActionBatch, problem: Problem): void {
    const { store, onFailure, onChange } = this.parts;
    store.database.transaction(() => {
      store.actions.finish(batch, { isDone: false });
      onFailure(batch, problem);
    });
    onChange();
  }
}
