import type { JSX } from 'preact';

interface SegmentsProps<Value> {
  label: string;
  value: Value;
  options: [Value, string][];
  onChange: (value: Value) => void;
}

/** Filters a list. It changes nothing but what is shown. */
export function Segments<Value>({
  label,
  value,
  options,
  onChange,
}: SegmentsProps<Value>): JSX.Element {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([option, text]) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === value}
          onClick={() => onChange(option)}
        >
          <bdi>{text}</bdi>
        </button>
      ))}
    </fieldset>
  );
}
