import type { Params } from '../../api/methods.ts';
import type { Rule } from '../../rules/model.ts';
import { findExcludedWaiting } from '../insight/excluded-waiting.ts';
import { judgeOne } from '../insight/last-week.ts';
import type { Services } from './services.ts';

export function updateRule(core: Services, params: Params<'rules.update'>): Rule {
  if (params.expected !== undefined) {
    core.rules.requireUnchanged(params.expected);
  }
  const rule = core.rules.update(params.rule);
  core.notifications.queue.reschedule(rule.id);
  if (params.dropExcluded) {
    core.atomically(() => dropExcluded(core, rule));
  }
  return rule;
}

/** What the rule lets go of goes before the other rules: a fallback, or a rule that it gives way to. */
function dropExcluded(core: Services, rule: Rule): void {
  const { runner, rules, notifications } = core;
  for (const recent of findExcludedWaiting(core, rule)) {
    const { mail } = recent;
    notifications.queue.drop(notifications.queue.ofMail(mail.id, rule.id), 'cleared');
    const { verdicts } = judgeOne(recent, rules.list(), runner.rulesFreeFor(mail.id));
    const matches = verdicts.filter(({ outcome }) => outcome === 'matched');
    runner.record(mail, matches, mail.arrivedAt);
  }
}
