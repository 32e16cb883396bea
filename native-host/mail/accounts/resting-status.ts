import type { Account, AccountStatus } from '../../api/account.ts';
import { RulieError } from '../../base/errors.ts';
import type { AccountStore } from '../../store/account-store.ts';
import { phrase } from '../../words/words.ts';

/** The status of an account that nothing is watching. */
export function restingStatus(account: Account, accounts: AccountStore): AccountStatus {
  const { id, enabled, folders } = account;
  if (enabled && accounts.find(id)?.sealedSecret === '') {
    const { problem } = awaitsSecret(account);
    return { state: 'needsSignIn', problem, lastCheckedAt: null, catchingUp: null };
  }
  const lastCheckedAt = accounts.cursor(id, folders[0] ?? '')?.checkedAt ?? null;
  return { state: enabled ? 'notRunning' : 'off', problem: null, lastCheckedAt, catchingUp: null };
}

export function awaitsSecret({ email, host, oauth }: Account): RulieError {
  const [message, remedy] = oauth
    ? [phrase('error_awaitsSignIn', host), phrase('remedy_awaitsSignIn')]
    : [phrase('error_awaitsPassword', host), phrase('remedy_awaitsPassword')];
  const command = `rulie accounts update ${email}`;
  return new RulieError('PASSWORD_REQUIRED', message, { remedy, command });
}
