import type { JSX } from 'preact';
import { formatQuietHours, parseQuietHours } from '../../../native-host/rules/quiet-hours.ts';
import { say } from '../../words.ts';
import { Checkbox } from '../controls/switch.tsx';
import { TimeInput } from '../rules/time-input.tsx';
import { USUAL_NIGHT } from '../state/quiet-hours.ts';

interface QuietProps {
  saved: string;
  onSave: (changes: { quietHours: string }) => unknown;
}

export function QuietSection({ saved, onSave }: QuietProps): JSX.Element {
  const span = parseQuietHours(saved);
  const save = (next?: [number, number]): unknown => onSave({ quietHours: formatQuietHours(next) });
  return (
    <fieldset class="section">
      <legend>{say('quietHours')}</legend>
      <Checkbox
        label={say('keepQuiet')}
        isOn={span !== undefined}
        onChange={(isOn) => save(isOn ? USUAL_NIGHT : undefined)}
      />
      {span && (
        <div class="sentence">
          <TimeInput
            label={say('start')}
            time={span[0]}
            onCommit={(time) => save([time, span[1]])}
          />
          –
          <TimeInput
            label={say('end')}
            time={span[1]}
            start={span[0]}
            onCommit={(time) => save([span[0], time])}
          />
        </div>
      )}
      <p class="hint">{say('quietHoursHint')}</p>
    </fieldset>
  );
}
