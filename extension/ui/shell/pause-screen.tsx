import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { PAUSED_FOR_GOOD } from '../../../native-host/api/pause.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { MomentField } from '../controls/moment-field.tsx';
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
  const [end, setEnd] = useState(nextMorning);
  const [isEndless, setIsEndless] = useState(false);
  const [accountId, setAccountId] = useState('');
  const saving = useTask();
  const names = (accounts.value.value ?? []).map((each) => [each.id, nameOfAccount(each)]);

  function onSubmit(event: Event): void {
    event.preventDefault();
    void saving.run(async () => {
      const until = isEndless ? PAUSED_FOR_GOOD : end;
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
          <MomentField
            label={say('pauseEnd')}
            hint={say('pauseHint')}
            first={end}
            isDisabled={isEndless}
            onChange={setEnd}
          />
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
