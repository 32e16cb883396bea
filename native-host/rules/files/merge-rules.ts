import { canonicalJson } from '../../base/canonical-json.ts';
import { cachedPerRule } from '../cached.ts';
import type { Rule } from '../model.ts';
import { withRules } from '../order.ts';
import type { Zone } from '../time/wall-clock.ts';
import { parseRule } from './parse-rule.ts';
import type { ImportedRule } from './rules-file.ts';
import { isStarter, withStarters } from './starter-proposal.ts';
import { idOfStarter, STARTERS, starterRule } from './starter-rules.ts';

/** A rule from a file, and what it does to the saved ones. */
export interface MergedRule {
  effect: 'added' | 'replaced' | 'unchanged';
  /** As it stands in the list afterwards. */
  rule: Rule;
  /** The saved rule that it replaces. */
  former?: Rule;
}

/** The same text for rules of one name that do the same, whether they are switched on or not. */
export const meaningOf = cachedPerRule((rule: Rule) => canonicalJson(rule, ['id', 'enabled']));

/**
 * A known id replaces its rule, and a rule that is there in name and meaning is not added again.
 * An exported rule also takes the place of an untouched starter of its name: it is that starter, as the
 * user had it on another computer.
 */
export function mergeRules(saved: Rule[], imported: ImportedRule[], zone: Zone): MergedRule[] {
  const byId = new Map(saved.map((rule) => [rule.id, rule]));
  const importedIds = new Set(imported.map(({ rule }) => rule.id));
  const others = saved.filter(({ id }) => !importedIds.has(id));
  const twins = new Map(others.map((rule) => [meaningOf(rule), rule]));
  const importedMeanings = new Set(imported.map(({ rule }) => meaningOf(rule)));
  const starters = new Map(
    others
      .filter((rule) => isUntouchedStarter(rule, zone) && !importedMeanings.has(meaningOf(rule)))
      .map((rule) => [rule.name, rule]),
  );

  return imported.map(({ rule, hasOwnId }): MergedRule => {
    const known = byId.get(rule.id);
    const twin = known ?? twins.get(meaningOf(rule));
    if (twin && meaningOf(twin) === meaningOf(rule) && (!known || known.enabled === rule.enabled)) {
      return { effect: 'unchanged', rule: twin };
    }
    const former = known ?? (hasOwnId ? starters.get(rule.name) : undefined);
    if (!former) {
      return { effect: 'added', rule };
    }
    starters.delete(former.name);
    return { effect: 'replaced', rule: { ...rule, id: former.id }, former };
  });
}

/** The rules that have to be saved. */
export function changedRulesOf(merged: MergedRule[]): Rule[] {
  return merged.filter(({ effect }) => effect !== 'unchanged').map(({ rule }) => rule);
}

/** The list afterwards. A rule that is there already still marks the place of its neighbours in the file. */
export function withMerged(saved: Rule[], merged: MergedRule[]): Rule[] {
  const rules = [...new Set(merged.map(({ rule }) => rule))];
  const isStarterSet = merged.every(({ effect, rule }) => effect === 'added' && isStarter(rule));
  return isStarterSet ? withStarters(saved, rules) : withRules(saved, rules);
}

function isUntouchedStarter(rule: Rule, zone: Zone): boolean {
  const starter = STARTERS.find((each) => idOfStarter(each) === rule.id);
  return (
    starter !== undefined &&
    meaningOf(rule) === meaningOf(parseRule(starterRule(starter, rule.name), zone))
  );
}
