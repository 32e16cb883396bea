import type { Account, AccountStatus } from '../../api/account.ts';
import type { AccountStore } from '../../store/account-store.ts';

/** Of an account that nothing is watching. */
export function restingStatus(
  { id, enabled, folders: [first = ''] }: Account,
  accounts: AccountStore,
): AccountStatus {
  const lastCheckedAt = accounts.cursor(id, first)?.checkedAt ?? null;
  return { state: enabled ? 'notRunning' : 'off', problem: null, lastCheckedAt, catchingUp: null };
}
