import type { JSX } from 'preact';
import type { Activity, Miss } from '../../../native-host/api/insight.ts';
import { chainsOf } from '../../../native-host/rules/model.ts';
import { describeChains } from '../../../native-host/rules/wording/wording.ts';
import { say } from '../../words.ts';
import { useGrowingList } from '../controls/growing-list.tsx';
import { whenLoaded } from '../controls/screen.tsx';
import { nameRule, rulesThatStoodBack } from './explain.ts';

/** For each rule that made no decision on a mail, shows why it does not select that mail. */
export function OtherRules({ activity }: { activity: Activity }): JSX.Element {
  const { id } = activity.mail;
  const stoodBack = rulesThatStoodBack(activity);
  const list = useGrowingList('activity.misses', { id }, { topics: ['rules', 'texts'], first: 20 });
  return whenLoaded(list, ({ items }) => (
    <ul class="reasons">
      {items.length + stoodBack.length === 0 && <li>{say('noOtherRules')}</li>}
      {items.map((miss) => (
        <li key={miss.ruleId}>{explainMiss(miss)}</li>
      ))}
      {stoodBack.map(({ rule, claimedBy = '' }) => (
        <li key={rule}>{say('why_claimed', nameRule(rule), nameRule(claimedBy))}</li>
      ))}
      {list.more && <li>{list.more}</li>}
    </ul>
  ));
}

function explainMiss({ rule, reason, filters, filterMatch }: Miss): string {
  const includes = filters.map((filter) => ({ ...filter, type: 'include' as const }));
  const wanted = describeChains(chainsOf(includes, 'include'), filterMatch);
  return say(`miss_${reason}`, rule, wanted);
}
