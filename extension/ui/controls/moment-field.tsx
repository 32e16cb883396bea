import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MINUTE } from '../../../native-host/base/durations.ts';
import { Field } from './field.tsx';

interface MomentProps {
  label: string;
  hint?: string;
  /** What it shows until the user changes it. */
  first: number;
  isDisabled?: boolean;
  onChange(moment: number): void;
}

/** A date and a time that are still to come. */
export function MomentField({
  label,
  hint,
  first,
  isDisabled,
  onChange,
}: MomentProps): JSX.Element {
  const [text, setText] = useState(() => asInputValue(first));

  function onInput(typed: string): void {
    setText(typed);
    onChange(new Date(typed).getTime());
  }

  return (
    <Field label={label} hint={hint}>
      {(links) => (
        <input
          {...links}
          type="datetime-local"
          required
          disabled={isDisabled}
          min={asInputValue(Date.now() + MINUTE)}
          max="9999-12-31T23:59"
          value={text}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

function asInputValue(instant: number): string {
  const wallTime = instant - new Date(instant).getTimezoneOffset() * MINUTE;
  return new Date(wallTime).toISOString().slice(0, 16);
}
