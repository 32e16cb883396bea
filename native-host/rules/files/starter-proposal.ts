import { type Rule, staysOnTop } from '../model.ts';
import { idsOf, withFallbacksLast, withRules } from '../order.ts';
import { idOfStarter, STARTERS } from './starter-rules.ts';

/** The whole list with these starters in it. The user's own rules stay above them, but for those whose mail cannot wait. */
export function withStarters(saved: Rule[], starters: Rule[]): Rule[] {
  const own = saved.filter(({ id }) => !idsOf(starters).includes(id));
  const below = own.some(isStarter) ? [] : starters.filter((rule) => !staysOnTop(rule));
  const others = starters.filter((rule) => !below.includes(rule));
  return withFallbacksLast([...withRules(own, others), ...below]);
}

export function isStarter({ id }: Rule): boolean {
  return STARTERS.map(idOfStarter).includes(id);
}
