import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Settings } from '../../../native-host/api/settings.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';

interface SecondsProps {
  name: 'mailCheckSeconds' | 'schedulerSeconds';
  least: number;
  current: Settings;
  onSave: (changes: Partial<Settings>) => unknown;
}

export function SecondsField({ name, least, current, onSave }: SecondsProps): JSX.Element {
  const saved = String(current[name]);
  const [typed, setTyped] = useState(saved);
  useEffect(() => setTyped(saved), [saved]);
  return (
    <TextField
      label={say(name)}
      hint={say(`${name}Hint`)}
      type="number"
      min={least}
      max={3600}
      required
      value={typed}
      onInput={setTyped}
      onCommit={(input) => input.reportValidity() && onSave({ [name]: input.valueAsNumber })}
    />
  );
}
