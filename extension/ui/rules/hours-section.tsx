import type { JSX } from 'preact';
import type { Timeframe } from '../../../native-host/rules/model.ts';
import { shareAccounts } from '../../../native-host/rules/rule-accounts.ts';
import {
  hasWideningBreak,
  matchAfterEdit,
  matchOfWindows,
  matchWithBreaks,
  windowsOf,
} from '../../../native-host/rules/time/timeframe-match.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Select, SelectField } from '../controls/select.tsx';
import { rules } from '../state/data.ts';
import { newBreak, newTimeframe, replaced, type SectionProps } from './rule-draft.ts';
import { TimeframeRow } from './timeframe-row.tsx';

export function HoursSection({ draft, change }: SectionProps): JSX.Element {
  const { timeframes, outside } = draft;
  const dropsMail = timeframes.length > 0 && outside === 'ignore' && !draft.fallback;
  const fallback = rules.value.value?.find(
    (each) =>
      dropsMail &&
      each.fallback &&
      each.enabled &&
      each.id !== draft.id &&
      shareAccounts(each, draft),
  );
  const setTimeframes = (edited: Timeframe[]): void =>
    change({
      timeframes: edited,
      timeframeMatch: matchAfterEdit(draft, edited),
      outside: timeframes.length === 0 ? 'hold' : outside,
    });
  const joinWindows = (match: 'any' | 'all'): void =>
    change({ timeframeMatch: matchWithBreaks(timeframes, match) });
  return (
    <fieldset class="section">
      <legend>{say('whichHours')}</legend>
      {timeframes.length === 0 && <p class="hint">{say('anyTime')}</p>}
      {windowsOf(timeframes).length > 1 && (
        <Select
          label={say('timeframeMatch')}
          value={matchOfWindows(draft)}
          options={{ any: say('timeframeMatchAny'), all: say('timeframeMatchAll') }}
          onChange={joinWindows}
        />
      )}
      {timeframes.map((timeframe, index) => (
        <TimeframeRow
          key={timeframe.id}
          timeframe={timeframe}
          number={index + 1}
          windows={windowsOf(timeframes)}
          onChange={(next) => setTimeframes(replaced(timeframes, timeframe.id, next))}
        />
      ))}
      {hasWideningBreak(draft) && (
        <Banner tone="warning">
          <p>{say('wideningBreak')}</p>
          <Button onClick={() => joinWindows('any')}>{say('makeBreak')}</Button>
        </Banner>
      )}
      <div class="buttons">
        <Button
          kind="quiet"
          icon="plus"
          onClick={() => setTimeframes([...timeframes, newTimeframe()])}
        >
          {say('addTimeframe')}
        </Button>
        {timeframes.length > 0 && (
          <Button
            kind="quiet"
            icon="plus"
            onClick={() => setTimeframes([...timeframes, newBreak()])}
          >
            {say('addBreak')}
          </Button>
        )}
      </div>
      {timeframes.length > 0 && (
        <SelectField
          label={say('outside')}
          value={outside}
          options={{ hold: say('outsideHold'), ignore: say('outsideIgnore') }}
          onChange={(chosen) => change({ outside: chosen })}
        />
      )}
      {fallback && (
        <Banner tone="warning">
          <p>{say('outsideBesideFallback', fallback.name)}</p>
          <Button onClick={() => change({ outside: 'hold' })}>{say('outsideHold')}</Button>
        </Banner>
      )}
    </fieldset>
  );
}
