import type { Decision } from '../api/insight.ts';
import type { Database } from './database.ts';

/** What each rule made of a mail. */
export class DecisionStore {
  constructor(private readonly database: Database) {}

  add(mailId: string, decisions: Decision[]): void {
    for (const { ruleId, ...detail } of decisions) {
      const query = 'REPLACE INTO decisions VALUES (?, ?, ?)';
      this.database.run(query, mailId, ruleId, JSON.stringify(detail));
    }
  }

  of(mailId: string): Decision[] {
    const query = `SELECT json_set(detail, '$.ruleId', rule_id) FROM decisions
      WHERE mail_id = ? ORDER BY rowid`;
    return this.database.json(query, mailId);
  }
}
