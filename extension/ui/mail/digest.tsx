import type { JSX } from 'preact';
import { listAll } from '../../../native-host/api/paging.ts';
import { say, sayCount } from '../../words.ts';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { MailRow } from './mail-row.tsx';

/** The mails of one notification. */
export function Digest({ id }: { id: string }): JSX.Element {
  const loaded = useLive(['notifications'], () => listAll(call, 'notifications.mails', { id }), id);
  const count = loaded.value?.length;
  return (
    <Screen title={count ? sayCount('mails', count) : say('mail')}>
      {whenLoaded(loaded, (mails) =>
        mails.length === 0 ? (
          <Empty icon="mail" title={say('mailsGone')} text={say('mailsGoneText')} />
        ) : (
          <ul class="list">
            {mails.map((mail) => (
              <MailRow key={mail.id} mail={mail} />
            ))}
          </ul>
        ),
      )}
    </Screen>
  );
}
