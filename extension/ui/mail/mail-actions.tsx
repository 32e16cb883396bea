import type { ComponentChildren, JSX } from 'preact';
import { HOUR } from '../../../native-host/base/durations.ts';
import { say, sayCount } from '../../words.ts';
import { IconButton } from '../controls/button.tsx';
import { type Choice, Menu } from '../controls/menu.tsx';
import { nextMorning } from '../times.ts';
import { act } from './act.ts';
import { SenderActions } from './sender-actions.tsx';

const ICONS = { read: 'check', archive: 'archive', delete: 'trash' } as const;

interface ActionsProps {
  /** The mails of one thread, newest first. */
  ids: string[];
  isAtOnce: boolean | undefined;
  children?: ComponentChildren;
}

export function MailActions({ ids, isAtOnce, children }: ActionsProps): JSX.Element {
  const snoozeFor = (hours: number): Choice => ({
    label: sayCount('forHours', hours),
    onChoose: () => act(ids, 'snooze', Date.now() + hours * HOUR),
  });
  const tillMorning = {
    label: say('untilTomorrow'),
    onChoose: () => act(ids, 'snooze', nextMorning()),
  };
  return (
    <div class="row-actions">
      {(['read', 'archive', 'delete'] as const).map((action) => (
        <IconButton
          key={action}
          icon={ICONS[action]}
          label={sayCount(`button_${action}`, ids.length)}
          onClick={() => act(ids, action)}
        />
      ))}
      <Menu
        icon="clock"
        label={sayCount('snooze', ids.length)}
        choices={[snoozeFor(1), snoozeFor(3), tillMorning]}
      />
      <SenderActions id={ids[0] ?? ''} isAtOnce={isAtOnce} />
      {children}
    </div>
  );
}
