import type { Database } from './database.ts';
import { DESK } from './event-store.ts';

type Row = Record<string, string | number | null>;

/** Every row of an account, held in memory so that its deletion can be undone. */
export type AccountSnapshot = { table: string; rows: Row[] }[];

const OF_ITS_MAILS = 'mail_id IN (SELECT id FROM mails WHERE account_id = ?)';

/** In the order in which the foreign keys let them be put back. */
const ROWS_OF_ACCOUNT: Record<string, string> = {
  accounts: 'SELECT * FROM accounts WHERE id = ?',
  folders: 'SELECT * FROM folders WHERE account_id = ?',
  mails: 'SELECT * FROM mails WHERE account_id = ?',
  copies: 'SELECT * FROM copies WHERE account_id = ?',
  actions: `SELECT * FROM actions WHERE ${OF_ITS_MAILS}`,
  moves: `SELECT * FROM moves WHERE ${OF_ITS_MAILS}`,
  decisions: `SELECT * FROM decisions WHERE ${OF_ITS_MAILS}`,
  undecided: `SELECT * FROM undecided WHERE ${OF_ITS_MAILS}`,
  events: `SELECT * FROM events WHERE ${OF_ITS_MAILS}`,
  reminders: 'SELECT * FROM reminders WHERE account_id = ?',
  reminder_marks: 'SELECT * FROM reminder_marks WHERE account_id = ?',
  deliveries: `SELECT mail_id, channel, rule_id, reason, cause, due, wait, scheduled_at, is_asked
    FROM deliveries WHERE ${OF_ITS_MAILS}`,
};

export function takeAccountSnapshot(database: Database, accountId: string): AccountSnapshot {
  return Object.entries(ROWS_OF_ACCOUNT).map(([table, query]) => ({
    table,
    rows: database.all<Row>(query, accountId),
  }));
}

export function restoreAccountSnapshot(database: Database, snapshot: AccountSnapshot): void {
  const channels = [DESK, ...database.column('SELECT id FROM destinations')];
  const isStillWanted = ({ channel }: Row): boolean => !channel || channels.includes(channel);
  database.transaction(() => {
    for (const { table, rows } of snapshot) {
      for (const row of rows.filter(isStillWanted)) {
        database.insert(table, row);
      }
    }
  });
}
