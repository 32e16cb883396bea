import type { Database } from './database.ts';
import type { FolderKey } from './mail-store.ts';

/** A mail, and the rules that wait for a part of it which the server has not handed over. */
export interface UndecidedMail {
  mailId: string;
  ruleIds: string[];
  since: number;
}

const SELECT = `SELECT json_object('mailId', mail_id, 'ruleIds', json(rule_ids), 'since', since) FROM undecided`;

export class UndecidedStore {
  constructor(private readonly database: Database) {}

  find(mailId: string): UndecidedMail | undefined {
    return this.database.json<UndecidedMail>(`${SELECT} WHERE mail_id = ?`, mailId)[0];
  }

  waitingSince(latest: number): UndecidedMail[] {
    return this.database.json(`${SELECT} WHERE since <= ?`, latest);
  }

  /** Those with a kind that only their text can tell, oldest first. */
  doubtful(): UndecidedMail[] {
    const query = `${SELECT} CROSS JOIN mails ON mails.id = mail_id
      WHERE headers ->> '$.traits.authorship.isDoubtful'
        OR (headers -> '$.traits' IS NOT NULL
          AND (headers ->> '$.traits.hasCode' IS NULL OR headers ->> '$.traits.isInvitation' IS NULL
            OR headers -> '$.traits.wording' IS NULL))
      ORDER BY since`;
    return this.database.json(query);
  }

  oldestSince(): number | undefined {
    return this.database.cell<number>('SELECT min(since) FROM undecided');
  }

  copiesIn({ accountId, folder }: FolderKey): { uid: number; mailId: string }[] {
    return this.database.all(
      `SELECT uid, mail_id AS mailId FROM undecided CROSS JOIN copies USING (mail_id)
       WHERE account_id = ? AND folder = ? ORDER BY uid`,
      accountId,
      folder,
    );
  }

  save({ mailId, ...values }: UndecidedMail): void {
    this.database.upsert('undecided', { mailId }, values);
  }

  delete(mailId: string): void {
    this.database.run('DELETE FROM undecided WHERE mail_id = ?', mailId);
  }
}
