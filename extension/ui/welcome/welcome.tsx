import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { say } from '../../words.ts';
import { AccountForm } from '../accounts/account-form.tsx';
import { Icon } from '../controls/icon.tsx';
import { Screen, whenLoaded } from '../controls/screen.tsx';
import { HostRemedy } from '../host/host-trouble.tsx';
import { accounts, rules } from '../state/data.ts';
import { hostLink } from '../state/host.ts';
import { StarterRules } from './starter-rules.tsx';
import { TestStep } from './test-step.tsx';

const STEPS = ['host', 'address', 'rules', 'test'] as const;

/** The first run. Which step it is at follows from what is there, so it can be left and taken up. */
export function Welcome(): JSX.Element {
  const [hasSeenRules, setHasSeenRules] = useState(false);
  const link = hostLink.value;
  const isDone = [
    !('problem' in link),
    Boolean(accounts.value.value?.length),
    Boolean(rules.value.value?.length) || hasSeenRules,
    false,
  ];
  const current = isDone.indexOf(false);
  const step = STEPS[current] ?? 'test';
  const forms = {
    address: <AccountForm onSaved={() => {}} />,
    rules: <StarterRules onDone={() => setHasSeenRules(true)} />,
    test: <TestStep />,
  };
  return (
    <Screen title={say('welcome')}>
      <ol class="stepper">
        {STEPS.map((each, index) => (
          <li
            key={each}
            aria-current={each === step && 'step'}
            class={index < current ? 'done' : ''}
          >
            <span>{index < current ? <Icon name="check" /> : index + 1}</span>
            {say(`welcome_${each}`)}
          </li>
        ))}
      </ol>
      {'problem' in link && <HostRemedy {...link} />}
      {step !== 'host' && whenLoaded(accounts.value, () => forms[step])}
      {(step === 'address' || step === 'rules') && (
        <p class="hint">
          {`${say('usedBefore')} `}
          <a href="#/restore">{say('restoreBackup')}</a>
        </p>
      )}
    </Screen>
  );
}
