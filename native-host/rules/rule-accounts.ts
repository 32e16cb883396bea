import type { Rule } from './model.ts';

export interface KnownAccount {
  id: string;
  email: string;
  name?: string;
}

/** What the account is called wherever it is shown. */
export function nameOfAccount({ name, email }: Omit<KnownAccount, 'id'>): string {
  return name || email;
}

/** The name for one of a rule's `accounts`, or else its address, where that is known. */
export function nameOfEntry(
  rule: Limited,
  entry: string,
  known: KnownAccount[],
): string | undefined {
  return known.find(({ id }) => id === entry)?.name ?? addressOf(rule, entry);
}

type Limited = Pick<Rule, 'accounts' | 'accountAddresses'>;

/** The address for one of a rule's `accounts`, where that is known. */
export function addressOf({ accountAddresses = {} }: Limited, entry: string): string | undefined {
  if (entry.includes('@')) {
    return entry;
  }
  return Object.hasOwn(accountAddresses, entry) ? accountAddresses[entry] : undefined;
}

/** Points a rule at the accounts that now have its addresses. Gives the same rule if it does already. */
export function bindAccounts(rule: Rule, known: KnownAccount[]): Rule {
  const addresses = new Map<string, string | undefined>();
  for (const entry of rule.accounts ?? []) {
    const address = addressOf(rule, entry);
    const byId = known.filter(({ id }) => id === entry);
    const byAddress = known.filter(({ email }) => email.toLowerCase() === address?.toLowerCase());
    const byName = known.filter(({ name }) => name?.toLowerCase() === entry.toLowerCase());
    const found = [byId, byAddress, byName].find(({ length }) => length > 0) ?? [];
    for (const { id, email } of found.length > 0 ? found : [{ id: entry, email: address }]) {
      addresses.set(id, id === email ? undefined : email);
    }
  }
  const named = [...addresses].filter((pair): pair is [string, string] => pair[1] !== undefined);
  const { accountAddresses: _, ...rest } = rule;
  const bound: Rule = {
    ...rest,
    ...(rule.accounts && { accounts: [...addresses.keys()] }),
    ...(named.length > 0 && { accountAddresses: Object.fromEntries(named) }),
  };
  const textOf = (each: Limited): string => JSON.stringify([each.accounts, each.accountAddresses]);
  return textOf(bound) === textOf(rule) ? rule : bound;
}

export function shareAccounts(one: Limited, other: Limited): boolean {
  return (
    !one.accounts || !other.accounts || one.accounts.some((id) => other.accounts?.includes(id))
  );
}
