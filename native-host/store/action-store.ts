import type { ServerAction } from '../api/actions.ts';
import type { Database } from './database.ts';
import type { MailStore } from './mail-store.ts';

/** The mails of one account that wait for the same action. */
export interface ActionBatch {
  accountId: string;
  action: ServerAction;
  mailIds: string[];
}

/** What the user asked for and the server has yet to do. Such a mail counts as dealt with. */
export class ActionStore {
  constructor(
    private readonly database: Database,
    private readonly mails: MailStore,
  ) {}

  add(mailIds: string[], action: ServerAction, now: number): void {
    this.database.transaction(() => {
      for (const id of mailIds) {
        this.database.run('INSERT OR IGNORE INTO actions VALUES (?, ?, ?)', id, action, now);
        this.mails.updateState(id);
      }
    });
  }

  /** Marking read comes first, while the mail is still where Rulie can find it. */
  batches(askedBefore = Number.MAX_SAFE_INTEGER): ActionBatch[] {
    const rows = this.database.all<Omit<ActionBatch, 'mailIds'> & { mailIds: string }>(
      `SELECT account_id AS accountId, action, json_group_array(mail_id) AS mailIds
       FROM actions CROSS JOIN mails ON mails.id = mail_id WHERE asked_at < ?
       GROUP BY account_id, action ORDER BY action DESC`,
      askedBefore,
    );
    return rows.map((row) => ({ ...row, mailIds: JSON.parse(row.mailIds) }));
  }

  finish({ action, mailIds }: ActionBatch, { isDone }: { isDone: boolean }): void {
    this.database.transaction(() => {
      for (const id of mailIds) {
        this.database.run('DELETE FROM actions WHERE mail_id = ? AND action = ?', id, action);
        if (isDone && action === 'archive') {
          this.database.run('UPDATE mails SET is_archived = 1 WHERE id = ?', id);
        }
        this.mails.updateState(id);
      }
    });
  }
}
