import type { Params } from '../../api/methods.ts';
import type { Rule } from '../../rules/model.ts';
import { judgeOne } from '../insight/last-week.ts';
import { findMisplacedWaiting } from '../insight/misplaced-waiting.ts';
import type { Services } from './services.ts';

type Saving = Pick<Params<'rules.create'>, 'order' | 'dropExcluded'>;

export function createRule(core: Services, params: Params<'rules.create'>): Rule {
  return followSave(core, core.rules.create(params.rule, params.order), params);
}

export function updateRule(core: Services, params: Params<'rules.update'>): Rule {
  if (params.expected !== undefined) {
    core.rules.requireUnchanged(params.expected);
  }
  return followSave(core, core.rules.update(params.rule, params.order), params);
}

/** Gives the id of the revision by which an `undoable` deletion is undone. */
export function deleteRule(
  { rules, revisions }: Services,
  { id, undoable }: Params<'rules.delete'>,
): number | undefined {
  if (!undoable) {
    rules.delete(id);
    return undefined;
  }
  const before = rules.require(id);
  const change = { part: 'rule', key: id, name: before.name, before } as const;
  return revisions.apply({ changes: [change], order: [] }, 'delete');
}

function followSave(core: Services, rule: Rule, { dropExcluded }: Saving): Rule {
  if (dropExcluded) {
    core.atomically(() => reassignWaiting(core, rule));
  }
  core.notifications.queue.reschedule(rule.id);
  return rule;
}

/** Mail that is taken from one rule goes before those that have not had it. */
function reassignWaiting(core: Services, rule: Rule): void {
  const { runner, rules, notifications } = core;
  for (const { recent, ruleIds } of findMisplacedWaiting(core, rule, rules.list())) {
    const { mail } = recent;
    const deliveries = notifications.queue.ofMail(mail.id);
    notifications.queue.drop(
      deliveries.filter(({ ruleId }) => ruleIds.includes(ruleId)),
      'cleared',
    );
    const free = runner.rulesFreeFor(mail.id);
    const verdicts = judgeOne(recent, rules.list()).verdicts.filter((verdict) =>
      verdict.outcome === 'claimed'
        ? ruleIds.includes(verdict.rule.id)
        : free.includes(verdict.rule),
    );
    runner.record(mail, verdicts, mail.arrivedAt);
  }
}
