import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { PAUSED_FOR_GOOD } from '../../../native-host/api/pause.ts';
import { MINUTE } from '../../../native-host/base/durations.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Field } from '../controls/field.tsx';
import { Screen } from '../controls/screen.tsx';
import { SelectField } from '../controls/select.tsx';
import { Checkbox } from '../controls/switch.tsx';
import { accounts } from '../state/data.ts';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import { nextMorning } from '../times.ts';

/** A pause up to a date, for all accounts or for one. */
export function PauseScreen(): JSX.Element {
  const [end, setEnd] = useState(asInputValue(nextMorning()));
  const [isEndless, setIsEndless] = useState(false);
  const [accountId, setAccountId] = useState('');
  const saving = useTask();
  const names = (accounts.value.value ?? []).map((each) => [each.id, nameOfAccount(each)]);

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      const until = isEndless ? PAUSED_FOR_GOOD : new Date(end).getTime();
      await call('pause.set', { until, accountId: accountId || undefined });
      navigate('/');
    });
  }

  return (
    <Screen title={say('pause')} back="/">
      <form class="form" onSubmit={onSubmit}>
        <div class="section">
          {names.length > 1 && (
            <SelectField
              label={say('whichAccounts')}
              value={accountId}
              options={{ '': say('allAccounts'), ...Object.fromEntries(names) }}
              onChange={setAccountId}
            />
          )}
          <Field label={say('pauseEnd')} hint={say('pauseHint')}>
            {(links) => (
              <input
                {...links}
                type="datetime-local"
                required
                disabled={isEndless}
                min={asInputValue(Date.now() + MINUTE)}
                max="9999-12-31T23:59"
                value={end}
                onInput={(event) => setEnd(event.currentTarget.value)}
              />
            )}
          </Field>
          <Checkbox label={say('untilResumed')} isOn={isEndless} onChange={setIsEndless} />
        </div>
        <ProblemBanner problem={saving.problem} isAnswer />
        <div class="form-foot">
          <Button href="#/">{say('cancel')}</Button>
          <Button kind="primary" isBusy={saving.isRunning}>
            {say('startPause')}
          </Button>
        </div>
      </form>
    </Screen>
  );
}

function asInputValue(instant: number): string {
  const wallTime = instant - new Date(instant).getTimezoneOffset() * MINUTE;
  return new Date(wallTime).toISOString().slice(0, 16);
}
