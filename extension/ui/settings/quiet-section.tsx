import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import {
  formatQuietHours,
  parseQuietHours,
  USUAL_NIGHT,
} from '../../../native-host/rules/time/quiet-hours.ts';
import { readStartOfNight } from '../../../native-host/rules/time/typed-times.ts';
import { parseEndTime } from '../../../native-host/rules/time/wall-clock.ts';
import { say } from '../../words.ts';
import { Checkbox } from '../controls/switch.tsx';
import { TimeInput } from '../controls/time-input.tsx';
import { attempt } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

type Span = [start: number, end: number];

const REMEMBERED = 'quietHours';

interface QuietProps {
  saved: string;
  onSave: (changes: { quietHours: string }) => Promise<void>;
}

export function QuietSection({ saved, onSave }: QuietProps): JSX.Element {
  const span = parseQuietHours(saved);
  const saving = useRef(Promise.resolve());

  /**
   * Each edit starts from the previous edit, because the page may not yet have the saved result.
   */
  function save(edit: (current: Span) => Span | undefined): void {
    saving.current = saving.current.then(() =>
      attempt(async () => {
        const current = parseQuietHours((await call('settings.get', {})).quietHours);
        await onSave({ quietHours: formatQuietHours(edit(current ?? USUAL_NIGHT)) });
      }),
    );
  }

  return (
    <fieldset class="section">
      <legend>{say('quietHours')}</legend>
      <Checkbox
        label={say('keepQuiet')}
        isOn={span !== undefined}
        onChange={(isOn) => save(isOn ? recall : remember)}
      />
      {span && (
        <div class="sentence">
          <TimeInput
            label={say('start')}
            time={span[0]}
            read={readStartOfNight}
            onCommit={(time) => save(([, end]) => [time, end])}
          />
          –
          <TimeInput
            label={say('end')}
            time={span[1]}
            read={(typed) => parseEndTime(typed, span[0])}
            onCommit={(time) => save(([start]) => [start, time])}
          />
        </div>
      )}
      <p class="hint">{say('quietHoursHint')}</p>
    </fieldset>
  );
}

/** Switches them off, and keeps their times for when they are switched on again. */
function remember(span: Span): undefined {
  localStorage.setItem(REMEMBERED, formatQuietHours(span));
}

function recall(): Span {
  return parseQuietHours(localStorage.getItem(REMEMBERED) ?? '') ?? USUAL_NIGHT;
}
