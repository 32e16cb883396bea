import type { JSX } from 'preact';

interface ToggleProps {
  label: string;
  isOn: boolean;
  onChange: (isOn: boolean) => unknown;
}

/**
 * A switch for a setting that is saved at once. It moves only when the host confirms the change.
 */
export function Switch({ label, isOn, onChange }: ToggleProps): JSX.Element {
  return (
    <button
      type="button"
      role="switch"
      class="switch"
      aria-checked={isOn}
      aria-label={label}
      onClick={() => onChange(!isOn)}
    />
  );
}

export function Checkbox({ label, isOn, onChange }: ToggleProps): JSX.Element {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={isOn}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <bdi>{label}</bdi>
    </label>
  );
}

/** The list with the item put in or taken out. */
export function toggled<Item>(list: readonly Item[], item: Item, isIn: boolean): Item[] {
  const others = list.filter((each) => each !== item);
  return isIn ? [...others, item] : others;
}
