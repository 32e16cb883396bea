import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { withRulesAbove } from '../../../native-host/rules/matching/exceptions.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import { idsOf } from '../../../native-host/rules/order.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { rules } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { changeRule } from './rule-actions.ts';
import { RuleReplay } from './rule-replay.tsx';

interface OrderMendProps {
  rule: Rule;
  /** The rule that it is to stand above. */
  belowId: string;
  /** The replays are shown without a click. */
  isOpen: boolean;
  /** The user may instead say that both rules are meant to tell of the mail. */
  mayShare: boolean;
}

/** Puts a rule above the one that defeats it, and shows beforehand what that changes. */
export function OrderMend({ rule, belowId, isOpen, mayShare }: OrderMendProps): JSX.Element {
  const [isShown, setIsShown] = useState(isOpen);
  const saved = rules.value.value ?? [];
  const order = idsOf(withRulesAbove(saved, [rule], belowId));
  const stop = rule.stop ?? true;

  function save(changes: Partial<Rule>, newOrder?: string[]): Promise<void> {
    const undo = (): Promise<void> => changeRule(rule.id, { stop: rule.stop }, idsOf(saved));
    return attempt(async () => {
      await changeRule(rule.id, changes, newOrder);
      showToast({ text: say('saved'), undo });
    });
  }

  return (
    <>
      <details
        class="before-after"
        open={isShown}
        onToggle={(event) => setIsShown(event.currentTarget.open)}
      >
        <summary>{say('beforeAndAfter')}</summary>
        {isShown && (
          <div>
            <ReplayAs heading={say('asItIs')} rule={rule} />
            <ReplayAs heading={say('asItWouldBe')} rule={{ ...rule, stop }} order={order} />
          </div>
        )}
      </details>
      <div class="buttons">
        <Button onClick={() => save({ stop }, order)}>{say('mend_stop')}</Button>
        {mayShare && rule.stop === undefined && (
          <Button kind="quiet" onClick={() => save({ stop: false })}>
            {say('keepSharing')}
          </Button>
        )}
      </div>
    </>
  );
}

function ReplayAs(props: { heading: string; rule: Rule; order?: string[] }): JSX.Element {
  const { heading, ...params } = props;
  const load = () => call('rules.preview', params);
  const { value } = useLive(['rules', 'texts'], load, JSON.stringify(params));
  return (
    <section class="section" aria-label={heading}>
      <h2>{heading}</h2>
      <RuleReplay rule={params.rule} preview={value} />
    </section>
  );
}
