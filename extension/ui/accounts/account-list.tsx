import type { JSX } from 'preact';
import type { AccountView } from '../../../native-host/api/account.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { NO_HOURS, parseAccountHours } from '../../../native-host/rules/time/account-hours.ts';
import { describeTimeframe } from '../../../native-host/rules/wording/wording.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Empty, Screen, whenLoaded } from '../controls/screen.tsx';
import { Switch } from '../controls/switch.tsx';
import { attempt } from '../controls/toast.tsx';
import { accounts, status } from '../state/data.ts';
import { call } from '../state/host.ts';
import { sentenceOfProblem } from '../state/problems.ts';
import { formatMoment } from '../times.ts';
import { CatchingUp, isSilent } from './account-warnings.tsx';

export function AccountList(): JSX.Element {
  const hasAccounts = Boolean(accounts.value.value?.length);
  return (
    <Screen title={say('accounts')} actions={hasAccounts && <AddAccount />}>
      {whenLoaded(accounts.value, (all) =>
        all.length === 0 ? (
          <NoAccounts />
        ) : (
          <ul class="list">
            {all.map((account) => (
              <AccountRow key={account.id} account={account} />
            ))}
          </ul>
        ),
      )}
      {status.value.value?.keyStorage === 'file' && (
        <Banner tone="warning">{say('keyInFile')}</Banner>
      )}
    </Screen>
  );
}

export function NoAccounts(): JSX.Element {
  return (
    <Empty icon="account" title={say('noAccounts')} text={say('noAccountsText')}>
      <AddAccount />
    </Empty>
  );
}

function AddAccount(): JSX.Element {
  return (
    <Button kind="primary" icon="plus" href="#/accounts/new">
      {say('addAccount')}
    </Button>
  );
}

function AccountRow({ account }: { account: AccountView }): JSX.Element {
  const { id, email, enabled, state, problem, lastCheckedAt } = account;
  const checked = enabled && lastCheckedAt && say('lastChecked', formatMoment(lastCheckedAt));
  const hours = parseAccountHours(account.hours ?? NO_HOURS);
  const setEnabled = (isOn: boolean): Promise<void> =>
    attempt(() => call('accounts.update', { id, enabled: isOn }));
  return (
    <li class={enabled ? 'row' : 'row off'}>
      <a class="row-main" href={`#/accounts/${id}`}>
        <span class="row-line">
          <bdi class="row-title">{nameOfAccount(account)}</bdi>
          {account.name && <bdi class="row-text">{email}</bdi>}
        </span>
        <span class="row-text">
          <span class={`dot ${problem ? 'trouble' : state}`} />
          {[say(`state_${state}`), checked].filter(Boolean).join(' · ')}
        </span>
        {account.user.toLowerCase() !== email.toLowerCase() && (
          <bdi class="row-text">{say('signsInAs', account.user)}</bdi>
        )}
        {hours && <span class="row-text wraps">{say('notifiesIn', describeTimeframe(hours))}</span>}
        <CatchingUp account={account} />
        {problem && <span class="row-problem">{sentenceOfProblem(problem)}</span>}
        {isSilent(account) && <span class="row-warning">{say('accountSilent')}</span>}
      </a>
      <Switch label={nameOfAccount(account)} isOn={enabled} onChange={setEnabled} />
    </li>
  );
}
