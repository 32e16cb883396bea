import type { JSX } from 'preact';
import type { AccountView } from '../../../native-host/api/account.ts';
import { nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say } from '../../words.ts';
import { IconButton } from '../controls/button.tsx';
import { Screen } from '../controls/screen.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { navigate, useWayOut } from '../state/route.ts';
import { AccountForm } from './account-form.tsx';

export function AccountEditor({ saved }: { saved?: AccountView }): JSX.Element {
  const leave = useWayOut('/accounts');
  const actions = saved && (
    <IconButton icon="trash" label={say('deleteAccount')} onClick={() => deleteAccount(saved)} />
  );
  return (
    <Screen title={say(saved ? 'editAccount' : 'addAccount')} back="/accounts" actions={actions}>
      <AccountForm saved={saved} onSaved={leave} />
    </Screen>
  );
}

function deleteAccount({ id, ...account }: AccountView): Promise<void> {
  return attempt(async () => {
    await call('accounts.delete', { id });
    navigate('/accounts');
    showToast({
      text: say('deleted', nameOfAccount(account)),
      undo: () => call('accounts.restore', { id }),
    });
  });
}
