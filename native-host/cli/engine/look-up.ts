import type { AccountView } from '../../api/account.ts';
import type { DestinationView } from '../../api/destination.ts';
import type { Mute } from '../../api/mutes.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { RulieError } from '../../base/errors.ts';
import type { Rule } from '../../rules/model.ts';

/** Finds an account by its id or address. */
export async function findAccount(call: Call, wanted: string): Promise<AccountView> {
  const accounts = await listAll(call, 'accounts.list', {});
  return findOne(accounts, wanted, 'account', ({ email }) => email);
}

/** Finds rules by id or name. */
export async function findRules(call: Call, wanted: string[]): Promise<Rule[]> {
  const rules = await listAll(call, 'rules.list', {});
  return [...new Set(wanted.map((each) => findOne(rules, each, 'rule', ({ name }) => name)))];
}

/** Finds mutes by id, address or subject. */
export async function findMutes(call: Call, wanted: string[]): Promise<Mute[]> {
  const mutes = await listAll(call, 'mutes.list', {});
  return [...new Set(wanted.map((each) => findOne(mutes, each, 'mute', ({ name }) => name)))];
}

/** Finds a destination by its id or name. */
export async function findDestination(call: Call, wanted: string): Promise<DestinationView> {
  const destinations = await listAll(call, 'destinations.list', {});
  return findOne(destinations, wanted.trim(), 'destination', ({ name }) => name);
}

function findOne<Item extends { id: string }>(
  items: Item[],
  wanted: string,
  noun: string,
  nameOf: (item: Item) => string,
): Item {
  const loosely = (text: string): string => text.normalize().toLowerCase();
  const [found, ...others] =
    [
      items.filter(({ id }) => id === wanted.toLowerCase()),
      items.filter((item) => nameOf(item) === wanted),
      items.filter((item) => loosely(nameOf(item)) === loosely(wanted)),
    ].find((matches) => matches.length > 0) ?? [];
  if (!found) {
    const remedy = `"rulie ${noun}s list" shows what there is.`;
    throw new RulieError('NOT_FOUND', `There is no ${noun} "${wanted}".`, { remedy });
  }
  if (others.length > 0) {
    const remedy = `Name it by its id: ${[found, ...others].map(({ id }) => id).join(', ')}.`;
    throw new RulieError('BAD_REQUEST', `More than one ${noun} is called "${wanted}".`, { remedy });
  }
  return found;
}
