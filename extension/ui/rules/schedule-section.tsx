import type { JSX } from 'preact';
import type { Schedule } from '../../../native-host/rules/model.ts';
import { HOUR, MINUTE } from '../../../native-host/rules/wall-clock.ts';
import { say, sayCount } from '../../words.ts';
import { Select } from '../controls/select.tsx';
import type { SectionProps } from './rule-draft.ts';
import { TimeInput } from './time-input.tsx';

const USUAL_TIME: Record<Schedule['type'], number> = { immediately: 0, every: HOUR, at: 18 * HOUR };
const USUAL_PERIODS = [1, 2, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 1440].map(
  (minutes) => minutes * MINUTE,
);

export function ScheduleSection({ draft, change }: SectionProps): JSX.Element {
  const { type, time } = draft.notificationSchedule;
  const set = (notificationSchedule: Schedule): void => change({ notificationSchedule });
  return (
    <fieldset class="section">
      <legend>{say('whenToNotify')}</legend>
      <div class="sentence">
        <Select
          label={say('schedule')}
          value={type}
          options={{ immediately: say('immediately'), every: say('every'), at: say('at') }}
          onChange={(chosen) => set({ type: chosen, time: USUAL_TIME[chosen] })}
        />
        {type === 'every' && (
          <Select
            label={say('period')}
            value={String(time)}
            options={periodOptions(time)}
            onChange={(period) => set({ type, time: Number(period) })}
          />
        )}
        {type === 'at' && (
          <TimeInput label={say('time')} time={time} onChange={(at) => set({ type, time: at })} />
        )}
      </div>
    </fieldset>
  );
}

/** A rules file may have set any period, and that one stays on offer. */
function periodOptions(current: number): Record<string, string> {
  const describe = (period: number): string =>
    period % HOUR === 0 ? sayCount('hours', period / HOUR) : sayCount('minutes', period / MINUTE);
  return Object.fromEntries([...USUAL_PERIODS, current].map((each) => [each, describe(each)]));
}
