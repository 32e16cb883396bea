import type { JSX } from 'preact';
import { addressOf, nameOfAccount } from '../../../native-host/rules/rule-accounts.ts';
import { say } from '../../words.ts';
import { Checkbox, toggled } from '../controls/switch.tsx';
import { accounts } from '../state/data.ts';
import type { SectionProps } from './rule-draft.ts';

/** The choice of a rule's accounts. It is not shown when there is nothing to choose. */
export function AccountsSection({ draft, change }: SectionProps): JSX.Element | null {
  const known = accounts.value.value ?? [];
  const chosen = draft.accounts;
  if (known.length < 2 && !chosen) {
    return null;
  }
  const absent = (chosen ?? [])
    .filter((entry) => known.every(({ id }) => id !== entry))
    .map((id) => ({ id, email: say('absentAccount', addressOf(draft, id) ?? say('anAccount')) }));
  return (
    <fieldset class="section">
      <legend>{say('whichAccounts')}</legend>
      <Checkbox
        label={say('allAccounts')}
        isOn={!chosen}
        onChange={(isAll) => change({ accounts: isAll ? undefined : known.map(({ id }) => id) })}
      />
      {chosen &&
        [...known, ...absent].map(({ id, ...account }) => (
          <Checkbox
            key={id}
            label={nameOfAccount(account)}
            isOn={chosen.includes(id)}
            onChange={(isOn) => change({ accounts: toggled(chosen, id, isOn) })}
          />
        ))}
    </fieldset>
  );
}
