import type { JSX } from 'preact';
import type { MailSummary } from '../../../native-host/api/notification.ts';
import { HOUR } from '../../../native-host/base/durations.ts';
import { say } from '../../words.ts';
import { type Choice, Menu } from '../controls/menu.tsx';
import { attempt } from '../controls/toast.tsx';
import { call, tellBackground } from '../state/host.ts';
import { nextMorning } from '../times.ts';
import { act, askForSnooze } from './act.ts';
import { correctionFor, listSenderChoices } from './sender-actions.tsx';

interface ActionsProps {
  /** The newest mail of a thread, and the ids of all of them. */
  mail: MailSummary;
  ids: string[];
  isAtOnce: boolean | undefined;
  /** Further choices for the menu. */
  more?: Choice[];
}

/** What can be done with a mail, in words. The rarer things are in a menu. */
export function MailActions({ mail, ids, isAtOnce, more = [] }: ActionsProps): JSX.Element {
  const { id, canUnsubscribe } = mail;
  const snoozeFor = (hours: number): Choice => ({
    label: say('forHours', hours),
    onChoose: () => act(ids, 'snooze', Date.now() + hours * HOUR),
  });
  const tillMorning = {
    label: say('untilTomorrow'),
    onChoose: () => act(ids, 'snooze', nextMorning()),
  };
  const tillChosen = { label: say('untilChosen'), onChoose: () => askForSnooze(ids) };
  const reply = { label: say('reply'), onChoose: () => open('mail.reply', id) };
  const unsubscribe = { label: say('unsubscribe'), onChoose: () => open('mail.unsubscribe', id) };
  const remove = {
    label: say('button_delete', ids.length),
    onChoose: () => act(ids, 'delete'),
  };
  // Mail that rings may come through a list too, and is more likely to be answered than left.
  const [first, second] =
    canUnsubscribe && !isAtOnce ? [unsubscribe, reply] : [reply, canUnsubscribe && unsubscribe];
  const correction = correctionFor(isAtOnce);
  return (
    <div class="mail-actions">
      <Action {...first} />
      {(['read', 'archive'] as const).map((action) => (
        <Action
          key={action}
          label={say(`button_${action}`, ids.length)}
          short={say(`short_${action}`)}
          onChoose={() => act(ids, action)}
        />
      ))}
      <Menu
        label={say('snooze', ids.length)}
        text={say('snooze', 1)}
        choices={[snoozeFor(1), snoozeFor(3), tillMorning, tillChosen]}
      />
      {mail.cautions?.includes('junk') ? (
        <Action label={say('button_notJunk', 1)} onChoose={() => act([id], 'notJunk')} />
      ) : (
        <Action
          label={say(`action_${correction}`)}
          short={say(`short_${correction}`)}
          onChoose={() => act([id], correction)}
        />
      )}
      <Menu
        label={say('moreOnMail')}
        text={say('moreOnMail')}
        choices={[...more, ...(second ? [second] : []), remove, ...listSenderChoices(id, isAtOnce)]}
      />
    </div>
  );
}

function Action({ label, short = label, onChoose }: Choice & { short?: string }): JSX.Element {
  // Someone who works by voice says the words that they see.
  const name = ` ${label} `.toLowerCase().includes(` ${short} `.toLowerCase()) ? label : short;
  return (
    <button type="button" class="button quiet" aria-label={name} title={label} onClick={onChoose}>
      {short}
    </button>
  );
}

function open(method: 'mail.reply' | 'mail.unsubscribe', id: string): Promise<void> {
  return attempt(async () => tellBackground({ open: await call(method, { id }) }));
}
