import type { RuleStorage } from '../rules/engine/rule-engine.ts';
import type { Rule } from '../rules/model.ts';
import type { Database } from './database.ts';
import type { DecisionStore } from './decision-store.ts';

export class RuleStore implements RuleStorage {
  constructor(
    private readonly database: Database,
    private readonly decisions: DecisionStore,
  ) {}

  count(): number {
    return this.database.cell<number>('SELECT count(*) FROM rules') ?? 0;
  }

  list(): Rule[] {
    return this.database.json('SELECT rule FROM rules ORDER BY position');
  }

  save(rules: Rule[], order: string[]): void {
    this.database.transaction(() => {
      for (const rule of rules) {
        this.database.upsert('rules', { id: rule.id }, { rule });
      }
      this.arrange(order);
      this.decisions.followRules(new Map(rules.map((rule) => [rule.id, rule])));
    });
  }

  delete(id: string): void {
    this.database.transaction(() => {
      this.database.run('DELETE FROM rules WHERE id = ?', id);
      this.decisions.followRules(new Map([[id, undefined]]));
    });
  }

  /** No two rules may share a position even for a moment, so they all make way first. */
  private arrange(order: string[]): void {
    const stored = this.database.column<string>('SELECT id FROM rules ORDER BY position');
    if (stored.join() !== order.join()) {
      this.database.run('UPDATE rules SET position = -position');
      for (const [index, id] of [...new Set([...order, ...stored])].entries()) {
        this.database.run('UPDATE rules SET position = ? WHERE id = ?', index + 1, id);
      }
    }
  }
}
