import { DELETED_RULE } from '../api/actions.ts';
import type { Decision } from '../api/insight.ts';
import { type Rule, termsOf } from '../rules/model.ts';
import type { Database } from './database.ts';

const REMOVED_TERM = '…';

/** What each rule made of a mail. */
export class DecisionStore {
  /** By mail and rule, the decisions as they were made, where the file no longer has all their words. */
  private readonly asMade = new Map<string, string>();

  constructor(private readonly database: Database) {}

  add(mailId: string, decisions: Decision[]): void {
    for (const { ruleId, ...detail } of decisions) {
      const query = 'REPLACE INTO decisions VALUES (?, ?, ?)';
      this.database.run(query, mailId, ruleId, JSON.stringify(detail));
      this.asMade.delete(`${mailId} ${ruleId}`);
    }
  }

  delete(mailId: string): void {
    this.database.run('DELETE FROM decisions WHERE mail_id = ?', mailId);
  }

  /** Takes out of their stored decisions what these rules no longer say. A deleted rule is given by its id alone. */
  followRules(rules: Map<string, Rule | undefined>): void {
    const rows = this.database.all<{ row: number; key: string; ruleId: string; detail: string }>(
      `SELECT rowid AS row, mail_id || ' ' || rule_id AS key, rule_id AS ruleId, detail FROM decisions
       WHERE rule_id IN (SELECT value FROM json_each(?))`,
      JSON.stringify([...rules.keys()]),
    );
    const newNames = new Map<string, string>();
    for (const { row, key, ruleId, detail } of rows) {
      const asMade = this.asMade.get(key) ?? detail;
      const decision = underRule(JSON.parse(asMade), rules.get(ruleId));
      const text = JSON.stringify(decision);
      if (text !== detail) {
        this.asMade.set(key, asMade);
        newNames.set(JSON.parse(detail).rule, decision.rule);
        this.database.run('UPDATE decisions SET detail = ? WHERE rowid = ?', text, row);
      }
    }
    for (const [former, name] of newNames) {
      this.database.run(
        `UPDATE decisions SET detail = json_set(detail, '$.claimedBy', ?) WHERE detail ->> 'claimedBy' = ?`,
        name,
        former,
      );
    }
  }

  of(mailId: string): Decision[] {
    return this.database
      .all<{ ruleId: string; detail: string }>(
        'SELECT rule_id AS ruleId, detail FROM decisions WHERE mail_id = ? ORDER BY rowid',
        mailId,
      )
      .map(({ ruleId, detail }) => ({
        ruleId,
        ...JSON.parse(this.asMade.get(`${mailId} ${ruleId}`) ?? detail),
      }));
  }
}

function underRule(decision: Decision, rule: Rule | undefined): Decision {
  const terms = rule?.filters.flatMap(termsOf) ?? [];
  const filters = decision.filters.map((filter) =>
    terms.some((term) => term.includes(filter.query)) ? filter : { ...filter, query: REMOVED_TERM },
  );
  return { ...decision, rule: rule?.name ?? DELETED_RULE, filters };
}
