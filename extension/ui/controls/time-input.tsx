import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { DAY, MINUTE } from '../../../native-host/base/durations.ts';
import type { TimeReader } from '../../../native-host/rules/time/typed-times.ts';
import { parseClockTime } from '../../../native-host/rules/time/wall-clock.ts';
import { formatClockTime } from '../../../native-host/words/clock-time.ts';
import { say } from '../../words.ts';
import { formatTimeOfDay } from '../times.ts';

interface TimeInputProps {
  label: string;
  time: number;
  read: TimeReader;
  onChange?: (time: number) => void;
  /** Called when the user has finished typing. */
  onCommit?: (time: number) => void;
}

/** Takes a time as people type it, and shows what it has understood. */
export function TimeInput({ label, time, read, onChange, onCommit }: TimeInputProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const hintId = useId();
  const understood = typed === undefined ? time : read(typed);

  function onInput(input: HTMLInputElement): void {
    const parsed = read(input.value);
    setTyped(input.value);
    input.setCustomValidity(parsed === undefined ? say('timeExamples') : '');
    if (parsed !== undefined) {
      onChange?.(parsed);
    }
  }

  function onDone(): void {
    if (typed !== undefined && understood !== undefined) {
      setTyped(undefined);
      onCommit?.(understood);
    }
  }

  return (
    <span class="time-input">
      <input
        type="text"
        autocomplete="off"
        spellcheck={false}
        aria-label={label}
        aria-describedby={hintId}
        aria-invalid={understood === undefined}
        value={typed ?? editableForm(time % DAY)}
        onFocus={(event) => event.currentTarget.select()}
        onInput={(event) => onInput(event.currentTarget)}
        onKeyDown={({ key }) => key === 'Enter' && onDone()}
        onBlur={onDone}
      />
      <output id={hintId}>
        {typed !== undefined &&
          (understood === undefined ? say('timeExamples') : formatTimeOfDay(understood))}
      </output>
    </span>
  );
}

/** The user's own way of writing times, where that reads back the same. */
function editableForm(time: number): string {
  const local = formatTimeOfDay(time);
  return parseClockTime(local) === time - (time % MINUTE) ? local : formatClockTime(time);
}
