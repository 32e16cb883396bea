import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Select, SelectField } from '../controls/select.tsx';
import { newTimeframe, replaced, type SectionProps } from './rule-draft.ts';
import { TimeframeRow } from './timeframe-row.tsx';

export function HoursSection({ draft, change }: SectionProps): JSX.Element {
  const { timeframes, timeframeMatch, outside } = draft;
  const add = (): void => change({ timeframes: [...timeframes, newTimeframe()] });
  return (
    <fieldset class="section">
      <legend>{say('whichHours')}</legend>
      {timeframes.length === 0 && <p class="hint">{say('anyTime')}</p>}
      {timeframes.length > 1 && (
        <Select
          label={say('timeframeMatch')}
          value={timeframeMatch}
          options={{ any: say('timeframeMatchAny'), all: say('timeframeMatchAll') }}
          onChange={(chosen) => change({ timeframeMatch: chosen })}
        />
      )}
      {timeframes.map((timeframe, index) => (
        <TimeframeRow
          key={timeframe.id}
          timeframe={timeframe}
          number={index + 1}
          onChange={(next) => change({ timeframes: replaced(timeframes, timeframe.id, next) })}
        />
      ))}
      <div class="buttons">
        <Button kind="quiet" icon="plus" onClick={add}>
          {say('addTimeframe')}
        </Button>
      </div>
      {timeframes.length > 0 && (
        <SelectField
          label={say('outside')}
          value={outside}
          options={{ ignore: say('outsideIgnore'), hold: say('outsideHold') }}
          onChange={(chosen) => change({ outside: chosen })}
        />
      )}
    </fieldset>
  );
}
