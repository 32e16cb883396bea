import { SERVER_ACTIONS, type ServerAction } from '../api/actions.ts';
import type { Database } from './database.ts';
import type { EventStore } from './event-store.ts';
import type { MailStore } from './mail-store.ts';

const MOVES: ServerAction[] = ['notJunk', 'archive', 'delete', 'restore'];

/** The mails of one account that wait for the same action. */
export interface ActionBatch {
  accountId: string;
  action: ServerAction;
  mailIds: string[];
}

/** A copy that has left `folder`. Without `to`, it stayed in its Gmail label and only left the inbox. */
export interface Move {
  mailId: string;
  folder: string;
  to?: string;
  uidValidity?: string;
  uid?: number;
  /** What it is known by there, should its UID not be. */
  key?: string;
}

export interface MovingMail {
  mailId: string;
  uid: number;
  key?: string;
}

/** A move that the server has been, or is about to be, asked for. An account has at most one. */
export interface BegunMove {
  from: string;
  fromValidity: string;
  to: string;
  toValidity: string;
  /** Whatever it adds to `to` has a higher UID. */
  toAfter: number;
  mails: MovingMail[];
  isUndo: boolean;
}

/** What the user asked for and the server has yet to do. Such a mail counts as dealt with. */
export class ActionStore {
  constructor(
    private readonly database: Database,
    private readonly mails: MailStore,
    private readonly events: EventStore,
  ) {}

  add(mailIds: string[], action: ServerAction, now: number): void {
    this.database.transaction(() => {
      for (const id of mailIds) {
        if (action === 'read' || action === 'unread') {
          this.cancel(id, action === 'read' ? 'unread' : 'read');
        }
        this.database.run('INSERT OR IGNORE INTO actions VALUES (?, ?, ?)', id, action, now);
        this.mails.updateState(id);
      }
    });
  }

  /** Gives true when it was still waiting. */
  cancel(mailId: string, action: ServerAction): boolean {
    const wasWaiting =
      this.database.run('DELETE FROM actions WHERE mail_id = ? AND action = ?', mailId, action) > 0;
    this.mails.updateState(mailId);
    return wasWaiting;
  }

  isWaiting(mailId: string, action: ServerAction): boolean {
    const query = 'SELECT 1 FROM actions WHERE mail_id = ? AND action = ?';
    return this.database.get(query, mailId, action) !== undefined;
  }

  begunMove(accountId: string): BegunMove | undefined {
    const query = 'SELECT begun_move FROM accounts WHERE id = ? AND begun_move IS NOT NULL';
    return this.database.json<BegunMove>(query, accountId)[0];
  }

  saveBegunMove(accountId: string, move: BegunMove | undefined): void {
    const query = 'UPDATE accounts SET begun_move = ? WHERE id = ?';
    this.database.run(query, move ? JSON.stringify(move) : null, accountId);
  }

  noteMove({ mailId, folder, ...destination }: Move): void {
    this.database.run(
      'REPLACE INTO moves SELECT id, ?, ? FROM mails WHERE id = ?',
      folder,
      JSON.stringify(destination),
      mailId,
    );
  }

  movesOf(mailId: string): Move[] {
    const query = `SELECT json_set(destination, '$.mailId', mail_id, '$.folder', folder)
      FROM moves WHERE mail_id = ?`;
    return this.database.json(query, mailId);
  }

  /** With no folder, this covers every move of the mail. */
  forgetMoves(mailId: string, folder?: string): void {
    const query = 'DELETE FROM moves WHERE mail_id = ? AND folder = coalesce(?, folder)';
    this.database.run(query, mailId, folder ?? null);
  }

  /** For a known mail that has turned up in a folder. If the user has moved it back, Rulie's move no longer holds. */
  noteReturn(mailId: string, folder: string, { hasLabels }: { hasLabels: boolean }): void {
    const moves = this.movesOf(mailId).filter(({ to }) => to);
    // Archived mail keeps its labels, so only one that it was moved out of says anything.
    const isBack = hasLabels
      ? moves.some((move) => move.folder === folder)
      : moves.length > 0 && moves.every(({ to }) => to !== folder);
    const isUnderWay = MOVES.some((action) => this.isWaiting(mailId, action));
    const isPutThere = moves.some(({ to }) => to === folder);
    if ((isBack || folder === 'INBOX') && !isUnderWay && !isPutThere) {
      this.events.undoKinds(mailId, 'archived', 'deleted');
      this.forgetMoves(mailId);
    }
  }

  /** Marking read comes before moving away, while the mail is still where Rulie can find it. */
  batches(askedBefore = Number.MAX_SAFE_INTEGER): ActionBatch[] {
    const query = `SELECT json_object('accountId', account_id, 'action', action, 'mailIds', json_group_array(mail_id))
      FROM actions CROSS JOIN mails ON mails.id = mail_id WHERE asked_at < ? GROUP BY account_id, action`;
    const batches = this.database.json<ActionBatch>(query, askedBefore);
    return batches.sort(
      (a, b) => SERVER_ACTIONS.indexOf(a.action) - SERVER_ACTIONS.indexOf(b.action),
    );
  }

  finish({ action, mailIds }: ActionBatch, { isDone }: { isDone: boolean }): void {
    this.database.transaction(() => {
      for (const id of mailIds) {
        this.database.run('DELETE FROM actions WHERE mail_id = ? AND action = ?', id, action);
        if (!isDone) {
          this.events.forgetAction(id, action);
        }
        if (!isDone && (action === 'archive' || action === 'delete')) {
          this.events.undoKinds(id, action === 'archive' ? 'archived' : 'deleted');
        }
        this.mails.updateState(id);
      }
    });
  }
}
