import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Reminder } from '../../../native-host/api/reminder.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call, tellBackground } from '../state/host.ts';
import { formatArrival, formatMoment } from '../times.ts';
import { listTimeChoices } from './time-choices.ts';

export function ReminderRow({ reminder }: { reminder: Reminder }): JSX.Element {
  const { id, since, due } = reminder;
  const [text, setText] = useState<string>();

  const open = (): Promise<void> =>
    attempt(async () => {
      const opened = await call('reminders.open', { id });
      return 'text' in opened ? setText(opened.text) : tellBackground({ open: opened });
    });
  const end = (): Promise<void> =>
    attempt(async () => {
      await call('reminders.remove', { id });
      showToast({ text: say('reminderEnded') });
    });
  const later = listTimeChoices((until) => call('reminders.postpone', { id, until }));

  return (
    <li class="reminder">
      <ThreadHeading {...reminder} at={since} />
      <div class="reminder-foot">
        <span class={due <= Date.now() ? 'tag waiting' : 'hint'}>
          {say(
            due <= Date.now() ? 'dueSince' : 'dueAt',
            due <= Date.now() ? formatArrival(due) : formatMoment(due),
          )}
        </span>
        <Button kind="quiet" onClick={text === undefined ? open : () => setText(undefined)}>
          {say(text === undefined ? 'open' : 'hideText')}
        </Button>
        <Button kind="quiet" onClick={end}>
          {say('reminderDone')}
        </Button>
        <Menu label={say('reminderLater')} text={say('reminderLater')} choices={later} />
      </div>
      {text !== undefined && (
        <p class="reminder-text" dir="auto">
          {text}
        </p>
      )}
    </li>
  );
}

export function ThreadHeading(
  props: Pick<Reminder, 'subject' | 'with' | 'withNames'> & { at: number },
): JSX.Element {
  return (
    <>
      <span class="row-line">
        <bdi class="row-title" title={displayLine(props.with)}>
          {displayLine(props.withNames) || say('noRecipient')}
        </bdi>
        <time class="row-time">{formatArrival(props.at)}</time>
      </span>
      <bdi class="row-subject">{displayLine(props.subject) || say('noSubject')}</bdi>
    </>
  );
}
