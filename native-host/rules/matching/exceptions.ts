import { cachedPerRule } from '../cached.ts';
import { type AlsoSend, isNever, type Rule, staysOnTop } from '../model.ts';
import { withFallbacksLast } from '../order.ts';
import { surelySelects } from './containment.ts';

/** How much mail a rule's filters are likely to select, from least to most. */
export const BREADTH = { particular: 0, account: 1, kinds: 2, everything: 3 } as const;

export const breadthOf = cachedPerRule(({ filters, accounts }: Rule): number => {
  const includes = filters.filter(({ type }) => type === 'include');
  if (includes.some(({ field }) => field !== 'kind')) {
    return BREADTH.particular;
  }
  if (accounts) {
    return BREADTH.account;
  }
  return includes.length > 0 ? BREADTH.kinds : BREADTH.everything;
});

/**
 * Whether `other` is meant as an exception to `rule`, as "my boss" is to "work mail", and so should win
 * over it. Gives nothing where the two rules alone do not tell.
 */
export function isExceptionTo(rule: Rule, other: Rule): boolean | undefined {
  const hasHours = rule.timeframes.length > 0;
  if (staysOnTop(other)) {
    return true;
  }
  if (hasHours && breadthOf(other) > BREADTH.particular) {
    return false;
  }
  if (breadthOf(other) !== breadthOf(rule)) {
    return breadthOf(other) < breadthOf(rule);
  }
  if (surelySelects(other, rule)) {
    return !hasHours && !isNever(rule) && surelySelects(rule, other);
  }
  return surelySelects(rule, other) || undefined;
}

/**
 * The list with the `lifted` rules above the rule of the id `belowId`, or where they stand if that is higher.
 * The exceptions to them go above them in turn, since they would lose their mail otherwise.
 */
export function withRulesAbove(rules: Rule[], lifted: Rule[], belowId?: string): Rule[] {
  if (lifted.length === 0) {
    return rules;
  }
  const ids = new Set(lifted.map(({ id }) => id));
  const found = rules.findIndex(({ id }) => id === belowId || ids.has(id));
  const place = found < 0 ? rules.length : found;
  const others = rules.slice(place).filter(({ id }) => !ids.has(id));
  const exceptions = new Set(
    others.filter(
      (other) => other.id !== belowId && lifted.some((rule) => isExceptionTo(rule, other)),
    ),
  );
  return withFallbacksLast([
    ...rules.slice(0, place),
    ...exceptions,
    ...lifted,
    ...others.filter((other) => !exceptions.has(other)),
  ]);
}

/** The list with the `lifted` rules above all others but the exceptions to them. */
export function withRulesOnTop(rules: Rule[], lifted: Rule[]): Rule[] {
  const staysAbove = (other: Rule): boolean =>
    !lifted.includes(other) && lifted.some((rule) => isExceptionTo(rule, other));
  return withRulesAbove(rules, lifted, rules.find((rule) => !staysAbove(rule))?.id);
}

/** Whether the rule repeats its mail or sends it to a destination, as `other` would not. */
export function doesMoreThan(rule: Rule, other: Rule): boolean {
  const isLacking = ({ to }: AlsoSend): boolean => !other.alsoSend?.some((each) => each.to === to);
  return Boolean((rule.urgent && !other.urgent) || rule.alsoSend?.some(isLacking));
}
