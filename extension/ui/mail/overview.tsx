import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { NoAccounts } from '../accounts/account-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { accounts } from '../state/data.ts';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { formatMoment } from '../times.ts';
import { MailActions } from './mail-actions.tsx';
import { MailRow } from './mail-row.tsx';

/** The mail that is waiting for its notification. */
export function Overview(): JSX.Element {
  const pending = useLive(['notifications'], () => call('notifications.list', { limit: 100 }));
  const notified = useLive(['notifications'], () => call('mail.notified', { limit: 100 }));
  const nothing =
    accounts.value.value?.length === 0 ? (
      <NoAccounts />
    ) : (
      <Empty icon="check" title={say('nothingWaiting')} text={say('nothingWaitingText')} />
    );
  return (
    <Screen title={say('mail')}>
      <ul class="list">
        {notified.value?.items.map(({ mail, rules }) => (
          <MailRow key={mail.id} mail={mail} remark={rules.join(', ')}>
            <MailActions id={mail.id} />
          </MailRow>
        ))}
      </ul>
      {whenLoaded(pending, ({ items }) =>
        items.length === 0 ? (
          nothing
        ) : (
          <ul class="list">
            {items.map(({ id, mail, rule, due }) => (
              <MailRow key={id} mail={mail} remark={`${rule} · ${formatMoment(due)}`} />
            ))}
          </ul>
        ),
      )}
    </Screen>
  );
}
