import type { JSX } from 'preact';
import { KINDS } from '../../../native-host/rules/model.ts';
import { say } from '../../words.ts';
import { toggled } from '../controls/switch.tsx';

interface KindPickerProps {
  chosen: string[];
  onChange: (kinds: string[]) => void;
}

export function KindPicker({ chosen, onChange }: KindPickerProps): JSX.Element {
  function toggle(kind: string): void {
    const kinds = toggled(chosen, kind, !chosen.includes(kind));
    onChange(KINDS.filter((each) => kinds.includes(each)));
  }
  return (
    <div class="days kinds">
      {KINDS.map((kind) => (
        <button
          key={kind}
          type="button"
          title={say(`kindHint_${kind}`)}
          aria-pressed={chosen.includes(kind)}
          onClick={() => toggle(kind)}
        >
          {say(`kind_${kind}`)}
        </button>
      ))}
    </div>
  );
}
