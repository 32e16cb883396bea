import type { ImapConnection } from './connection.ts';

export const LABEL_PREFIX = 'Labels/';

/** Proton's Bridge lists labels as Labels/NAME, beside Folders/NAME and All Mail. */
export async function isProtonLabel(connection: ImapConnection, folder: string): Promise<boolean> {
  if (!folder.startsWith(LABEL_PREFIX)) {
    return false;
  }
  const isOfBridge = ({ path }: { path: string }): boolean =>
    /^(All Mail$|Folders(\/|$))/.test(path);
  return /proton/i.test(connection.serverName) || (await connection.listFolders()).some(isOfBridge);
}
