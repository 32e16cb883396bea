import type { JSX } from 'preact';
import { listAll } from '../../../native-host/api/paging.ts';
import { say, sayCount } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { useGrowingList } from '../controls/growing-list.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { attempt } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { act } from './act.ts';
import { MailList } from './mail-list.tsx';
import { UndoButton } from './undo-button.tsx';

/** The mails of one notification. */
export function Digest({ id }: { id: string }): JSX.Element {
  const list = useGrowingList(
    'notifications.mails',
    { id },
    { topics: ['notifications'], first: 200 },
  );
  const { items = [], total = 0 } = list.value ?? {};
  const unreadCount =
    total - items.filter(({ state }) => state === 'read' || state === 'gone').length;

  function markAllRead(): Promise<void> {
    return attempt(async () => {
      const mails = await listAll(call, 'notifications.mails', { id });
      const unread = mails.filter(({ state }) => state !== 'read' && state !== 'gone');
      await act(
        unread.map((mail) => mail.id),
        'read',
      );
    });
  }

  const actions = (
    <>
      <UndoButton />
      {unreadCount > 0 && total > 1 && (
        <Button icon="check" onClick={markAllRead}>
          {sayCount('button_read', unreadCount)}
        </Button>
      )}
    </>
  );
  return (
    <Screen title={total ? sayCount('mails', total) : say('mail')} actions={actions}>
      {whenLoaded(list, () =>
        items.length === 0 ? (
          <Empty icon="mail" title={say('mailsGone')} text={say('mailsGoneText')} />
        ) : (
          <MailList
            mails={items.map((mail) => ({ mail, state: mail.state, isAtOnce: mail.isAtOnce }))}
          />
        ),
      )}
      {list.more}
    </Screen>
  );
}
