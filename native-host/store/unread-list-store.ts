import { SNOOZE } from '../api/actions.ts';
import type { ShownMail } from '../api/notification.ts';
import type { Database } from './database.ts';
import { IS_MUTED } from './mute-store.ts';

export interface UnreadListRow {
  mailId: string;
  ruleIds: string[];
  notifiedAt: number;
  isOpened: boolean;
}

const IS_LISTED = `is_listed AND state = 'unread' AND headers IS NOT NULL AND NOT ${IS_MUTED}`;

/** The mail that has notified and is still unread: what the popup lists. */
export class UnreadListStore {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  list(): UnreadListRow[] {
    const rows = this.database.all<{ id: string; rules: string; at: number; opened: number }>(
      `SELECT id, notified_rules AS rules, notified_at AS at, is_opened AS opened
       FROM mails WHERE ${IS_LISTED} ORDER BY notified_at DESC, arrived_at DESC, rowid DESC`,
    );
    return rows.map(({ id, rules, at, opened }) => ({
      mailId: id,
      ruleIds: JSON.parse(rules),
      notifiedAt: at,
      isOpened: opened === 1,
    }));
  }

  countUnopened(): number {
    const query = `SELECT count(*) AS count FROM mails WHERE ${IS_LISTED} AND NOT is_opened`;
    return this.database.get<{ count: number }>(query)?.count ?? 0;
  }

  markOpened(mailId: string): void {
    this.database.run('UPDATE mails SET is_opened = 1 WHERE id = ?', mailId);
    this.database.run('UPDATE sends SET was_opened = 1 WHERE mail_id = ?', mailId);
    this.endRepeats(mailId);
  }

  /** It is listed again when it next notifies. */
  unlist(mailId: string): void {
    this.database.run('UPDATE mails SET is_listed = 0 WHERE id = ?', mailId);
    this.endRepeats(mailId);
  }

  stateOf(mailId: string): ShownMail['state'] {
    const [state = 'gone'] = this.database.column<ShownMail['state']>(
      `SELECT CASE WHEN state != 'unread' THEN state WHEN ${IS_MUTED} THEN 'muted'
         WHEN EXISTS (SELECT 1 FROM schedule WHERE mail_id = id AND rule_id = ?) THEN 'snoozed'
         ELSE state END FROM mails WHERE id = ?`,
      SNOOZE.id,
      mailId,
    );
    return state;
  }

  has(mailId: string): boolean {
    return (
      this.database.get(`SELECT 1 FROM mails WHERE id = ? AND ${IS_LISTED}`, mailId) !== undefined
    );
  }

  endSnooze(mailId: string, { wasListed }: { wasListed?: boolean }): void {
    this.database.run('DELETE FROM schedule WHERE mail_id = ? AND rule_id = ?', mailId, SNOOZE.id);
    this.database.run('UPDATE sends SET snoozed_until = NULL WHERE mail_id = ?', mailId);
    this.database.run(
      'UPDATE mails SET is_listed = 1 WHERE id = ? AND ?',
      mailId,
      Number(wasListed ?? 0),
    );
  }

  endRepeats(mailId: string): void {
    this.database.run('DELETE FROM schedule WHERE mail_id = ? AND repeats IS NOT NULL', mailId);
  }
}
