import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Activity } from '../../../native-host/api/insight.ts';
import { say } from '../../words.ts';
import { NoAccounts } from '../accounts/account-list.tsx';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { Segments } from '../controls/segments.tsx';
import { accounts } from '../state/data.ts';
import { ActivityRow } from './activity-row.tsx';

const STATUSES = ['told', 'held', 'silent'] as const;

/** The answer to "why didn't I get this?": recent mail, each with what Rulie did and why. */
export function ActivityScreen(): JSX.Element {
  const [search, setSearch] = useState('');
  const [status, setStatus] = useState<Activity['status']>();
  const list = useGrowingList(
    'activity.list',
    { search, status, fetchKinds: true },
    { topics: ['notifications', 'texts'], first: 50 },
  );
  const nothing =
    accounts.value.value?.length === 0 ? (
      <NoAccounts />
    ) : (
      <Empty icon="activity" title={say('noActivity')} text={say('noActivityText')} />
    );
  const report = (
    <Button kind="quiet" href="#/report">
      {say('yourWeek')}
    </Button>
  );
  const statuses = STATUSES.map((each): [Activity['status'], string] => [
    each,
    say(`status_${each}`),
  ]);
  return (
    <Screen title={say('activity')} actions={report}>
      <div class="list-filters">
        <Segments
          label={say('activity')}
          value={status}
          options={[[undefined, say('all')], ...statuses]}
          onChange={setStatus}
        />
        <input
          type="search"
          dir="auto"
          aria-label={say('searchActivity')}
          placeholder={say('searchActivity')}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      </div>
      {whenLoaded(list, ({ items }) =>
        items.length === 0 ? (
          nothing
        ) : (
          <ul class="list">
            {items.map((item) => (
              <ActivityRow key={item.mail.id} activity={item} />
            ))}
          </ul>
        ),
      )}
      {list.more}
    </Screen>
  );
}
