import type { JSX } from 'preact';
import type { Settings } from '../../../native-host/api/settings.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { useSettingText } from './use-setting-text.ts';

interface SecondsProps {
  name: 'mailCheckSeconds' | 'schedulerSeconds';
  least: number;
  current: Settings;
  onSave: (changes: Partial<Settings>) => unknown;
}

export function SecondsField({ name, least, current, onSave }: SecondsProps): JSX.Element {
  const { text, onInput, onSaved } = useSettingText(String(current[name]));

  function save(input: HTMLInputElement): void {
    if (input.reportValidity()) {
      onSaved(input.value);
      onSave({ [name]: input.valueAsNumber });
    }
  }

  return (
    <TextField
      label={say(name)}
      hint={say(`${name}Hint`)}
      type="number"
      min={least}
      max={3600}
      required
      value={text}
      onInput={onInput}
      onCommit={save}
    />
  );
}
