import { BACKUP_FORMAT, type Backup, backupSchema, type RestoreReport } from '../api/backup.ts';
import { problemOf, RulieError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { formatProxy, NO_PROXY, parseProxy } from '../base/proxy-address.ts';
import { parseOrRefuse } from '../base/validation.ts';
import { parseLenientJson } from '../rules/files/lenient-json.ts';
import { formatQuietHours, parseQuietHours } from '../rules/time/quiet-hours.ts';
import type { CoreController } from './core-controller.ts';
import { warnOfUnknownDestinations } from './insight/unknown-destinations.ts';

const REMEDY = 'Give a file that "rulie backup" or Settings has written. Nothing was changed.';

export function writeBackup({ mail, rules, settings, store }: CoreController): string {
  const backup: Backup = {
    rulieBackup: BACKUP_FORMAT,
    accounts: mail.knownAccounts().map(({ id, oauth, addedAt: _, ...fields }) => ({
      id,
      ...fields,
      oauth: oauth && { service: oauth.service, clientId: oauth.clientId, tenant: oauth.tenant },
    })),
    rules: rules.list(),
    settings,
    mutes: store.mutes.list().map((mute) => ({ ...mute, keys: store.mutes.keysOf(mute.id) })),
    senders: store.senderKinds.list(),
    destinations: store.destinations.list().map(({ name, type, share }) => ({ name, type, share })),
  };
  const indented = JSON.stringify(backup, null, 2);
  return `${indented.length <= LIMITS.rulesFileBytes ? indented : JSON.stringify(backup)}\n`;
}

/** Merges a backup into what is here: all of it, or nothing. */
export function restoreBackup(core: CoreController, text: string): RestoreReport {
  const backup = parseBackup(text);
  try {
    return core.store.database.transaction(() => merge(core, backup));
  } finally {
    // The engines hold copies, which must follow the database whether it has changed or not.
    core.reload();
    core.reviewAccounts();
  }
}

function parseBackup(text: string): Backup {
  const content = parseLenientJson(text, REMEDY);
  const format = (content as Partial<Backup> | null | undefined)?.rulieBackup;
  if (typeof format !== 'number') {
    throw new RulieError('BAD_FILE', 'The file is not a backup of Rulie.', {
      remedy: `${REMEDY} A rules file is imported under Rules.`,
    });
  }
  if (format > BACKUP_FORMAT) {
    throw new RulieError('BAD_FILE', 'The backup is from a newer Rulie.', {
      remedy: 'Update Rulie, and restore it then.',
    });
  }
  try {
    return parseOrRefuse(backupSchema, content, { code: 'BAD_FILE', subject: 'The backup' });
  } catch (error) {
    throw RulieError.from({ ...problemOf(error), remedy: REMEDY });
  }
}

function merge(core: CoreController, backup: Backup): RestoreReport {
  const { mail, rules, store, notifications } = core;
  const accounts = backup.accounts.filter(({ oauth, ...fields }) =>
    mail.addAccountWithoutSecret({
      ...fields,
      addedAt: Date.now(),
      oauth: oauth && { ...oauth, signedInAt: 0 },
    }),
  );
  const destinations = mergeDestinations(core, backup.destinations);
  const { added, replaced } = rules.import(JSON.stringify({ rules: backup.rules }));
  notifications.reschedule(replaced.map(({ id }) => id));
  const mutes = backup.mutes.filter(
    ({ id, kind, keys }) =>
      !store.mutes.find(id) && !store.mutes.withAnyKey(keys).some((mute) => mute.kind === kind),
  );
  for (const { keys, ...mute } of mutes.toReversed()) {
    store.mutes.add(mute);
    store.mutes.addKeys(mute.id, keys);
  }
  notifications.mutes.applyToStored();
  for (const { address, kind } of backup.senders) {
    store.senderKinds.set(address, kind);
  }
  return {
    accounts: accounts.map(({ email }) => email),
    rules: added.length + replaced.length,
    mutes: mutes.length,
    destinations,
    warnings: [
      ...mergeSettings(core, backup.settings),
      ...warnOfUnknownDestinations([...added, ...replaced], store),
    ],
  };
}

/** One that is here already stays as it is. Gives the names of those added. */
function mergeDestinations({ store }: CoreController, listed: Backup['destinations']): string[] {
  const added: string[] = [];
  for (const destination of listed) {
    if (!store.destinations.findByName(destination.name)) {
      store.destinations.save({ ...destination, id: crypto.randomUUID(), sealedSecret: '' });
      added.push(destination.name);
    }
  }
  return added;
}

/** A proxy that is set here stays, since it belongs to this computer's network. Gives warnings. */
function mergeSettings(
  { store, settings }: CoreController,
  { proxy: address, quietHours, ...others }: Backup['settings'],
): string[] {
  store.settings.change({
    ...others,
    ...(quietHours !== undefined && { quietHours: formatQuietHours(parseQuietHours(quietHours)) }),
  });
  const proxy = parseProxy(address ?? NO_PROXY);
  if (!proxy || settings.proxy !== NO_PROXY) {
    return [];
  }
  const bare = formatProxy({ ...proxy, credentials: undefined });
  store.settings.set('proxy', { address: bare });
  return proxy.credentials
    ? [`The proxy ${bare} awaits its user name and password. Enter them in Settings.`]
    : [];
}
