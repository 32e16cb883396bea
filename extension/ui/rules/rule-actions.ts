import type { Rule } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';

export function switchRule(rule: Rule, enabled: boolean): Promise<void> {
  return attempt(() => call('rules.update', { rule: { ...rule, enabled } }));
}

/** Creating it again under the same id brings its pending notifications back too. */
export function deleteRule(rule: Rule): Promise<void> {
  return attempt(async () => {
    await call('rules.delete', { id: rule.id });
    navigate('/rules');
    showToast({ text: say('deleted', rule.name), undo: () => call('rules.create', { rule }) });
  });
}
