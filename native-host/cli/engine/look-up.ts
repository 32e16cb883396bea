import type { AccountView } from '../../api/account.ts';
import type { DestinationView } from '../../api/destination.ts';
import type { Mute } from '../../api/mutes.ts';
import { type Call, listAll } from '../../api/paging.ts';
import type { Reminder } from '../../api/reminder.ts';
import { RulieError } from '../../base/errors.ts';
import type { Rule } from '../../rules/model.ts';

/** Finds an account by its id, address or name. */
export async function findAccount(call: Call, wanted: string): Promise<AccountView> {
  return findOne(await listAll(call, 'accounts.list', {}), wanted, 'account');
}

/** Finds rules by id or name. */
export async function findRules(call: Call, wanted: string[]): Promise<Rule[]> {
  const rules = await listAll(call, 'rules.list', {});
  return [...new Set(wanted.map((each) => findOne(rules, each, 'rule')))];
}

/** Finds mutes by id, address or subject. */
export async function findMutes(call: Call, wanted: string[]): Promise<Mute[]> {
  const mutes = await listAll(call, 'mutes.list', {});
  return [...new Set(wanted.map((each) => findOne(mutes, each, 'mute')))];
}

/** Finds reminders by id or subject. */
export async function findReminders(call: Call, wanted: string[]): Promise<Reminder[]> {
  const all = await listAll(call, 'reminders.list', {});
  const named = all.map((each) => ({ ...each, name: each.subject }));
  return [...new Set(wanted.map((each) => findOne(named, each, 'reminder')))];
}

/** Finds a destination by its id or name. */
export async function findDestination(call: Call, wanted: string): Promise<DestinationView> {
  return findOne(await listAll(call, 'destinations.list', {}), wanted.trim(), 'destination');
}

type Named = { id: string; name?: string; email?: string };

function findOne<Item extends Named>(items: Item[], wanted: string, noun: string): Item {
  const loosely = (text: string): string => text.normalize().toLowerCase();
  const [found, ...others] =
    [
      items.filter(({ id }) => id === wanted.toLowerCase()),
      ...(['email', 'name'] as const).flatMap((key) => [
        items.filter((item) => item[key] === wanted),
        items.filter((item) => item[key] && loosely(item[key]) === loosely(wanted)),
      ]),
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
