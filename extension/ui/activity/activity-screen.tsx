import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Activity } from '../../../native-host/api/insight.ts';
import { say } from '../../words.ts';
import { NoAccounts } from '../accounts/account-list.tsx';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { MailHeading } from '../mail/mail-row.tsx';
import { SenderActions } from '../mail/sender-actions.tsx';
import { makeRuleFrom } from '../rules/rule-actions.ts';
import { accounts } from '../state/data.ts';
import { tellBackground } from '../state/host.ts';
import { explainAttention } from './attention-reason.ts';
import { AuthorLine } from './author-line.tsx';
import { explain } from './explain.ts';
import { OtherRules } from './other-rules.tsx';

/** The answer to "why didn't I get this?": recent mail, each with what Rulie did and why. */
export function ActivityScreen(): JSX.Element {
  const [search, setSearch] = useState('');
  const list = useGrowingList(
    'activity.list',
    { search, fetchKinds: true },
    { topics: ['notifications', 'texts'], first: 50 },
  );
  const nothing =
    accounts.value.value?.length === 0 ? (
      <NoAccounts />
    ) : (
      <Empty icon="activity" title={say('noActivity')} text={say('noActivityText')} />
    );
  const actions = (
    <>
      <Button kind="quiet" href="#/report">
        {say('yourWeek')}
      </Button>
      <input
        type="search"
        dir="auto"
        aria-label={say('searchActivity')}
        placeholder={say('searchActivity')}
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
    </>
  );
  return (
    <Screen title={say('activity')} actions={actions}>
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

function ActivityRow({ activity }: { activity: Activity }): JSX.Element {
  const { mail } = activity;
  const reason = explainAttention(activity);
  const [showsOthers, setShowsOthers] = useState(false);
  const hasSeveralAccounts = (accounts.value.value?.length ?? 0) > 1;
  return (
    <li class="row activity">
      <button type="button" class="row-main" onClick={() => tellBackground({ openMail: mail.id })}>
        <MailHeading mail={mail} isExplained />
        {hasSeveralAccounts && <span class="row-text">{mail.accountName}</span>}
      </button>
      {reason && <p class="attention">{reason}</p>}
      <ul class="reasons">
        {explain(activity).map(({ tone, what, why }) => (
          <li key={what + why}>
            <span class={`tag ${tone}`}>{what}</span>
            <span>{why}</span>
          </li>
        ))}
      </ul>
      {showsOthers && <OtherRules activity={activity} />}
      <AuthorLine activity={activity} />
      <div class="activity-actions">
        <button
          type="button"
          class="button quiet"
          aria-expanded={showsOthers}
          onClick={() => setShowsOthers(!showsOthers)}
        >
          {say('otherRules')}
        </button>
        <Button kind="quiet" icon="plus" onClick={() => makeRuleFrom(mail)}>
          {say('makeRuleShort')}
        </Button>
        <SenderActions id={mail.id} isAtOnce={activity.isAtOnce} isWorded />
      </div>
    </li>
  );
}
