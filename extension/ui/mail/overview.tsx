import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { say } from '../../words.ts';
import { NoAccounts } from '../accounts/account-list.tsx';
import { AccountWarnings } from '../accounts/account-warnings.tsx';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { DestinationWarnings } from '../destinations/destination-warnings.tsx';
import { accounts, rules } from '../state/data.ts';
import { MailList } from './mail-list.tsx';
import { StarterOffer } from './starter-offer.tsx';
import { UndoButton } from './undo-button.tsx';
import { Upcoming } from './upcoming.tsx';

/** The mail that has notified and is still unread, and what is yet to come. */
export function Overview(): JSX.Element {
  const notified = useGrowingList('mail.notified', {}, { topics: ['notifications'], first: 20 });
  // The benchmark reads this mark.
  const isUsable = notified.value !== undefined;
  useLayoutEffect(() => void (isUsable && performance.mark('usable')), [isUsable]);
  if (accounts.value.value?.length === 0) {
    return (
      <Screen title={say('mail')}>
        <NoAccounts />
      </Screen>
    );
  }
  return (
    <Screen title={say('mail')} actions={<UndoButton />}>
      <AccountWarnings />
      <DestinationWarnings />
      {whenLoaded(notified, ({ items }) =>
        items.length === 0 ? <NothingNew /> : <MailList mails={items} />,
      )}
      {notified.more}
      <Upcoming />
      <StarterOffer />
    </Screen>
  );
}

function NothingNew(): JSX.Element | null {
  // "Caught up" is not shown while mail cannot be checked. The warning above explains that.
  if (accounts.value.value?.some(({ problem }) => problem)) {
    return null;
  }
  return rules.value.value?.length === 0 ? (
    <Empty icon="rule" title={say('noRules')} text={say('noRulesText')}>
      <Button kind="primary" icon="plus" href="#/rules/new">
        {say('newRule')}
      </Button>
    </Empty>
  ) : (
    <Empty icon="check" title={say('nothingNew')} text={say('nothingNewText')} />
  );
}
