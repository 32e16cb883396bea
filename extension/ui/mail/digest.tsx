import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { act } from './act.ts';
import { MailLists, ThreadList } from './mail-list.tsx';

/** The mails of one notification. */
export function Digest({ id }: { id: string }): JSX.Element {
  const list = useGrowingList(
    'notifications.mails',
    { id, byThread: true },
    { topics: ['notifications'], first: 200 },
  );
  const { count = 0, unread = [] } =
    useLive(['notifications'], () => call('notifications.get', { id })).value ?? {};
  const markAllRead = unread.length > 0 && count > 1 && (
    <Button icon="check" onClick={() => act(unread, 'read')}>
      {say('button_read', unread.length)}
    </Button>
  );
  return (
    <Screen title={count ? say('mails', count) : say('mail')} actions={markAllRead}>
      {whenLoaded(list, ({ items }) =>
        items.length === 0 ? (
          <Empty icon="mail" title={say('mailsGone')} text={say('mailsGoneText')} />
        ) : (
          <MailLists>
            <ThreadList threads={items.map((mail) => ({ ...mail, mail }))} />
            {list.more}
          </MailLists>
        ),
      )}
    </Screen>
  );
}
