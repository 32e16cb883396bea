import type { AccountChanges, AccountFields } from '../../api/account.ts';
import { providerOf } from '../../api/providers.ts';
import { READER } from '../../api/webmail.ts';
import { RulieError } from '../../base/errors.ts';
import { NO_HOURS } from '../../rules/time/account-hours.ts';
import { phrase } from '../../words/words.ts';

const TLS_PORT = 993;
const PLAIN_PORT = 143;

/** Fills in what a person may leave out. */
export function completeFields({
  password: _,
  email,
  host,
  ...given
}: AccountChanges): AccountFields {
  if (!email || !host) {
    throw new RulieError('BAD_REQUEST', phrase('error_accountIncomplete'));
  }
  const security = given.security ?? (given.port === PLAIN_PORT ? 'starttls' : 'tls');
  const port = given.port ?? (security === 'tls' ? TLS_PORT : PLAIN_PORT);
  const defaults = {
    email,
    host,
    port,
    security,
    user: email,
    folders: ['INBOX'],
    webmail: providerOf({ email, host, port })?.webmail ?? READER,
    fingerprint: null,
    primaryOnly: false,
    enabled: true,
  };
  return tidyFields({ ...defaults, ...withoutUndefined(given) });
}

/**
 * A confirmed certificate belongs to one server, and does not follow the account to another. A user name
 * that was the address follows the address, or the old mailbox would be watched under the new name.
 */
export function applyChanges<Fields extends AccountFields>(
  fields: Fields,
  { password: _, ...changes }: AccountChanges,
): Fields {
  const keepsHost = (changes.host ?? fields.host) === fields.host;
  const fingerprint = keepsHost ? fields.fingerprint : null;
  // Naming folders ends "all folders", unless that is asked for along with them.
  const allFolders = changes.allFolders ?? (changes.folders ? undefined : fields.allFolders);
  const folders = (!allFolders && changes.folders) || fields.folders;
  const followsAddress = fields.user.toLowerCase() === fields.email.toLowerCase();
  const user = (followsAddress && changes.email) || fields.user;
  return tidyFields({
    ...fields,
    fingerprint,
    user,
    ...withoutUndefined(changes),
    allFolders,
    folders,
  });
}

/** Differs exactly when the user has chosen other folders. */
export function choiceOf({ allFolders, folders }: AccountFields): string {
  return JSON.stringify(allFolders || folders);
}

export function isSameMailbox(a: AccountFields, b: AccountFields): boolean {
  return a.host === b.host && a.port === b.port && a.user.toLowerCase() === b.user.toLowerCase();
}

/** Whether a stored password may be sent under the new fields without the user typing it again. */
export function isSameRecipient(a: AccountFields, b: AccountFields): boolean {
  return isSameMailbox(a, b) && a.security === b.security && a.fingerprint === b.fingerprint;
}

/** Drops what is switched off. INBOX has no case, and goes first because the first folder is watched most closely. */
function tidyFields<Fields extends AccountFields>(fields: Fields): Fields {
  const names = fields.folders.map((path) => (path.toUpperCase() === 'INBOX' ? 'INBOX' : path));
  const inbox = names.filter((path) => path === 'INBOX');
  const { allFolders, name, hours = NO_HOURS, ...rest } = fields;
  return {
    ...rest,
    ...(name && { name }),
    ...(hours !== NO_HOURS && { hours }),
    ...(allFolders && { allFolders }),
    folders: [...new Set([...inbox, ...names])],
  } as Fields;
}

function withoutUndefined<Values extends object>(values: Values): Values {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Values;
}
