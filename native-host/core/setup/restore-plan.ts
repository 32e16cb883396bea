import type { Backup, RestoreItem } from '../../api/backup.ts';
import { isSameName } from '../../api/destination-kinds.ts';
import type { Part } from '../../api/revisions.ts';
import type { Settings } from '../../api/settings.ts';
import { canonicalJson } from '../../base/canonical-json.ts';
import { formatProxy, NO_PROXY, parseProxy } from '../../base/proxy-address.ts';
import { applyChanges, isSameMailbox } from '../../mail/accounts/account-fields.ts';
import { nameOfAccount } from '../../rules/rule-accounts.ts';
import { formatQuietHours, parseQuietHours } from '../../rules/time/quiet-hours.ts';
import type { Change, PartValues } from '../../store/revision-store.ts';
import type { Setup, SetupParts } from './setup.ts';

export type Step<P extends Part = Part> = Change<P> & Pick<RestoreItem, 'effect'>;

type Sources = Omit<SetupParts, 'store'> & { setup: Setup };
type SavedAccount = PartValues['account'];

/** What restoring would do to each thing, with the rules in the backup's order. Nothing is saved. */
export function planRestore(sources: Sources, backup: Backup): Step[] {
  const { setup, mutes, preferences } = sources;
  const accounts = planAccounts(setup, backup.accounts);
  const known = accounts.flatMap(({ before, after }) => before ?? after ?? []);
  const senders = setup.read('sender');
  return [
    ...accounts,
    ...planRules(sources, backup.rules, known),
    ...planDestinations(setup, backup.destinations),
    ...planSettings(sources, backup.settings),
    ...backup.mutes.toReversed().map((after) => {
      const before = mutes.covers(after) ? after : undefined;
      return stepOf({ part: 'mute', key: after.id, name: after.name, before, after });
    }),
    ...backup.preferences.toReversed().map((after) => {
      const before = preferences.covers(after) ? after : undefined;
      return stepOf({ part: 'preference', key: after.id, name: after.name, before, after });
    }),
    ...backup.senders.map(({ address: key, kind: after }) =>
      stepOf({ part: 'sender', key, name: key, before: senders.get(key), after }),
    ),
  ];
}

function stepOf<P extends Part>(change: Change<P>): Step<P> {
  const { before, after } = change;
  if (before === undefined || after === undefined) {
    return { ...change, effect: before === undefined ? 'added' : 'onlyHere' };
  }
  const isSame = canonicalJson(before) === canonicalJson(after);
  return { ...change, effect: isSame ? 'unchanged' : 'replaced' };
}

function planAccounts(setup: Setup, listed: SavedAccount[]): Step<'account'>[] {
  const here = setup.read('account');
  const restored = new Map<string, SavedAccount>();
  for (const account of listed) {
    const known = [...restored.values(), ...here.values()];
    const same = known.find((each) => isSameMailbox(each, account));
    const id = known.some((each) => each.id === account.id) ? crypto.randomUUID() : account.id;
    const after = same ? withChoices(same, account) : applyChanges({ ...account, id }, {});
    restored.set(after.id, after);
  }
  return [...new Map([...here, ...restored])].map(([key, account]) => {
    const [before, after] = [here.get(key), restored.get(key)];
    return stepOf({ part: 'account', key, name: nameOfAccount(account), before, after });
  });
}

/** The server and the sign-in stay as they are here, and no folder is given up. */
function withChoices(account: SavedAccount, from: SavedAccount): SavedAccount {
  const { name, hours, webmail, primaryOnly } = from;
  const folders = [...account.folders, ...from.folders];
  const allFolders = account.allFolders || from.allFolders;
  return applyChanges(account, { name, hours, webmail, primaryOnly, folders, allFolders });
}

function planRules({ rules }: Sources, listed: unknown[], known: SavedAccount[]): Step<'rule'>[] {
  const merged = rules.review(JSON.stringify({ rules: listed }), known);
  const restored = new Map(merged.map(({ rule }) => [rule.id, rule]));
  return [...new Set([...restored.keys(), ...rules.list().map(({ id }) => id)])].map((key) => {
    const [before, after] = [rules.find(key), restored.get(key)];
    return stepOf({ part: 'rule', key, name: (before ?? after)?.name ?? '', before, after });
  });
}

/** One that is here stays as it is, since its URL was given for what it shares now. */
function planDestinations(setup: Setup, listed: Backup['destinations']): Step<'destination'>[] {
  const here = [...setup.read('destination').values()];
  const all = [...here, ...listed];
  return all
    .filter((each) => all.find(({ name }) => isSameName(name, each.name)) === each)
    .map((each) => {
      const before = here.includes(each) ? each : undefined;
      const after = listed.some(({ name }) => isSameName(name, each.name)) ? each : undefined;
      return stepOf({ part: 'destination', key: each.name, name: each.name, before, after });
    });
}

/** Unless the user says so, a restore shows no more of a mail than was chosen here, and keeps this network's proxy. */
function planSettings({ settings }: Sources, listed: Partial<Settings>): Step<'setting'>[] {
  const { current } = settings;
  const isGuarded: Partial<Record<keyof Settings, boolean>> = {
    hideSubjects: current.hideSubjects,
    showGist: !current.showGist && settings.isChosen('showGist'),
  };
  const { proxy, quietHours, ...others } = listed;
  const address = current.proxy === NO_PROXY ? parseProxy(proxy ?? NO_PROXY) : undefined;
  const restored: Partial<Settings> = {
    ...others,
    ...(quietHours !== undefined && { quietHours: formatQuietHours(parseQuietHours(quietHours)) }),
    ...(address && { proxy: formatProxy({ ...address, credentials: undefined }) }),
  };
  return (Object.keys(restored) as (keyof Settings)[]).map((key) => {
    const [before, after] = [current[key], restored[key]];
    const step = stepOf({ part: 'setting', key, name: key, before, after });
    return step.effect === 'replaced' && isGuarded[key] ? { ...step, effect: 'kept' } : step;
  });
}
