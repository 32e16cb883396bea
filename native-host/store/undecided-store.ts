import type { Database } from './database.ts';
import type { FolderKey } from './mail-store.ts';

/** A mail, and the rules that wait for a part of it which the server has not handed over. */
export interface UndecidedMail {
  mailId: string;
  ruleIds: string[];
  since: number;
}

type Row = Omit<UndecidedMail, 'ruleIds'> & { ruleIds: string };

const SELECT = 'SELECT mail_id AS mailId, rule_ids AS ruleIds, since FROM undecided';

export class UndecidedStore {
  constructor(private readonly database: Database) {}

  find(mailId: string): UndecidedMail | undefined {
    const row = this.database.get<Row>(`${SELECT} WHERE mail_id = ?`, mailId);
    return row && fromRow(row);
  }

  waitingSince(latest: number): UndecidedMail[] {
    return this.database.all<Row>(`${SELECT} WHERE since <= ?`, latest).map(fromRow);
  }

  /** Those with a kind that only their text can tell, oldest first. */
  doubtful(): UndecidedMail[] {
    const query = `${SELECT} CROSS JOIN mails ON mails.id = mail_id
      WHERE headers ->> '$.traits.authorship.isDoubtful'
        OR (headers -> '$.traits' IS NOT NULL AND headers ->> '$.traits.hasCode' IS NULL)
      ORDER BY since`;
    return this.database.all<Row>(query).map(fromRow);
  }

  oldestSince(): number | undefined {
    return this.database.column<number | null>('SELECT min(since) FROM undecided')[0] ?? undefined;
  }

  copiesIn({ accountId, folder }: FolderKey): { uid: number; mailId: string }[] {
    return this.database.all(
      `SELECT uid, mail_id AS mailId FROM undecided CROSS JOIN copies USING (mail_id)
       WHERE account_id = ? AND folder = ? ORDER BY uid`,
      accountId,
      folder,
    );
  }

  save({ mailId, ruleIds, since }: UndecidedMail): void {
    this.database.run(
      'REPLACE INTO undecided VALUES (?, ?, ?)',
      mailId,
      JSON.stringify(ruleIds),
      since,
    );
  }

  delete(mailId: string): void {
    this.database.run('DELETE FROM undecided WHERE mail_id = ?', mailId);
  }
}

function fromRow(row: Row): UndecidedMail {
  return { ...row, ruleIds: JSON.parse(row.ruleIds) };
}
