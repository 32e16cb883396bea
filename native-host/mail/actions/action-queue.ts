import type { ServerAction } from '../../api/actions.ts';
import { DAY } from '../../base/durations.ts';
import { hasCode, type Problem, problemOf, RulieError } from '../../base/errors.ts';
import type { ActionBatch } from '../../store/action-store.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import type { Log } from '../../system/log.ts';
import { phrase } from '../../words/words.ts';
import { RefusedError } from '../imap/refusal.ts';
import type { ImapTask } from '../imap/with-connection.ts';
import { ActionRetries } from './action-retries.ts';

/** After this long the user may well have changed their mind about the mail. */
const GIVE_UP_AFTER = DAY;

export interface ActionParts {
  store: Store;
  clock: Clock;
  log: Log;
  runTask(accountId: string, task: ImapTask): Promise<unknown>;
  checkMail(accountId: string): Promise<unknown>;
  onChange(): void;
  onFailure(batch: ActionBatch, problem: Problem): void;
}

/** Marking read, archiving, deleting and undoing those. Each is stored first, and tried until it is done or given up. */
export class ActionQueue {
  private readonly turns = new Map<string, Promise<void>>();
  private readonly retries = new ActionRetries();
  private readonly timerCancels = new Map<string, () => void>();
  private readonly busy = new Set<string>();
  /** The latest action that the server has refused. */
  private failure: { mailIds: string[]; problem: Problem } | undefined;

  constructor(private readonly parts: ActionParts) {}

  add(mailIds: string[], action: ServerAction): void {
    const { store, onChange } = this.parts;
    // Undo takes back only this action, and not an earlier move of the same mail.
    for (const id of mailIds.filter((each) => !store.actions.isWaiting(each, 'restore'))) {
      store.actions.forgetMoves(id);
    }
    store.actions.add(mailIds, action, this.parts.clock.now());
    onChange();
  }

  /** An action that has not reached the server is dropped. Any other is reversed there. */
  undo(mailId: string, action: Exclude<ServerAction, 'restore' | 'unread'>): void {
    const { actions, mails } = this.parts.store;
    const accountId = mails.stateOf(mailId)?.accountId ?? '';
    const isUntouched =
      actions.cancel(mailId, action) &&
      !this.busy.has(accountId) &&
      !actions.begunMove(accountId) &&
      actions.movesOf(mailId).length === 0 &&
      mails.stateOf(mailId)?.state === 'unread';
    if (!isUntouched) {
      actions.add([mailId], action === 'read' ? 'unread' : 'restore', this.parts.clock.now());
    }
  }

  /** Tries what is waiting for these mails, and gives the ids of their accounts. */
  workOnMails(mailIds: string[]): string[] {
    const accountIds = this.batchesOf(mailIds).map(({ accountId }) => accountId);
    this.failure = undefined;
    this.work((id) => accountIds.includes(id));
    return accountIds;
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

  /** Resolves once what waits for these accounts has been tried. */
  settled(accountIds: string[]): Promise<unknown> {
    return Promise.all(accountIds.map((id) => this.turns.get(id)));
  }

  /** What has come of the last action on these mails. */
  outcomeOf(mailIds: string[]): { isWaiting: boolean; problem?: Problem } {
    const hasFailed = this.failure?.mailIds.some((id) => mailIds.includes(id));
    return {
      isWaiting: this.batchesOf(mailIds).length > 0,
      problem: hasFailed ? this.failure?.problem : undefined,
    };
  }

  stop(): void {
    for (const cancel of this.timerCancels.values()) {
      cancel();
    }
  }

  giveUpOld(now: number): void {
    for (const batch of this.parts.store.actions.batches(now - GIVE_UP_AFTER)) {
      const { problem } = new RulieError('ACTION_FAILED', phrase('error_outOfReach'));
      // The server may have done a part of a move, which only it can tell.
      if (!this.parts.store.actions.begunMove(batch.accountId)) {
        this.fail(batch, problem);
      }
    }
  }

  private batchesOf(mailIds: string[]): ActionBatch[] {
    const chosen = new Set(mailIds);
    return this.parts.store.actions
      .batches()
      .filter((batch) => batch.mailIds.some((id) => chosen.has(id)));
  }

  private async workOn(accountId: string): Promise<void> {
    const { store, runTask, onChange } = this.parts;
    for (const batch of store.actions.batches().filter((each) => each.accountId === accountId)) {
      // Archiving waits its turn behind marking read, which needs the mail where it is.
      if (!this.retries.isDue(keyOf(batch), this.parts.clock.now())) {
        return;
      }
      try {
        this.busy.add(accountId);
        const { ServerWork } = await import('./carry-out.ts');
        await runTask(accountId, (connection) =>
          new ServerWork(connection, store, accountId).carryOut(batch),
        );
        // The mail is back once its folder has been read again.
        if (batch.action === 'restore' || batch.action === 'notJunk') {
          await this.parts.checkMail(accountId);
        }
        store.actions.finish(batch, { isDone: true });
        this.retries.forget(keyOf(batch));
        onChange();
      } catch (error) {
        if (this.willRetry(batch, error)) {
          throw error;
        }
        // What the server refuses for good would otherwise stand in the way of every later move.
        store.actions.saveBegunMove(accountId, undefined);
        this.fail(batch, problemOf(error));
      } finally {
        this.busy.delete(accountId);
      }
    }
  }

  /** A lost connection is waited out. A refusal sets a timer for the next try. */
  private willRetry(batch: ActionBatch, error: unknown): boolean {
    const { accountId } = batch;
    // An account that is switched off never reconnects, so there is nothing to wait for.
    if (!this.parts.store.accounts.find(accountId)?.account.enabled) {
      return false;
    }
    if (!(error instanceof RefusedError)) {
      return !hasCode(error, 'ACTION_FAILED');
    }
    const wait = this.retries.recordRefusal(keyOf(batch), error.kind, this.parts.clock.now());
    if (wait !== undefined) {
      const retry = (): void => this.work((id) => id === accountId);
      // A timer may fire a moment early by the wall clock.
      this.timerCancels.get(accountId)?.();
      this.timerCancels.set(accountId, this.parts.clock.after(wait + 10, retry));
    }
    return wait !== undefined;
  }

  private fail(batch: ActionBatch, problem: Problem): void {
    const { store, onFailure, onChange } = this.parts;
    store.transaction(() => {
      store.actions.finish(batch, { isDone: false });
      onFailure(batch, problem);
    });
    this.failure = { mailIds: batch.mailIds, problem };
    this.retries.forget(keyOf(batch));
    onChange();
  }
}

function keyOf({ accountId, action }: ActionBatch): string {
  return `${accountId} ${action}`;
}
