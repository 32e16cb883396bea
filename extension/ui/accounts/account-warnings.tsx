import type { JSX } from 'preact';
import type { AccountView } from '../../../native-host/api/account.ts';
import { isNever } from '../../../native-host/rules/model.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { listed } from '../../../native-host/words/words.ts';
import { say, translateProblem } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { accounts, rules } from '../state/data.ts';

export function isSilent({ id, enabled }: AccountView): boolean {
  const isCovered = rules.value.value?.some(
    (rule) => rule.enabled && !isNever(rule) && (rule.accounts?.includes(id) ?? true),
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
        .map(({ id, state, problem, ...account }) => (
          <Banner key={id} tone="error">
            <strong>
              {say(
                'labelled',
                nameOfAccount(account),
                state === 'watching' ? say('needsAttention') : say(`state_${state}`),
              )}
            </strong>
            <p>{problem && translateProblem(problem).message}</p>
            <a href={`#/accounts/${id}`}>{say('mendAccount')}</a>
          </Banner>
        ))}
      {all.map((account) => (
        <CatchingUp key={account.id} account={account} />
      ))}
      {silent.length > 0 && (
        <Banner tone="warning">
          <p>{say('accountsSilent', listed(silent.map(nameOfAccount), 'and'))}</p>
          <a href="#/rules">{say('seeRules')}</a>
        </Banner>
      )}
    </>
  );
}

export function CatchingUp({
  account: { catchingUp, ...account },
}: {
  account: AccountView;
}): JSX.Element | null {
  const label =
    catchingUp && say('catchingUp', nameOfAccount(account), catchingUp.done, catchingUp.total);
  return (
    catchingUp && (
      <span class="hint progress">
        {label}
        <progress aria-label={label ?? ''} max={catchingUp.total} value={catchingUp.done} />
      </span>
    )
  );
}
