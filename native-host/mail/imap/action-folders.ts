import { RulieError } from '../../base/errors.ts';
import { phrase } from '../../words/words.ts';
import type { ImapConnection } from './connection.ts';
import type { Folder } from './folder-roles.ts';
import { isProtonLabel } from './proton.ts';

/** Such as Archives/2026, which Thunderbird makes. */
const YEAR_FOLDER = /^(.+)([./\\])(?:19|20)\d\d$/;
const ARCHIVE_NAME = /^(INBOX.)?archiv(es?)?$/i;

/** A label shows mail that lies elsewhere. Moving mail out of one would only take the label off. */
export async function isLabel(connection: ImapConnection, folder: string): Promise<boolean> {
  return connection.isGmail ? folder !== 'INBOX' : isProtonLabel(connection, folder);
}

/** The folder into which an action moves mail. It is made if need be. */
export async function findDestination(
  connection: ImapConnection,
  action: 'archive' | 'delete',
): Promise<string> {
  const { isGmail } = connection;
  const archive = isGmail
    ? { role: '\\All', name: 'All Mail' }
    : { role: '\\Archive', name: 'Archive' };
  const { role, name } = action === 'delete' ? { role: '\\Trash', name: 'Trash' } : archive;
  const folders = await connection.listFolders();
  const found = folders.find((each) => each.role === role);
  const ofYear = role === '\\Archive' && yearFolderIn(folders, found, connection.clock.now());
  if (ofYear) {
    return folders.some(({ path }) => path === ofYear) ? ofYear : connection.createFolder(ofYear);
  }
  if (found) {
    return found.path;
  }
  if (isGmail) {
    // Deleting from the inbox could, by a setting that Rulie cannot see, bin or erase the mail instead.
    throw new RulieError('ACTION_FAILED', phrase('error_gmailHides', name), {
      remedy: phrase('remedy_gmailHides', name),
    });
  }
  return connection.createFolder(connection.personalPrefix + name);
}

/** This year's folder, where the archive holds one for each year. The archive itself may not be one that opens. */
function yearFolderIn(
  folders: Folder[],
  archive: Folder | undefined,
  now: number,
): string | undefined {
  for (const { path } of folders) {
    const [, parent = '', delimiter] = YEAR_FOLDER.exec(path) ?? [];
    if (archive ? parent === archive.path : ARCHIVE_NAME.test(parent)) {
      return `${parent}${delimiter}${new Date(now).getFullYear()}`;
    }
  }
  return undefined;
}
