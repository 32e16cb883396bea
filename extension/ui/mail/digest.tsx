import type { JSX } from 'preact';
import { say, sayCount } from '../../words.ts';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { MailRow } from './mail-row.tsx';

/** The mails of one notification. */
export function Digest({ id }: { id: string }): JSX.Element {
  const list = useGrowingList(
    'notifications.mails',
    { id },
    { topics: ['notifications'], first: 200 },
  );
  const count = list.value?.total;
  return (
    <Screen title={count ? sayCount('mails', count) : say('mail')}>
      {whenLoaded(list, ({ items }) =>
        items.length === 0 ? (
          <Empty icon="mail" title={say('mailsGone')} text={say('mailsGoneText')} />
        ) : (
          <ul class="list">
            {items.map((mail) => (
              <MailRow key={mail.id} mail={mail} />
            ))}
          </ul>
        ),
      )}
      {list.more}
    </Screen>
  );
}
