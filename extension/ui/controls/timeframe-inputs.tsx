import type { JSX } from 'preact';
import { DAY } from '../../../native-host/base/durations.ts';
import { type Timeframe, WEEKDAYS, type Weekday } from '../../../native-host/rules/model.ts';
import {
  readDaytime,
  readEnd,
  readStart,
  readWithin,
  type TimeReader,
} from '../../../native-host/rules/time/typed-times.ts';
import { say } from '../../words.ts';
import { formatWeekday } from '../times.ts';
import { toggled } from './switch.tsx';
import { TimeInput } from './time-input.tsx';

interface InputProps {
  timeframe: Timeframe;
  onChange: (timeframe: Timeframe) => void;
}

/** `windows` are the hours that this timeframe interrupts. */
export function Times({
  timeframe,
  windows = [],
  onChange,
}: InputProps & { windows?: Timeframe[] }): JSX.Element {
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

export function Days({ timeframe, onChange }: InputProps): JSX.Element {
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
