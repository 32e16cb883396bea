import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Menu } from '../controls/menu.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

const MUTINGS = ['muteThread', 'muteSender'] as const;

export function MuteMenu({ id, isWorded }: { id: string; isWorded?: boolean }): JSX.Element {
  const choices = MUTINGS.map((action) => ({
    label: say(`action_${action}`),
    onChoose: () => mute(id, action),
  }));
  return <Menu icon="mute" label={say('mute')} isWorded={isWorded} choices={choices} />;
}

function mute(id: string, action: (typeof MUTINGS)[number]): Promise<void> {
  return attempt(async () => {
    await call('mail.act', { ids: [id], action });
    showToast({
      text: say(`done_${action}`),
      undo: () => call('mail.act', { ids: [id], action: 'undo' }),
    });
  });
}
