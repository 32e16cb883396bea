import { selects } from '../../rules/matching/assess.ts';
import { appliesTo } from '../../rules/matching/verdict.ts';
import type { Rule } from '../../rules/model.ts';
import { withRules } from '../../rules/order.ts';
import { DESK } from '../../store/event-store.ts';
import { judgeOne } from './last-week.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

/** The mail that waits under a rule, and that its edited form surely does not select. */
export function findExcludedWaiting(
  { notifications, recent, rules }: InsightSources,
  edited: Rule,
): Recent[] {
  const waiting = new Set(
    notifications.queue.pending({ ruleId: edited.id }, DESK).map(({ mailId }) => mailId),
  );
  const others = withRules(rules.list(), [edited]);
  const isExcluded = (each: Recent): boolean =>
    !appliesTo(edited, each.mail.accountId) ||
    selects(edited, each) === false ||
    judgeOne(each, others, [edited]).verdicts.some(({ outcome }) => outcome === 'claimed');
  return waiting.size > 0
    ? recent.list().filter((each) => waiting.has(each.mail.id) && isExcluded(each))
    : [];
}
