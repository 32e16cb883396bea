import type { Attention, Decision } from '../../api/insight.ts';
import { OUTCOMES, type Verdict } from '../../rules/matching/verdict.ts';
import type { Rule } from '../../rules/model.ts';
import { isHeld } from '../../rules/time/due-time.ts';
import { localZone } from '../../rules/time/wall-clock.ts';

/** A mail may meet a thousand rules. This many explain it well enough. */
const DECISIONS_KEPT = 20;
const DETAILS_KEPT = 5;

/** The record of why a mail does or does not notify, the most telling verdicts first. */
export function decisionsOf(
  verdicts: Verdict[],
  arrivedAt: number,
  attention?: Attention,
): Decision[] {
  const rank = ({ outcome }: Verdict): number => OUTCOMES.indexOf(outcome);
  const telling = verdicts.toSorted((a, b) => rank(a) - rank(b)).slice(0, DECISIONS_KEPT);
  return telling.map(({ rule, outcome, includedBy, excludedBy, claimedBy }, index) => {
    const { timeframes, timeframeMatch } = rule;
    const hits = (excludedBy ?? includedBy).slice(0, DETAILS_KEPT);
    const isOutside =
      outcome === 'outsideHours' || (outcome === 'matched' && isHeld(rule, arrivedAt, localZone));
    return {
      ruleId: rule.id,
      rule: rule.name,
      outcome,
      attention: index === 0 ? attention : undefined,
      claimedBy: claimedBy?.name,
      isFallback: rule.fallback || undefined,
      filters: hits.map(({ filter: { field, name, match }, term }) => ({
        field,
        name,
        match,
        query: term.text,
      })),
      hours: isOutside
        ? { timeframes: timeframes.slice(0, DETAILS_KEPT), timeframeMatch }
        : undefined,
    };
  });
}

export function assumedDecisionOf({ id, name }: Rule): Decision {
  return { ruleId: id, rule: name, outcome: 'matched', filters: [], isAssumed: true };
}
