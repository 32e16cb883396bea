import { type Rule, staysOnTop } from './model.ts';

export function withFallbacksLast(rules: Rule[]): Rule[] {
  return rules.toSorted((a, b) => Number(a.fallback ?? false) - Number(b.fallback ?? false));
}

/**
 * The list with these rules saved into it. A known id keeps its place. A new rule goes above the first
 * rule that would take its mail, as far as the order of the incoming rules allows.
 */
export function withRules(saved: Rule[], incoming: Rule[]): Rule[] {
  const places = new Map(saved.map(({ id }, index) => [id, index]));
  const firstTaker = saved.findIndex((rule) => rule.stop && !staysOnTop(rule));
  const usual = firstTaker < 0 ? saved.length : firstTaker;
  const replaced = [...saved];
  const added: { rule: Rule; place: number }[] = [];
  let highest = 0;
  for (const [index, rule] of incoming.entries()) {
    const known = places.get(rule.id);
    if (known === undefined) {
      const next = incoming.find(({ id }, later) => later > index && places.has(id));
      const lowest = places.get(next?.id ?? '') ?? usual;
      added.push({ rule, place: Math.max(highest, Math.min(usual, lowest)) });
    } else {
      replaced[known] = rule;
      // A rule that was added at the end of an export, below its fallbacks, is not meant to come last.
      highest = rule.fallback ? 0 : known + 1;
    }
  }
  const all = [...added, ...replaced.map((rule, place) => ({ rule, place }))];
  return withFallbacksLast(all.sort((a, b) => a.place - b.place).map(({ rule }) => rule));
}

/** The list with the rule at this index, or as near to it as leaves the fallbacks last. */
export function withRuleAt(rules: Rule[], rule: Rule, index: number): Rule[] {
  const others = rules.filter(({ id }) => id !== rule.id);
  return withFallbacksLast(others.toSpliced(index, 0, rule));
}

/** Rules that the ids do not name keep their places, and the others are arranged around them. */
export function inOrderOf(rules: Rule[], ids: string[]): Rule[] {
  const byId = new Map(rules.map((rule) => [rule.id, rule]));
  const named = new Set(ids);
  const queue = [...named].flatMap((id) => byId.get(id) ?? []);
  return withFallbacksLast(rules.map((rule) => (named.has(rule.id) && queue.shift()) || rule));
}

/** The ids, and with them those that only `former` has, each after the one that stood before it there. */
export function withMissingIds(ids: string[], former: string[]): string[] {
  const all = [...ids];
  for (const [index, id] of former.entries()) {
    if (!all.includes(id)) {
      all.splice(all.indexOf(former[index - 1] ?? '') + 1, 0, id);
    }
  }
  return all;
}

export function idsOf(rules: Pick<Rule, 'id'>[]): string[] {
  return rules.map(({ id }) => id);
}

/** Whether an ordinary rule below this one gets its mail too. */
export function passesMailOn(rule: Rule, rules: Rule[]): boolean {
  return !rule.stop && !rule.fallback && rules.findLast(({ fallback }) => !fallback) !== rule;
}
