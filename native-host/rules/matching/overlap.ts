import { cachedPerRule } from '../cached.ts';
import { foldText } from '../fold-text.ts';
import { type Filter, isAtOnce, isNever, type Rule, termsOf } from '../model.ts';
import { shareAccounts } from '../rule-accounts.ts';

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

export function takesAllMail({ filters }: Rule): boolean {
  return filters.length === 0;
}

function keysOfFilter(filter: Filter): string[] {
  return termsOf(filter).map((term) => `${filter.field} ${filter.name} ${foldText(term)}`);
}
