import type { JSX } from 'preact';
import { HOUR, MINUTE } from '../../../native-host/base/durations.ts';
import { type Schedule, SOUNDS } from '../../../native-host/rules/model.ts';
import { playSound } from '../../sounds/play.ts';
import { say, sayEach } from '../../words.ts';
import { Select } from '../controls/select.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { AlsoSendRows } from './also-send-rows.tsx';
import { DigestTimes } from './digest-times.tsx';
import type { SectionProps } from './rule-draft.ts';

const USUAL_TIME: Record<Schedule['type'], number> = {
  immediately: 0,
  every: HOUR,
  at: 18 * HOUR,
  never: 0,
};
const USUAL_PERIODS = [1, 2, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 1440].map(
  (minutes) => minutes * MINUTE,
);

export function ScheduleSection({ draft, change }: SectionProps): JSX.Element {
  const { type, time } = draft.notificationSchedule;
  const set = (notificationSchedule: Schedule): void => change({ notificationSchedule });

  function chooseSound(chosen: string): void {
    const sound = SOUNDS.find((each) => each === chosen);
    change({ sound });
    if (sound) {
      playSound(sound);
    }
  }

  return (
    <fieldset class="section">
      <legend>{say('whenToNotify')}</legend>
      <div class="sentence">
        <Select
          label={say('schedule')}
          value={type}
          options={{
            immediately: say('immediately'),
            every: say('every'),
            at: say('at'),
            never: say('never'),
          }}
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
        {type !== 'never' && (
          <Select
            label={say('sound')}
            value={draft.sound ?? 'none'}
            options={sayEach(['none', ...SOUNDS] as const, (each) => `sound_${each}`)}
            onChange={chooseSound}
          />
        )}
      </div>
      {type === 'at' && (
        <DigestTimes times={[time].flat()} onChange={(times) => set({ type, time: times })} />
      )}
      {type !== 'never' && (
        <>
          <Checkbox
            label={say('breaksThrough')}
            isOn={Boolean(draft.breaksThrough || draft.urgent)}
            onChange={(isOn) => change({ breaksThrough: isOn || undefined, urgent: undefined })}
          />
          <Checkbox
            label={say('urgent')}
            isOn={draft.urgent ?? false}
            onChange={(urgent) => change({ urgent })}
          />
          <AlsoSendRows draft={draft} change={change} />
        </>
      )}
    </fieldset>
  );
}

/** A rules file may have set any period, and that one stays on offer. */
function periodOptions(current: number): Record<string, string> {
  const describe = (period: number): string =>
    period % HOUR === 0 ? say('hours', period / HOUR) : say('minutes', period / MINUTE);
  return Object.fromEntries([...USUAL_PERIODS, current].map((each) => [each, describe(each)]));
}
