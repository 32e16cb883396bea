import type { Database } from './database.ts';
import type { StoredNotification } from './delivery-store.ts';
import type { EntryKey } from './schedule-store.ts';
import { IS_UNDEALT } from './send-store.ts';

/** A notification for one destination. */
export interface Message extends StoredNotification {
  destinationId: string;
  createdAt: number;
  attempts: number;
  /** When the server first refused this very message. From then on it has a back-off of its own. */
  refusedAt: number | null;
  retryAt: number;
  /** `unknown` once an attempt has ended without a clear answer. */
  state: 'unsent' | 'unknown' | 'sent';
}

/** Messages, from before the first attempt to send one until nothing is left to withdraw. */
export class MessageStore {
  constructor(private readonly database: Database) {}

  /** Binds the sends to the id before anything goes out, so that a crash cannot regroup them. */
  open({ id, destinationId, kind, createdAt }: Message, sends: EntryKey[]): void {
    this.database.run(
      'INSERT INTO messages (id, destination_id, kind, created_at) VALUES (?, ?, ?, ?)',
      id,
      destinationId,
      kind,
      createdAt,
    );
    for (const { mailId, ruleId } of sends) {
      this.database.run(
        'UPDATE sends SET message_id = ? WHERE mail_id = ? AND rule_id = ? AND destination_id = ?',
        id,
        mailId,
        ruleId,
        destinationId,
      );
    }
  }

  unconfirmed(destinationId: string): Message[] {
    return this.database.all(
      `SELECT id, kind, destination_id AS destinationId, created_at AS createdAt, attempts,
         refused_at AS refusedAt, retry_at AS retryAt, state
       FROM messages WHERE destination_id = ? AND state != 'sent' ORDER BY rowid`,
      destinationId,
    );
  }

  update({ id, attempts, refusedAt, retryAt, state }: Message): void {
    const query =
      'UPDATE messages SET attempts = ?, refused_at = ?, retry_at = ?, state = ? WHERE id = ?';
    this.database.run(query, attempts, refusedAt, retryAt, state, id);
  }

  /** It is tried no more. Its sends that still wait are free to be grouped anew. */
  close(id: string): void {
    this.database.run('UPDATE sends SET message_id = NULL WHERE message_id = ? AND is_waiting', id);
    this.database.run("UPDATE messages SET state = 'sent' WHERE id = ?", id);
  }

  /** Frees the sends of the messages that have not been tried yet, so that a backlog folds. */
  dissolveUntried(destinationId: string): void {
    this.database.run(
      'DELETE FROM messages WHERE destination_id = ? AND attempts = 0',
      destinationId,
    );
  }

  /** A sent message whose mail has all been dealt with. */
  firstDealtWith(destinationId: string): string | undefined {
    return this.database.column<string>(
      `SELECT id FROM messages WHERE destination_id = ? AND state = 'sent' AND NOT EXISTS (
         SELECT 1 FROM sends JOIN mails ON mails.id = mail_id
         WHERE message_id = messages.id AND ${IS_UNDEALT}
       ) ORDER BY rowid LIMIT 1`,
      destinationId,
    )[0];
  }

  markWithdrawn(id: string): void {
    this.database.run("UPDATE sends SET fate = 'withdrawn' WHERE message_id = ?", id);
  }

  delete(id: string): void {
    this.database.run('DELETE FROM messages WHERE id = ?', id);
  }
}
