import { RulieError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { wordLimit } from '../../base/validation.ts';
import { phrase } from '../../words/words.ts';
import {
  changedRulesOf,
  type MergedRule,
  meaningOf,
  mergeRules,
  withMerged,
} from '../files/merge-rules.ts';
import { parseRule } from '../files/parse-rule.ts';
import { refuseOversizeFile, refuseOversizeRules } from '../files/rules-export.ts';
import { parseRulesFile } from '../files/rules-file.ts';
import type { Mail } from '../mail.ts';
import { type Assessment, assess } from '../matching/assess.ts';
import { FoldedMail } from '../matching/folded-mail.ts';
import { type Needs, needsOf } from '../matching/needs.ts';
import { appliesTo, matchedRulesOf, type Verdict } from '../matching/verdict.ts';
import type { Rule } from '../model.ts';
import { idsOf, inOrderOf, withFallbacksLast, withRules } from '../order.ts';
import { bindAccounts, type KnownAccount } from '../rule-accounts.ts';
import type { Zone } from '../time/wall-clock.ts';

const INDEX_PAYS_FROM = 20;

export interface RuleStorage {
  list(): Rule[];
  /** Saves all or none. `order` has the ids of all rules. */
  save(rules: Rule[], order: string[]): void;
  delete(id: string): void;
}

export class RuleEngine {
  private rules = new Map<string, Rule>();
  private readonly needs = new Map<string | undefined, Needs>();

  constructor(
    private readonly storage: RuleStorage,
    private readonly zone: Zone,
    private readonly accounts: () => KnownAccount[] = () => [],
  ) {
    this.reload();
  }

  reload(): void {
    this.take(withFallbacksLast(this.storage.list()));
  }

  get count(): number {
    return this.rules.size;
  }

  list(): Rule[] {
    return [...this.rules.values()];
  }

  find(id: string): Rule | undefined {
    return this.rules.get(id);
  }

  /** Checks a rule from outside, and gives it as it would be saved. */
  parse(input: unknown): Rule {
    return bindAccounts(parseRule(input, this.zone), this.accounts());
  }

  /** Points the rules at accounts that were added or changed. Gives true when a rule changed with it. */
  followAccounts(): boolean {
    const changed = this.list()
      .map((rule) => bindAccounts(rule, this.accounts()))
      .filter((rule) => rule !== this.find(rule.id));
    if (changed.length > 0) {
      this.storage.save(changed, [...this.rules.keys()]);
      this.reload();
    }
    return changed.length > 0;
  }

  /** `order` is as for the method of that name, and may name the new rule. */
  create(input: unknown, order: string[] = []): Rule {
    const rule = this.parse(input);
    if (this.rules.has(rule.id)) {
      throw new RulieError('INVALID_RULE', phrase('error_ruleExists', rule.id));
    }
    this.save([rule], inOrderOf(withRules(this.list(), [rule]), order));
    return rule;
  }

  update(input: unknown, order: string[] = []): Rule {
    const rule = this.parse(input);
    this.require(rule.id);
    this.save([rule], inOrderOf(withRules(this.list(), [rule]), order));
    return rule;
  }

  /** Refuses if the saved rule differs from `expected`. `enabled` is ignored, since it is switched outside the editor. */
  requireUnchanged(expected: unknown): void {
    const rule = this.parse(expected);
    const saved = this.require(rule.id);
    if (meaningOf(rule) !== meaningOf(saved)) {
      throw new RulieError('RULE_CHANGED', phrase('error_ruleChanged', saved.name));
    }
  }

  delete(id: string): void {
    this.require(id);
    this.storage.delete(id);
    this.rules.delete(id);
    this.needs.clear();
  }

  /** The rules with these ids take their places among themselves in this order. */
  order(ids: string[]): void {
    this.save([], inOrderOf(this.list(), ids));
  }

  /** What the rules of a file would do to the saved ones. Nothing is saved. */
  review(text: string, accounts = this.accounts()): MergedRule[] {
    refuseOversizeFile(text);
    const imported = parseRulesFile(text, this.zone).map(({ rule, hasOwnId }) => ({
      rule: bindAccounts(rule, accounts),
      hasOwnId,
    }));
    return mergeRules(this.list(), imported, this.zone);
  }

  import(text: string): MergedRule[] {
    const merged = this.review(text);
    this.save(changedRulesOf(merged), withMerged(this.list(), merged));
    return merged;
  }

  /** The rules that want this mail. */
  check(mail: Mail): Rule[] {
    return matchedRulesOf(this.judge(mail));
  }

  /** What each rule that selects this mail makes of it. */
  judge(mail: Mail): Verdict[] {
    return this.assess(mail).verdicts;
  }

  /** The verdicts of these rules, or of all, and the rules that need a part of the mail which is not at hand. */
  assess(mail: Mail, rules?: Rule[]): Assessment {
    const folded = new FoldedMail(mail, { isIndexed: this.rules.size > INDEX_PAYS_FROM });
    return assess({ mail, folded, zone: this.zone }, this.list(), rules);
  }

  /** What the account's enabled rules need of a mail. With no account id, this covers every account. */
  needsOf(accountId?: string): Needs {
    const known = this.needs.get(accountId);
    const needs =
      known ?? needsOf(this.list().filter((rule) => rule.enabled && appliesTo(rule, accountId)));
    this.needs.set(accountId, needs);
    return needs;
  }

  /** Saves all or none. `after` is the whole list with them in it. */
  save(rules: Rule[], after = withRules(this.list(), rules)): void {
    if (after.length > LIMITS.rules) {
      const message = phrase('error_tooManyRules', after.length, wordLimit(LIMITS.rules, 'rules'));
      throw new RulieError('LIMIT_EXCEEDED', message);
    }
    refuseOversizeRules(this.list(), after);
    this.storage.save(rules, idsOf(after));
    this.take(after);
  }

  require(id: string): Rule {
    const rule = this.rules.get(id);
    if (!rule) {
      throw new RulieError('NOT_FOUND', phrase('error_noRule', id));
    }
    return rule;
  }

  private take(rules: Rule[]): void {
    this.rules = new Map(rules.map((rule) => [rule.id, rule]));
    this.needs.clear();
  }
}
