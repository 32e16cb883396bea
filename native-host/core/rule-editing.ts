import type { Params } from '../api/methods.ts';
import type { Rule } from '../rules/model.ts';
import type { CoreController } from './core-controller.ts';
import { decisionsOf } from './insight/activity.ts';
import { findExcludedWaiting } from './insight/excluded-waiting.ts';
import { judgeOne } from './insight/last-week.ts';

export function updateRule(core: CoreController, params: Params<'rules.update'>): Rule {
  if (params.expected !== undefined) {
    core.rules.requireUnchanged(params.expected);
  }
  const rule = core.rules.update(params.rule);
  core.notifications.reschedule([rule.id]);
  if (params.dropExcluded) {
    core.store.database.transaction(() => dropExcluded(core, rule));
  }
  return rule;
}

/** What the rule lets go of is now "everything else", and so is offered to the fallbacks. */
function dropExcluded(core: CoreController, rule: Rule): void {
  const { store, notifications } = core;
  const all = core.rules.list();
  const now = Date.now();
  for (const recent of findExcludedWaiting(core, rule)) {
    const { mail } = recent;
    const entry = { mailId: mail.id, ruleId: rule.id };
    store.schedule.clearEntry(entry);
    store.sends.clearEntry(entry);
    const taken = store.decisions.matchedRuleIds(mail.id);
    const fallbacks = all.filter(({ id, fallback }) => fallback && !taken.includes(id));
    const matches = judgeOne(recent, all, fallbacks).verdicts.filter(
      ({ outcome }) => outcome === 'matched',
    );
    store.decisions.add(mail.id, decisionsOf(matches, mail.arrivedAt));
    for (const match of matches) {
      notifications.late.scheduleMatch(mail, match.rule, { since: mail.arrivedAt, now });
    }
  }
}
