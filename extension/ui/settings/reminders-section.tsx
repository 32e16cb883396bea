import type { JSX } from 'preact';
import type { Settings } from '../../../native-host/api/settings.ts';
import { say } from '../../words.ts';
import { SelectField } from '../controls/select.tsx';

const DAYS = [1, 2, 3, 5, 10];

interface Props {
  days: number;
  onSave: (changes: Partial<Settings>) => unknown;
}

export function RemindersSection({ days, onSave }: Props): JSX.Element {
  const describe = (count: number): string =>
    count === 0 ? say('remindNever') : say('afterWorkingDays', count);
  return (
    <fieldset class="section">
      <legend>{say('reminders')}</legend>
      <SelectField
        label={say('remindAfterDays')}
        hint={say('remindAfterDaysHint')}
        value={String(days)}
        options={Object.fromEntries([0, ...DAYS, days].map((each) => [each, describe(each)]))}
        onChange={(chosen) => onSave({ remindAfterDays: Number(chosen) })}
      />
    </fieldset>
  );
}
