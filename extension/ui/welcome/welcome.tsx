import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { listed } from '../../../native-host/words/words.ts';
import { say } from '../../words.ts';
import { AccountForm } from '../accounts/account-form.tsx';
import { Button } from '../controls/button.tsx';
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
  const [isAdding, setIsAdding] = useState(false);
  const added = accounts.value.value ?? [];
  const link = hostLink.value;
  const isDone = [
    !('problem' in link),
    added.length > 0 && !isAdding,
    Boolean(rules.value.value?.length) || hasSeenRules,
    false,
  ];
  const current = isDone.indexOf(false);
  const step = STEPS[current] ?? 'test';
  // Installing is a step only for someone who has yet to do it.
  const shown = STEPS.slice(step === 'host' ? 0 : 1);
  const place = shown.indexOf(step);
  const forms = {
    address: <AccountForm key={added.length} onSaved={() => setIsAdding(false)} />,
    rules: <StarterRules onDone={() => setHasSeenRules(true)} />,
    test: <TestStep isFirstTime={hasSeenRules} />,
  };
  return (
    <Screen title={say('welcome')}>
      {added.length === 0 && <Introduction />}
      <ol class="stepper">
        {shown.map((each, index) => (
          <li key={each} aria-current={each === step && 'step'} class={index < place ? 'done' : ''}>
            <span>{index < place ? <Icon name="check" /> : index + 1}</span>
            {say(`welcome_${each}`)}
          </li>
        ))}
      </ol>
      {step !== 'host' && added.length > 0 && (
        <div class="added-accounts">
          <span>{say('addedAccounts', listed(added.map(nameOfAccount), 'and'))}</span>
          <Button
            kind="quiet"
            icon={isAdding ? undefined : 'plus'}
            onClick={() => setIsAdding(!isAdding)}
          >
            {say(isAdding ? 'cancel' : 'addAnotherAccount')}
          </Button>
        </div>
      )}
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

function Introduction(): JSX.Element {
  const points = [
    { icon: 'bell', name: 'needs' },
    { icon: 'stack', name: 'rest' },
    { icon: 'account', name: 'private' },
  ] as const;
  return (
    <ul class="introduction">
      {points.map(({ icon, name }) => (
        <li key={name}>
          <Icon name={icon} />
          <strong>{say(`intro_${name}`)}</strong>
          <span>{say(`intro_${name}Text`)}</span>
        </li>
      ))}
    </ul>
  );
}
