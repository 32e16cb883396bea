import type { JSX } from 'preact';
import type { Preview, Share } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { isExceptionTo } from '../../../native-host/rules/matching/exceptions.ts';
import { isAtOnce, isNever, type Rule } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { ruleOf, type SectionProps } from './rule-draft.ts';

const RULES_NAMED = 4;

interface OrderProps extends SectionProps {
  /** All rules as they will stand, this one among them. */
  list: Rule[];
  preview: Preview | undefined;
  onLift: (belowId: string) => void;
}

/** Where the rule stands, and what it and the other rules take from each other. */
export function OrderSection({ draft, change, list, preview, onLift }: OrderProps): JSX.Element {
  const rule = ruleOf(draft);
  const place = list.findIndex(({ id }) => id === rule.id);
  const { takesFrom = [], takenBy = [], sharesWith = [], starvedBy } = preview ?? {};
  const sharerIds = [...takenBy, ...(rule.stop ? sharesWith : [])].map(({ ruleId }) => ruleId);
  const rival = list
    .slice(0, place)
    .filter(({ fallback }) => Boolean(fallback) === Boolean(rule.fallback))
    .find(
      (other) =>
        other.id === starvedBy?.ruleId ||
        (sharerIds.includes(other.id) && !isExceptionTo(rule, other)),
    );
  const maySkip = !rule.urgent && !isNever(rule) && !isAtOnce(rule);
  return (
    <fieldset class="section">
      <legend>{say('amongRules')}</legend>
      <p class="hint">{say('placeInList', place + 1, list.length)}</p>
      {takesFrom.length > 0 && <p>{say('takesFrom', listShares(takesFrom))}</p>}
      {takenBy.length > 0 && <p>{say('takenBy', listShares(takenBy))}</p>}
      {sharesWith.length > 0 && <p>{say('sharesWith', listShares(sharesWith))}</p>}
      {starvedBy && <Banner tone="warning">{say('warning_starved', starvedBy.rule)}</Banner>}
      {rival && (
        <div class="buttons">
          <Button onClick={() => onLift(rival.id)}>
            {say('putAbove', displayLine(rival.name, 30))}
          </Button>
        </div>
      )}
      <Checkbox
        label={say('passOn')}
        isOn={!draft.stop}
        onChange={(passesOn) => change({ stop: !passesOn })}
      />
      {maySkip && (!draft.stop || sharesWith.length > 0) && (
        <Checkbox
          label={say('skipNotified')}
          isOn={draft.skipNotified ?? false}
          onChange={(skipNotified) => change({ skipNotified })}
        />
      )}
    </fieldset>
  );
}

function listShares(shares: Share[]): string {
  const named = shares
    .slice(0, RULES_NAMED)
    .map(({ rule, count }) => say('ruleAndCount', displayLine(rule, 60), say('mails', count)));
  const rest = shares.length - named.length;
  return [...named, ...(rest > 0 ? [say('rule_more', rest)] : [])].join(', ');
}
