import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { HOUR } from '../../../native-host/base/durations.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { allTerms, Chips, type Terms } from '../controls/chips.tsx';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { SenderSuggestions } from '../rules/sender-suggestions.tsx';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';
import { formatTimeOfDay } from '../times.ts';
import { STARTERS, type Starter, starterRule } from './starters.ts';

export function StarterRules({ onSkip }: { onSkip: () => void }): JSX.Element {
  const [chosen, setChosen] = useState<Starter[]>(['people', 'codes', 'daily']);
  const [people, setPeople] = useState<Terms>({ terms: [], typed: '' });
  const saving = useTask();
  const times = [9, 17, 18].map((hour) => formatTimeOfDay(hour * HOUR));

  function onSubmit(event: Event): void {
    event.preventDefault();
    const starters = STARTERS.filter((each) => chosen.includes(each));
    const text = JSON.stringify(starters.map((each) => starterRule(each, allTerms(people))));
    void saving.run(async () => (starters.length > 0 ? call('rules.import', { text }) : onSkip()));
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <p>{say('startersText')}</p>
      {STARTERS.map((starter) => (
        <div key={starter} class="section starter">
          <Checkbox
            label={say(`starter_${starter}`)}
            isOn={chosen.includes(starter)}
            onChange={(isOn) => setChosen(toggled(chosen, starter, isOn))}
          />
          <p class="hint">{say(`starter_${starter}Text`, ...times)}</p>
          {starter === 'people' && chosen.includes(starter) && (
            <>
              <Chips
                label={say('people')}
                placeholder={say('addressExample')}
                {...people}
                onChange={setPeople}
              />
              <SenderSuggestions {...people} onChange={setPeople} />
            </>
          )}
        </div>
      ))}
      <ProblemBanner problem={saving.problem} isAnswer />
      <div class="form-foot">
        <Button onClick={onSkip}>{say('skip')}</Button>
        <Button kind="primary" isBusy={saving.isRunning}>
          {say('addRules')}
        </Button>
      </div>
    </form>
  );
}
