import type { RuleStorage } from '../rules/engine/rule-engine.ts';
import type { Rule } from '../rules/model.ts';
import type { Database } from './database.ts';

export class RuleStore implements RuleStorage {
  constructor(private readonly database: Database) {}

  count(): number {
    return this.database.column<number>('SELECT count(*) FROM rules')[0] ?? 0;
  }

  list(): Rule[] {
    return this.database
      .all<{ rule: string }>('SELECT rule FROM rules ORDER BY position')
      .map(({ rule }) => JSON.parse(rule));
  }

  save(rules: Rule[]): void {
    this.database.transaction(() => {
      for (const rule of rules) {
        this.database.run(
          `INSERT INTO rules (id, rule) VALUES (?, ?)
           ON CONFLICT (id) DO UPDATE SET rule = excluded.rule`,
          rule.id,
          JSON.stringify(rule),
        );
      }
    });
  }

  delete(id: string): void {
    this.database.run('DELETE FROM rules WHERE id = ?', id);
  }
}
