import type { Database } from './database.ts';
import { IS_MUTED } from './mute-store.ts';
import type { EntryKey } from './schedule-store.ts';

export interface StoredNotification {
  id: string;
  /** `resumed` is the one summary after a pause. */
  kind: 'mail' | 'digest' | 'summary' | 'resumed';
}

/** Notifications about mail, from the first attempt to show one until it is forgotten. */
export class DeliveryStore {
  constructor(private readonly database: Database) {}

  /** Binds the entries to the id before anything is shown, so that a crash cannot regroup them. */
  open({ id, kind }: StoredNotification, entries: EntryKey[]): void {
    this.database.run('INSERT OR IGNORE INTO notifications (id, kind) VALUES (?, ?)', id, kind);
    for (const { mailId, ruleId } of entries) {
      this.database.run('INSERT OR IGNORE INTO shown_mails VALUES (?, ?)', id, mailId);
      this.database.run(
        'UPDATE schedule SET notification_id = ? WHERE mail_id = ? AND rule_id = ?',
        id,
        mailId,
        ruleId,
      );
    }
  }

  unconfirmed(): StoredNotification[] {
    return this.database.all(
      `SELECT id, kind FROM notifications INDEXED BY notifications_unconfirmed
       WHERE shown_at IS NULL ORDER BY rowid`,
    );
  }

  /** A mail stays listed under the rules that first told of it. */
  confirm(id: string, now: number): void {
    this.database.transaction(() => {
      this.database.run(
        `UPDATE mails SET notified_at = @now, notified_rules = coalesce(notified_rules, rules),
           is_listed = 1, is_opened = 0
         FROM (
           SELECT mail_id, json_group_array(rule_id) AS rules FROM schedule
           WHERE notification_id = @id GROUP BY mail_id
         ) WHERE id = mail_id`,
        { id, now },
      );
      this.database.run(
        `UPDATE decisions SET fate = 'shown', fate_at = @now WHERE fate IS NULL
         AND (mail_id, rule_id) IN (SELECT mail_id, rule_id FROM schedule WHERE notification_id = @id)`,
        { id, now },
      );
      this.database.run('DELETE FROM schedule WHERE notification_id = ?', id);
      this.database.run('UPDATE notifications SET shown_at = ? WHERE id = ?', now, id);
    });
  }

  /** Frees its entries to be grouped anew. */
  dissolve(id: string): void {
    this.database.run('DELETE FROM notifications WHERE id = ?', id);
  }

  find(id: string): StoredNotification | undefined {
    return this.database.get('SELECT id, kind FROM notifications WHERE id = ?', id);
  }

  /** The latest notification of this mail. `shownAt` is null while it is being shown. */
  lastOf(
    mailId: string,
  ): (StoredNotification & { shownAt: number | null; isOpened: number }) | undefined {
    return this.database.get(
      `SELECT notifications.id, kind, shown_at AS shownAt, is_opened AS isOpened
       FROM shown_mails JOIN notifications ON notifications.id = notification_id
       JOIN mails ON mails.id = mail_id WHERE mail_id = ? ORDER BY notifications.rowid DESC`,
      mailId,
    );
  }

  mailIdsOf(id: string): string[] {
    return this.database
      .all<{ id: string }>(
        `SELECT id FROM shown_mails JOIN mails ON mails.id = mail_id
         WHERE notification_id = ? AND headers IS NOT NULL ORDER BY arrived_at, mails.rowid`,
        id,
      )
      .map((mail) => mail.id);
  }

  /** With those whose headers were cleared, on which the server can still act. */
  allMailIdsOf(id: string): string[] {
    return this.database.column('SELECT mail_id FROM shown_mails WHERE notification_id = ?', id);
  }

  /** Marks and gives the shown notifications whose mail has all been dealt with. */
  takeDealtWith(): string[] {
    return this.database
      .all<{ id: string }>(
        `UPDATE notifications SET is_withdrawn = 1
         WHERE shown_at IS NOT NULL AND NOT is_withdrawn AND NOT EXISTS (
           SELECT 1 FROM shown_mails JOIN mails ON mails.id = mail_id
           WHERE notification_id = notifications.id
             AND state = 'unread' AND is_listed AND NOT is_opened AND NOT ${IS_MUTED}
         ) RETURNING id`,
      )
      .map(({ id }) => id);
  }

  deleteEmpty(): void {
    this.database.run(
      'DELETE FROM notifications WHERE id NOT IN (SELECT notification_id FROM shown_mails)',
    );
  }
}
