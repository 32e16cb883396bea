import type { JSX } from 'preact';
import type { AccountView } from '../../../native-host/api/account.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { accounts, rules } from '../state/data.ts';

export function isSilent({ id, enabled }: AccountView): boolean {
  const isCovered = rules.value.value?.some(
    (rule) => rule.enabled && (rule.accounts?.includes(id) ?? true),
  );
  return enabled && isCovered === false;
}

/**
 * Shows every other cause of silence on the first screen, so that silence can be trusted to mean
 * "no mail".
 */
export function AccountWarnings(): JSX.Element {
  const all = accounts.value.value ?? [];
  // With no rules at all there is no warning here, because the screen already says so.
  const silent = rules.value.value?.length ? all.filter(isSilent) : [];
  return (
    <>
      {all
        .filter(({ problem }) => problem)
        .map(({ id, email, state, problem }) => (
          <Banner key={id} tone="error">
            <strong>
              {say(
                'accountState',
                email,
                state === 'watching' ? say('needsAttention') : say(`state_${state}`),
              )}
            </strong>
            <p>{problem?.message}</p>
            <a href={`#/accounts/${id}`}>{say('mendAccount')}</a>
          </Banner>
        ))}
      {all.map((account) => (
        <CatchingUp key={account.id} account={account} />
      ))}
      {silent.length > 0 && (
        <Banner tone="warning">
          <p>{say('accountsSilent', silent.map(({ email }) => email).join(', '))}</p>
          <a href="#/rules">{say('seeRules')}</a>
        </Banner>
      )}
    </>
  );
}

export function CatchingUp({
  account: { email, catchingUp },
}: {
  account: AccountView;
}): JSX.Element | null {
  const label = catchingUp && say('catchingUp', email, catchingUp.done, catchingUp.total);
  return (
    catchingUp && (
      <span class="hint progress">
        {label}
        <progress aria-label={label ?? ''} max={catchingUp.total} value={catchingUp.done} />
      </span>
    )
  );
}
