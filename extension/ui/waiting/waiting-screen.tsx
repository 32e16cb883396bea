import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Reminder } from '../../../native-host/api/reminder.ts';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { showFailure } from '../controls/toast.tsx';
import { reminders, settings } from '../state/data.ts';
import { call } from '../state/host.ts';
import { ReminderRow } from './reminder-row.tsx';

/** The threads in which the user owes an answer, or awaits one. */
export function WaitingScreen(): JSX.Element {
  useEffect(() => void call('reminders.list', { isFresh: true, limit: 1 }).catch(showFailure), []);
  const actions = (
    <Button icon="plus" href={`#${ROUTES.waiting}/new`}>
      {say('remindMe')}
    </Button>
  );
  return (
    <Screen title={say('waitingView')} back="/" actions={actions}>
      {whenLoaded(reminders.value, (all) =>
        all.length === 0 ? (
          <NothingOpen />
        ) : (
          <>
            <Group kind="toAnswer" all={all} />
            <Group kind="awaitingReply" all={all} />
          </>
        ),
      )}
    </Screen>
  );
}

function Group({ kind, all }: { kind: Reminder['kind']; all: Reminder[] }): JSX.Element | null {
  const own = all.filter((each) => each.kind === kind);
  return own.length === 0 ? null : (
    <section class="kept-back" aria-label={say(`waiting_${kind}`)}>
      <div class="list-head">
        <h2>{say(`waiting_${kind}`)}</h2>
      </div>
      <ul class="list">
        {own.map((reminder) => (
          <ReminderRow key={reminder.id} reminder={reminder} />
        ))}
      </ul>
    </section>
  );
}

function NothingOpen(): JSX.Element {
  const isOff = settings.value.value?.remindAfterDays === 0;
  return (
    <Empty
      icon="clock"
      title={say('noReminders')}
      text={say(isOff ? 'remindersOff' : 'noRemindersText')}
    >
      {isOff && <Button href={`#${ROUTES.settings}`}>{say('settings')}</Button>}
    </Empty>
  );
}
