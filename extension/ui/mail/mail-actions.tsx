import type { JSX } from 'preact';
import type { Action } from '../../../native-host/api/actions.ts';
import { HOUR } from '../../../native-host/base/durations.ts';
import { say, sayCount } from '../../words.ts';
import { IconButton } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { formatMoment, nextMorning } from '../times.ts';
import { MuteMenu } from './mute-menu.tsx';

export function MailActions({ id }: { id: string }): JSX.Element {
  const snoozeFor = (hours: number) => ({
    label: sayCount('forHours', hours),
    onChoose: () => act([id], 'snooze', Date.now() + hours * HOUR),
  });
  const tillMorning = {
    label: say('untilTomorrow'),
    onChoose: () => act([id], 'snooze', nextMorning()),
  };
  return (
    <div class="row-actions">
      <IconButton icon="check" label={say('action_read')} onClick={() => act([id], 'read')} />
      <IconButton
        icon="archive"
        label={say('action_archive')}
        onClick={() => act([id], 'archive')}
      />
      <Menu
        icon="clock"
        label={say('snooze')}
        choices={[snoozeFor(1), snoozeFor(3), tillMorning]}
      />
      <MuteMenu id={id} />
    </div>
  );
}

function act(ids: string[], action: Action, until?: number): Promise<void> {
  return attempt(async () => {
    const { isWaiting } = await call('mail.act', { ids, action, until });
    const done = say(`done_${action}`, formatMoment(until ?? Date.now()));
    showToast({ text: isWaiting ? say('actionWaits') : done });
  });
}
