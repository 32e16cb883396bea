import type { JSX } from 'preact';
import { HOUR } from '../../../native-host/base/durations.ts';
import type { Timeframe } from '../../../native-host/rules/model.ts';
import { type AccountHours, isAlwaysQuiet } from '../../../native-host/rules/time/account-hours.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { Days, Times } from '../controls/timeframe-inputs.tsx';
import { settings } from '../state/data.ts';
import type { SectionProps } from './account-draft.ts';

const WORKING_HOURS: AccountHours = {
  id: '',
  type: 'between',
  time: [9 * HOUR, 17 * HOUR],
  days: ['mon', 'tue', 'wed', 'thu', 'fri'],
};

export function HoursSection({ draft: { hours }, change }: SectionProps): JSX.Element {
  const setHours = (edited: Timeframe | undefined): void =>
    change({ hours: edited as AccountHours });
  return (
    <fieldset class="section">
      <legend>{say('accountHours')}</legend>
      <Checkbox
        label={say('hasHours')}
        isOn={hours !== undefined}
        onChange={(isOn) => setHours(isOn ? WORKING_HOURS : undefined)}
      />
      {hours && (
        <>
          <div class="sentence">
            {say('between')}
            <Times timeframe={hours} onChange={setHours} />
          </div>
          <Days timeframe={hours} onChange={setHours} />
          <p class="hint">{say('accountHoursHint')}</p>
        </>
      )}
      {hours && isAlwaysQuiet(hours, settings.value.value?.quietHours ?? '') && (
        <Banner tone="warning">{say('alwaysQuiet')}</Banner>
      )}
    </fieldset>
  );
}
