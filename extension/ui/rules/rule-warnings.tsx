import type { JSX } from 'preact';
import type { RuleWarning } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { live } from '../state/live.ts';
import { OrderMend } from './order-mend.tsx';
import { changeRule } from './rule-actions.ts';

const warnings = live(['rules', 'accounts', 'texts'], () => call('rules.warnings', {}));

/** The warnings about a saved rule, each with a way to fix it where there is one. */
export function RuleWarnings({ rule }: { rule: Rule }): JSX.Element {
  const all = warnings.value.value ?? [];
  const own = all.filter(({ ruleId }) => ruleId === rule.id);
  const isFirst = all.find(({ mend }) => mend?.above)?.ruleId === rule.id;
  return (
    <>
      {own.map(({ kind, names, mend }) => {
        const named = names.map((name) => displayLine(name, 80)).join(', ') || say('anAccount');
        return (
          <Banner key={kind} tone="warning">
            <p>{say(`warning_${kind}`, named)}</p>
            {kind === 'losesVips' && !mend && <p>{say('remedy_losesVips', named)}</p>}
            {mend?.above && (
              <OrderMend
                rule={rule}
                belowId={mend.above}
                isOpen={isFirst}
                mayShare={kind === 'defeated'}
              />
            )}
            {mend && !mend.above && (
              <Button onClick={() => apply(mend)}>{say(`mend_${mend.key}`, named)}</Button>
            )}
          </Banner>
        );
      })}
    </>
  );
}

function apply({ ruleId, key }: NonNullable<RuleWarning['mend']>): Promise<void> {
  return attempt(async () => {
    await changeRule(ruleId, { [key]: true });
    showToast({ text: say('saved'), undo: () => changeRule(ruleId, { [key]: false }) });
  });
}
