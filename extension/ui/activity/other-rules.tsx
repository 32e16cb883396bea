import type { JSX } from 'preact';
import type { Activity, Miss } from '../../../native-host/api/insight.ts';
import { describeFilter } from '../../../native-host/rules/wording/wording.ts';
import { say } from '../../words.ts';
import { useGrowingList } from '../controls/growing-list.tsx';
import { whenLoaded } from '../controls/screen.tsx';
import { PHRASING } from '../phrasing.ts';
import { fallbacksThatStoodBack } from './explain.ts';

/** For each rule that made no decision on a mail, shows why it does not select that mail. */
export function OtherRules({ activity }: { activity: Activity }): JSX.Element {
  const { id } = activity.mail;
  const stoodBack = fallbacksThatStoodBack(activity);
  const list = useGrowingList('activity.misses', { id }, { topics: ['rules', 'texts'], first: 20 });
  return whenLoaded(list, ({ items }) => (
    <ul class="reasons">
      {items.length + stoodBack.length === 0 && <li>{say('noOtherRules')}</li>}
      {items.map((miss) => (
        <li key={miss.ruleId}>{explainMiss(miss)}</li>
      ))}
      {stoodBack.map(({ rule, claimedBy = '' }) => (
        <li key={rule}>{say('why_claimed', rule, claimedBy)}</li>
      ))}
      {list.more && <li>{list.more}</li>}
    </ul>
  ));
}

function explainMiss({ rule, reason, filters }: Miss): string {
  const wanted = filters.map((filter) => describeFilter(filter, PHRASING));
  return say(
    `miss_${reason}`,
    rule,
    wanted.reduce((all, each) => (all ? PHRASING.say('or', all, each) : each), ''),
  );
}
