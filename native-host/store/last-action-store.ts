import type { Undoable } from '../api/actions.ts';
import type { Database } from './database.ts';

export interface LastAction {
  action: Undoable;
  /** The mute that it made, where there was none before. */
  muteId?: string;
  /** For a snooze: the mail was in the popup's list. */
  wasListed?: boolean;
  /** The mail was read, or gone, already. Undo leaves it so. */
  changedNothing?: boolean;
}

/** The last thing that the user did to each mail, for undo. */
export class LastActionStore {
  constructor(private readonly database: Database) {}

  note(mailId: string, askedAt: number, last: LastAction): void {
    this.database.run(
      'REPLACE INTO last_actions VALUES (?, ?, ?)',
      mailId,
      askedAt,
      JSON.stringify(last),
    );
  }

  find(mailId: string): LastAction | undefined {
    const [detail] = this.database.column<string>(
      'SELECT detail FROM last_actions WHERE mail_id = ?',
      mailId,
    );
    return detail === undefined ? undefined : JSON.parse(detail);
  }

  /** The latest action since then that is not undone, with all its mails. */
  latestSince(since: number): { action: Undoable; ids: string[] } | undefined {
    const rows = this.database.all<{ id: string; action: Undoable }>(
      `SELECT mail_id AS id, detail ->> 'action' AS action FROM last_actions
       WHERE asked_at = (SELECT max(asked_at) FROM last_actions WHERE asked_at >= ?)`,
      since,
    );
    return rows[0] && { action: rows[0].action, ids: rows.map(({ id }) => id) };
  }

  /** No two actions share a time, which is what groups an action's mails. */
  nextTime(now: number): number {
    const [latest] = this.database.column<number | null>('SELECT max(asked_at) FROM last_actions');
    return Math.max(now, (latest ?? 0) + 1);
  }

  forget(mailId: string): void {
    this.database.run('DELETE FROM last_actions WHERE mail_id = ?', mailId);
  }
}
