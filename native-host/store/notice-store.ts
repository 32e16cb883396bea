import type { Database } from './database.ts';

/** A notification about Rulie itself rather than about a mail. */
export interface Notice {
  id: string;
  accountId: string | null;
  due: number;
  content: { title: string; message: string; count: number };
}

type NoticeRow = Omit<Notice, 'content'> & { content: string };

export class NoticeStore {
  constructor(private readonly database: Database) {}

  /** A notice that was shown stays as it is, and so is not shown again. */
  save({ id, accountId, content, due }: Notice): void {
    this.database.run(
      `INSERT INTO notices (id, account_id, content, due) VALUES (?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET content = excluded.content, due = excluded.due
       WHERE shown_at IS NULL`,
      id,
      accountId,
      JSON.stringify(content),
      due,
    );
  }

  unshown(): Notice[] {
    return this.database
      .all<NoticeRow>(
        'SELECT id, account_id AS accountId, content, due FROM notices WHERE shown_at IS NULL',
      )
      .map((row) => ({ ...row, content: JSON.parse(row.content) }));
  }

  has(id: string): boolean {
    return this.database.get('SELECT 1 FROM notices WHERE id = ?', id) !== undefined;
  }

  of(accountId: string): { id: string; due: number; isShown: number }[] {
    return this.database.all(
      'SELECT id, due, shown_at IS NOT NULL AS isShown FROM notices WHERE account_id = ?',
      accountId,
    );
  }

  confirm(id: string, now: number): void {
    this.database.run('UPDATE notices SET shown_at = ? WHERE id = ?', now, id);
  }

  /** Gives true when it had been shown. */
  delete(id: string): boolean {
    const query = 'DELETE FROM notices WHERE id = ? RETURNING shown_at IS NOT NULL';
    return this.database.column<number>(query, id)[0] === 1;
  }

  /** An account's notices go when it recovers; the others go by age. */
  prune(shownBefore: number): void {
    this.database.run('DELETE FROM notices WHERE account_id IS NULL AND shown_at < ?', shownBefore);
  }
}
