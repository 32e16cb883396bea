import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say } from '../../words.ts';
import { NoAccounts } from '../accounts/account-list.tsx';
import { AccountWarnings } from '../accounts/account-warnings.tsx';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Icon } from '../controls/icon.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { Segments } from '../controls/segments.tsx';
import { DestinationWarnings } from '../destinations/destination-warnings.tsx';
import { accounts, rules } from '../state/data.ts';
import { IS_POPUP } from '../state/surface.ts';
import { WaitingLink } from '../waiting/waiting-link.tsx';
import { Coverage } from './coverage.tsx';
import { answerOfStatus } from './headline.tsx';
import { KeptBack } from './kept-back.tsx';
import { MailLists, ThreadList } from './mail-list.tsx';
import { StarterOffer } from './starter-offer.tsx';

/** The mail that has rung and is still unread, and below it what was kept back. */
export function Overview(): JSX.Element {
  const [accountId, setAccountId] = useState<string>();
  const scope = { accountId, digestOf: null, byThread: true };
  const rung = useGrowingList('mail.notified', scope, { topics: ['notifications'], first: 20 });
  // The benchmark reads this mark.
  const isUsable = rung.value !== undefined;
  useLayoutEffect(() => void (isUsable && performance.mark('usable')), [isUsable]);
  const all = accounts.value.value;
  if (all?.length === 0) {
    return (
      <Screen title={say('mail')}>
        <NoAccounts />
      </Screen>
    );
  }
  const { title, text } = answerOfStatus();
  const options = (all ?? []).map((account): [string, string] => [
    account.id,
    nameOfAccount(account),
  ]);
  return (
    <Screen title={IS_POPUP ? say('mail') : title} isTitleHidden={IS_POPUP}>
      {!IS_POPUP && text && <p class="subtitle">{text}</p>}
      <Coverage />
      <AccountWarnings />
      <DestinationWarnings />
      {options.length > 1 && (
        <Segments
          label={say('accounts')}
          value={accountId}
          options={[[undefined, say('all')], ...options]}
          onChange={setAccountId}
        />
      )}
      <MailLists>
        {whenLoaded(rung, ({ items }) =>
          items.length === 0 ? <NothingNew /> : <ThreadList threads={items} />,
        )}
        {rung.more}
        <KeptBack accountId={accountId} />
        <WaitingLink />
        <StarterOffer />
      </MailLists>
    </Screen>
  );
}

function NothingNew(): JSX.Element {
  return rules.value.value?.length === 0 ? (
    <Empty icon="rule" title={say('noRules')} text={say('noRulesText')}>
      <Button kind="primary" icon="plus" href="#/rules/new">
        {say('newRule')}
      </Button>
    </Empty>
  ) : (
    <p class="nothing-new">
      <span class="empty-icon">
        <Icon name="bell" />
      </span>
      {say('nothingNewText')}
    </p>
  );
}
