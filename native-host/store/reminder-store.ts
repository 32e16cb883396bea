import type { Reminder } from '../api/reminder.ts';
import type { Address } from '../rules/mail.ts';
import type { Database } from './database.ts';

/** Begins the stand-in for a missing Message-ID. No real one has a space. */
export const NO_ID = 'no id ';

/** Where a mail lies on its server. */
export interface Place {
  folder: string;
  uidValidity: string;
  uid: number;
}

/** All that is kept of an open thread. */
export interface StoredReminder extends Pick<Reminder, 'id' | 'kind' | 'accountId' | 'subject'> {
  others: Address[];
  /** The Message-IDs of the thread up to its latest mail, which is the last. */
  ids: string[];
  gmailId?: string;
  place: Place;
  since: number;
  /** A time that the user has chosen, in place of the usual wait. */
  until?: number;
  /** For a question that the user has read only when it was nearly due. */
  notBefore?: number;
  isByHand?: boolean;
  /** It has had its turn to notify. */
  isTold?: boolean;
  notificationId?: string;
}

/** A hash that says what has been settled: a mail was `judged`, or its reminder was `told` or is `done`. */
type MarkKind = 'judged' | 'told' | 'done';

export class ReminderStore {
  constructor(private readonly database: Database) {}

  list(): StoredReminder[] {
    return this.database.json(`SELECT json_set(fields, '$.id', id, '$.accountId', account_id)
      FROM reminders ORDER BY rowid`);
  }

  toldBy(notificationId: string): StoredReminder[] {
    return this.list().filter((each) => each.notificationId === notificationId);
  }

  save({ id, accountId, ...fields }: StoredReminder): void {
    this.database.upsert('reminders', { id }, { accountId, fields });
  }

  delete(id: string): void {
    this.database.run('DELETE FROM reminders WHERE id = ?', id);
  }

  isMarked(kind: MarkKind, hash: string): boolean {
    const query = 'SELECT 1 FROM reminder_marks WHERE kind = ? AND hash = ?';
    return this.database.get(query, kind, hash) !== undefined;
  }

  mark(kind: MarkKind, hash: string, accountId: string, at: number): void {
    this.database.upsert('reminder_marks', { kind, hash }, { accountId, at });
  }

  /** Those set by hand stay. Switching on again judges the last weeks anew. */
  forgetAutomatic(): void {
    this.database.run("DELETE FROM reminders WHERE fields ->> 'isByHand' IS NOT 1");
    this.database.run("DELETE FROM reminder_marks WHERE kind = 'judged'");
  }

  pruneMarks(cutoff: number): void {
    this.database.run('DELETE FROM reminder_marks WHERE at < ?', cutoff);
  }
}
