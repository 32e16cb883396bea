import type { Account, AccountStatus } from '../../api/account.ts';
import { RulieError } from '../../base/errors.ts';
import type { AccountStore } from '../../store/account-store.ts';

/** Of an account that nothing is watching. */
export function restingStatus(account: Account, accounts: AccountStore): AccountStatus {
  const {
    id,
    enabled,
    folders: [first = ''],
  } = account;
  if (enabled && accounts.find(id)?.sealedSecret === '') {
    return {
      state: 'needsSignIn',
      problem: awaitsSecret(account).problem,
      lastCheckedAt: null,
      catchingUp: null,
    };
  }
  const lastCheckedAt = accounts.cursor(id, first)?.checkedAt ?? null;
  return { state: enabled ? 'notRunning' : 'off', problem: null, lastCheckedAt, catchingUp: null };
}

export function awaitsSecret({ email, host, oauth }: Account): RulieError {
  const [secret, step] = oauth ? ['a sign-in', 'Sign in'] : ['its password', 'Enter the password'];
  return new RulieError(
    'PASSWORD_REQUIRED',
    `This account on ${host} comes from a backup, and awaits ${secret}.`,
    {
      remedy: `${step} in Accounts, or run "rulie accounts update ${email}".`,
    },
  );
}
