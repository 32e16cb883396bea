import type { JSX } from 'preact';
import type { Reminder } from '../../../native-host/api/reminder.ts';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say } from '../../words.ts';
import { Menu } from '../controls/menu.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { useWayOut } from '../state/route.ts';
import { ThreadHeading } from './reminder-row.tsx';
import { listTimeChoices } from './time-choices.ts';

/** The recently sent mail, on any of which a reminder can be set. */
export function SentScreen(): JSX.Element {
  const sent = useLive([], () => call('reminders.sent', {}));
  const leave = useWayOut(ROUTES.waiting);

  async function add(id: string, until: number): Promise<Reminder> {
    const added = await call('reminders.add', { id, until });
    leave();
    return added;
  }

  return (
    <Screen title={say('ifNobodyReplies')} back={ROUTES.waiting}>
      {whenLoaded(sent, (mails) =>
        mails.length === 0 ? (
          <Empty icon="mail" title={say('noSentMail')} text={say('noSentMailText')} />
        ) : (
          <ul class="list">
            {mails.map((mail) => (
              <li key={mail.id} class="reminder sent">
                <div>
                  <ThreadHeading {...mail} at={mail.sentAt} />
                </div>
                <Menu
                  label={say('remindMe')}
                  text={say('remindMe')}
                  choices={listTimeChoices((until) => add(mail.id, until))}
                />
              </li>
            ))}
          </ul>
        ),
      )}
    </Screen>
  );
}
