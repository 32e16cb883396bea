import type { JSX } from 'preact';
import { DAY, HOUR } from '../../../native-host/base/durations.ts';
import { isBreak, type Timeframe } from '../../../native-host/rules/model.ts';
import { say, sayEach } from '../../words.ts';
import { IconButton } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { Days, Times } from '../controls/timeframe-inputs.tsx';

interface RowProps {
  timeframe: Timeframe;
  /** Calling this with no timeframe removes the timeframe. */
  onChange: (timeframe?: Timeframe) => void;
}

export function TimeframeRow(
  props: RowProps & { number: number; windows: Timeframe[] },
): JSX.Element {
  const { timeframe, number, windows, onChange } = props;
  return (
    <fieldset class="part" aria-label={say('timeframeNumber', number)}>
      <div class="sentence">
        <Select
          label={say('timeframeType')}
          value={timeframe.type}
          options={sayEach(['between', 'notBetween', 'before', 'after'] as const, (type) => type)}
          onChange={(type) => onChange(withType(timeframe, type))}
        />
        <Times
          timeframe={timeframe}
          windows={isBreak(timeframe) ? windows : []}
          onChange={onChange}
        />
        <IconButton icon="close" label={say('removeTimeframe')} onClick={() => onChange()} />
      </div>
      <Days timeframe={timeframe} onChange={onChange} />
    </fieldset>
  );
}

/** Changes a timeframe's type, and keeps those of its times that the new type can use. */
function withType({ id, days, time }: Timeframe, type: Timeframe['type']): Timeframe {
  const [start, end] = typeof time === 'number' ? [time % DAY, (time + 8 * HOUR) % DAY] : time;
  return type === 'before' || type === 'after'
    ? { id, days, type, time: start }
    : { id, days, type, time: [start, end] };
}
