import { type Rule, staysOnTop } from '../model.ts';
import { idsOf, withFallbacksLast, withRules } from '../order.ts';
import { idOfStarter, STARTERS } from './starter-rules.ts';

/**
 * The whole list with these starters in it. Those for VIPs and codes go where a new rule would, so that no rule
 * holds their mail, but not above one that does more with it. The others go below all of the user's own.
 */
export function withStarters(saved: Rule[], starters: Rule[]): Rule[] {
  const own = saved.filter(({ id }) => !idsOf(starters).includes(id));
  if (own.some(isStarter)) {
    return withRules(own, starters);
  }
  const kept =
    own.findLastIndex((rule) => !rule.fallback && (staysOnTop(rule) || rule.alsoSend?.length)) + 1;
  return withFallbacksLast([
    ...own.slice(0, kept),
    ...withRules(own.slice(kept), starters.filter(staysOnTop)),
    ...starters.filter((rule) => !staysOnTop(rule)),
  ]);
}

export function isStarter({ id }: Rule): boolean {
  return STARTERS.map(idOfStarter).includes(id);
}
