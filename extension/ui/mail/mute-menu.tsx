import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Menu } from '../controls/menu.tsx';
import { act } from './act.ts';

const MUTINGS = ['muteThread', 'muteSender'] as const;

export function MuteMenu({ id, isWorded }: { id: string; isWorded?: boolean }): JSX.Element {
  const choices = MUTINGS.map((action) => ({
    label: say(`action_${action}`),
    onChoose: () => act([id], action),
  }));
  return <Menu icon="mute" label={say('mute')} isWorded={isWorded} choices={choices} />;
}
