import { cachedPerRule } from '../cached.ts';
import { foldText } from '../fold-text.ts';
import { type Filter, isAtOnce, isNever, type Rule, termsOf } from '../model.ts';
import { shareAccounts } from '../rule-accounts.ts';
import { surelyExcludes, surelySelects } from './containment.ts';

const keysOf = cachedPerRule(({ filters }: Rule) => new Set(filters.flatMap(keysOfFilter)));

/** Whether `rule` would tell of a mail again after `other`, if both matched it. */
export function mayRepeat(rule: Rule, other: Rule): boolean {
  const timingOf = ({ notificationSchedule, timeframes, outside }: Rule): string =>
    JSON.stringify([notificationSchedule, outside, timeframes.map(({ id: _, ...rest }) => rest)]);
  const canRepeat =
    !rule.skipNotified && !rule.urgent && !isAtOnce(rule) && ![rule, other].some(isNever);
  // A fallback and an ordinary rule never take the same mail.
  const canShare = Boolean(rule.fallback) === Boolean(other.fallback) && shareAccounts(rule, other);
  return canRepeat && canShare && timingOf(rule) !== timingOf(other);
}

/** Whether their filters alone show that some mail will match both. */
export function plainlyOverlap(one: Rule, other: Rule): boolean {
  const isPlain = ({ filters, filterMatch }: Rule): boolean =>
    filters.every(({ type, joined }) => type === 'include' && !joined) &&
    (filterMatch === 'any' || filters.length < 2);
  const shareTerm = (): boolean => [...keysOf(one)].some((key) => keysOf(other).has(key));
  return (
    takesAllMail(one) || takesAllMail(other) || (isPlain(one) && isPlain(other) && shareTerm())
  );
}

/** Whether some mail is likely to match both, where `broad` has no includes but on kinds. */
export function mayOverlap(broad: Rule, other: Rule): boolean {
  const [kinds, otherKinds] = [includedKindsOf(broad), includedKindsOf(other)];
  const shareKind = kinds.some((kind) => otherKinds.includes(kind));
  return (
    (kinds.length === 0 || otherKinds.length === 0 || shareKind) &&
    shareAccounts(broad, other) &&
    !surelyExcludes(broad, other) &&
    !surelyExcludes(other, broad)
  );
}

/** The first of the switched-on `rules` that is sure to take all of this rule's mail from it. */
export function findStarver(rule: Rule, rules: Rule[]): Rule | undefined {
  const above = rules.slice(0, rules.indexOf(rule));
  const takesFromIt = (other: Rule): boolean =>
    Boolean(other.stop || (rule.fallback && !other.fallback));
  return above.find((other) => takesFromIt(other) && surelySelects(other, rule));
}

function includedKindsOf({ filters }: Rule): string[] {
  return filters
    .filter(({ type, field }) => type === 'include' && field === 'kind')
    .flatMap(termsOf);
}

function takesAllMail({ filters }: Rule): boolean {
  return filters.length === 0;
}

function keysOfFilter(filter: Filter): string[] {
  return termsOf(filter).map((term) => `${filter.field} ${filter.name} ${foldText(term)}`);
}
