import { BACKUP_FORMAT, type Backup, backupSchema, type RestoreReport } from '../../api/backup.ts';
import { problemOf, RulieError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { parseOrRefuse } from '../../base/validation.ts';
import { parseLenientJson } from '../../rules/files/lenient-json.ts';
import { warnOfUnknownDestinations } from './importing.ts';
import type { Services } from './services.ts';

const REMEDY = 'Give a file that "rulie backup" or Settings has written. Nothing was changed.';

export function writeBackup(core: Services): string {
  const { mail, rules, settings, mutes, correspondents, notifications } = core;
  const backup: Backup = {
    rulieBackup: BACKUP_FORMAT,
    accounts: mail.knownAccounts().map(({ id, oauth, addedAt: _, ...fields }) => ({
      id,
      ...fields,
      oauth: oauth && { service: oauth.service, clientId: oauth.clientId, tenant: oauth.tenant },
    })),
    rules: rules.list(),
    settings: settings.current,
    mutes: mutes.export(),
    senders: correspondents.corrections(),
    destinations: notifications.views
      .destinations()
      .map(({ name, type, share }) => ({ name, type, share })),
  };
  const indented = JSON.stringify(backup, null, 2);
  return `${indented.length <= LIMITS.rulesFileBytes ? indented : JSON.stringify(backup)}\n`;
}

/** Merges a backup into what is here: all of it, or nothing. */
export function restoreBackup(core: Services, text: string): RestoreReport {
  const backup = parseBackup(text);
  try {
    return core.atomically(() => merge(core, backup));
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

function merge(core: Services, backup: Backup): RestoreReport {
  const { mail, rules, notifications } = core;
  const accounts = backup.accounts.filter(({ oauth, ...fields }) =>
    mail.addAccountWithoutSecret({
      ...fields,
      addedAt: core.clock.now(),
      oauth: oauth && { ...oauth, signedInAt: 0 },
    }),
  );
  const destinations = notifications.restoreDestinations(backup.destinations);
  const { added, replaced } = rules.import(JSON.stringify({ rules: backup.rules }));
  notifications.queue.reschedule();
  for (const { address, kind } of backup.senders) {
    core.correspondents.correct(address, kind);
  }
  return {
    accounts: accounts.map(({ email }) => email),
    rules: added.length + replaced.length,
    mutes: core.mutes.import(backup.mutes),
    destinations,
    warnings: [
      ...core.settings.restore(backup.settings),
      ...[...added, ...replaced].flatMap((rule) => warnOfUnknownDestinations(core, rule)),
    ],
  };
}
