import type { JSX } from 'preact';
import { DAY, HOUR } from '../../../native-host/base/durations.ts';
import {
  isBreak,
  type Timeframe,
  WEEKDAYS,
  type Weekday,
} from '../../../native-host/rules/model.ts';
import {
  readDaytime,
  readEnd,
  readStart,
  readWithin,
  type TimeReader,
} from '../../../native-host/rules/time/typed-times.ts';
import { say } from '../../words.ts';
import { IconButton } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { toggled } from '../controls/switch.tsx';
import { formatWeekday } from '../times.ts';
import { TimeInput } from './time-input.tsx';

const TYPE_OPTIONS: Record<Timeframe['type'], string> = {
  between: say('between'),
  notBetween: say('notBetween'),
  before: say('before'),
  after: say('after'),
};

interface RowProps {
  timeframe: Timeframe;
  /** Calling this with no timeframe removes the timeframe. */
  onChange: (timeframe?: Timeframe) => void;
}

export function TimeframeRow(
  props: RowProps & { number: number; windows: Timeframe[] },
): JSX.Element {
  const { timeframe, number, windows, onChange } = props;
  return (
    <fieldset class="part" aria-label={say('timeframeNumber', number)}>
      <div class="sentence">
        <Select
          label={say('timeframeType')}
          value={timeframe.type}
          options={TYPE_OPTIONS}
          onChange={(type) => onChange(withType(timeframe, type))}
        />
        <Times
          timeframe={timeframe}
          windows={isBreak(timeframe) ? windows : []}
          onChange={onChange}
        />
        <IconButton icon="close" label={say('removeTimeframe')} onClick={() => onChange()} />
      </div>
      <Days timeframe={timeframe} onChange={onChange} />
    </fieldset>
  );
}

/** `windows` are the hours that this timeframe interrupts. */
export function Times({
  timeframe,
  windows = [],
  onChange,
}: RowProps & { windows?: Timeframe[] }): JSX.Element {
  const setTime = (time: Timeframe['time']): void => onChange({ ...timeframe, time } as Timeframe);
  if (typeof timeframe.time === 'number') {
    const read: TimeReader = (typed) =>
      timeframe.type === 'before' && readDaytime(typed) === 0 ? DAY : readDaytime(typed);
    return <TimeInput label={say('time')} time={timeframe.time} read={read} onChange={setTime} />;
  }
  const [start, end] = timeframe.time;
  return (
    <>
      <TimeInput
        label={say('start')}
        time={start}
        read={readWithin(windows, readStart)}
        onChange={(time) => setTime([time, end])}
      />
      <TimeInput
        label={say('end')}
        time={end}
        read={readWithin(windows, readEnd(start))}
        onChange={(time) => setTime([start, time])}
      />
    </>
  );
}

export function Days({ timeframe, onChange }: RowProps): JSX.Element {
  const days = timeframe.days ?? WEEKDAYS;

  function toggle(day: Weekday): void {
    const chosen = toggled(days, day, !days.includes(day));
    const inOrder = WEEKDAYS.filter((each) => chosen.includes(each));
    if (inOrder.length > 0) {
      onChange({ ...timeframe, days: inOrder.length < WEEKDAYS.length ? inOrder : undefined });
    }
  }

  return (
    <div class="days">
      {WEEKDAYS.map((day) => (
        <button
          key={day}
          type="button"
          aria-pressed={days.includes(day)}
          onClick={() => toggle(day)}
        >
          {formatWeekday(day)}
        </button>
      ))}
    </div>
  );
}

/** Changes a timeframe's type, and keeps those of its times that the new type can use. */
function withType({ id, days, time }: Timeframe, type: Timeframe['type']): Timeframe {
  const [start, end] = typeof time === 'number' ? [time % DAY, (time + 8 * HOUR) % DAY] : time;
  return type === 'before' || type === 'after'
    ? { id, days, type, time: start }
    : { id, days, type, time: [start, end] };
}
