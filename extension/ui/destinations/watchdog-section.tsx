import type { JSX } from 'preact';
import { DAY, HOUR, MINUTE } from '../../../native-host/base/durations.ts';
import { say } from '../../words.ts';
import { SelectField } from '../controls/select.tsx';

const LENGTHS = [30 * MINUTE, HOUR, 4 * HOUR, 12 * HOUR, DAY];

interface Props {
  length: number | null | undefined;
  onChange: (length: number | null) => void;
}

export function WatchdogSection({ length, onChange }: Props): JSX.Element {
  const lengths = [...LENGTHS, ...(length ? [length] : [])];
  const options = Object.fromEntries([
    ['0', say('watchdogOff')],
    ...lengths.map((each) => [String(each), describeLength(each)]),
  ]);
  return (
    <fieldset class="section">
      <legend>{say('watchdog')}</legend>
      <SelectField
        label={say('watchdogLabel')}
        hint={say('watchdogHint')}
        value={String(length ?? 0)}
        options={options}
        onChange={(chosen) => onChange(Number(chosen) || null)}
      />
    </fieldset>
  );
}

function describeLength(length: number): string {
  return length % HOUR === 0
    ? say('forHours', length / HOUR)
    : say('forMinutes', Math.round(length / MINUTE));
}
