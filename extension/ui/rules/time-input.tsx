import type { JSX } from 'preact';
import { DAY } from '../../../native-host/base/durations.ts';
import { formatClockTime, parseClockTime } from '../../../native-host/rules/wall-clock.ts';

interface TimeInputProps {
  label: string;
  time: number;
  /** As the end of a window, 00:00 is the midnight that ends the day. */
  isEnd?: boolean;
  onChange: (time: number) => void;
}

export function TimeInput({ label, time, isEnd, onChange }: TimeInputProps): JSX.Element {
  function onInput(text: string): void {
    const typed = parseClockTime(text);
    if (typed !== undefined) {
      onChange(isEnd && typed === 0 ? DAY : typed);
    }
  }
  return (
    <input
      type="time"
      required
      aria-label={label}
      value={formatClockTime(time % DAY)}
      onInput={(event) => onInput(event.currentTarget.value)}
    />
  );
}
