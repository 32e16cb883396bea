import type { JSX } from 'preact';
import { Field } from './field.tsx';

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  /** The words for each value, in the order shown. */
  options: Partial<Record<Value, string>>;
  onChange: (value: Value) => void;
}

/** A select within a sentence. Its label is hidden, and only screen readers announce it. */
export function Select<Value extends string>(props: SelectProps<Value>): JSX.Element {
  return (
    <select aria-label={props.label} {...behaviourOf(props)}>
      {listOptions(props.options)}
    </select>
  );
}

export function SelectField<Value extends string>(
  props: SelectProps<Value> & { hint?: string },
): JSX.Element {
  return (
    <Field label={props.label} hint={props.hint}>
      {(links) => (
        <select {...links} {...behaviourOf(props)}>
          {listOptions(props.options)}
        </select>
      )}
    </Field>
  );
}

function behaviourOf<Value extends string>({ value, onChange }: SelectProps<Value>): object {
  return {
    value,
    onChange: (event: Event) => onChange((event.target as HTMLSelectElement).value as Value),
  };
}

function listOptions(options: Record<string, string | undefined>): JSX.Element[] {
  return Object.entries(options).map(([value, words]) => (
    <option key={value} value={value}>
      {words}
    </option>
  ));
}
