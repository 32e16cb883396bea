import { groupBy } from '../../base/group-by.ts';
import { selects } from '../../rules/matching/assess.ts';
import { appliesTo } from '../../rules/matching/verdict.ts';
import type { Rule } from '../../rules/model.ts';
import { DESK } from '../../store/event-store.ts';
import { judgeOne } from './last-week.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

/** A waiting mail, with the rules that it waits under and no longer belongs to. */
export interface Misplaced {
  recent: Recent;
  ruleIds: string[];
}

/**
 * The mail that waits under the edited rule although that surely does not get it now, and the mail that it
 * takes from the rules below. `rules` is the list with the edit in it.
 */
export function findMisplacedWaiting(
  { notifications, recent }: InsightSources,
  edited: Rule,
  rules: Rule[],
): Misplaced[] {
  const waiting = groupBy(notifications.queue.pending({}, DESK), ({ mailId }) => mailId);

  function formerRuleIdsOf(each: Recent): string[] {
    const deliveries = waiting.get(each.mail.id) ?? [];
    const own = deliveries.filter(({ ruleId }) => ruleId === edited.id).map(({ ruleId }) => ruleId);
    if (deliveries.length === 0) {
      return [];
    }
    if (!appliesTo(edited, each.mail.accountId) || selects(edited, each) === false) {
      return own;
    }
    // A mail that was told, and only waits for its repeat or its snooze, stays with its rule.
    const isUntoldUnder = ({ id }: Rule): boolean =>
      deliveries.some(({ ruleId, reason }) => ruleId === id && reason === 'rule');
    return judgeOne(each, rules, rules.filter(isUntoldUnder))
      .verdicts.filter(({ rule, claimedBy }) => claimedBy && [rule, claimedBy].includes(edited))
      .map(({ rule }) => rule.id);
  }

  return (waiting.size > 0 ? recent.list() : [])
    .map((each) => ({ recent: each, ruleIds: formerRuleIdsOf(each) }))
    .filter(({ ruleIds }) => ruleIds.length > 0);
}
