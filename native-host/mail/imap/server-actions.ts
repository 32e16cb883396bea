import type { ServerAction } from '../../api/actions.ts';
import { RulieError } from '../../base/errors.ts';
import type { ImapConnection } from './connection.ts';
import { findPresent } from './copy-states.ts';

/** The copies to act on in one folder. */
export interface FolderCopies {
  folder: string;
  uidValidity: string;
  uids: number[];
  /** The account's mail that is copied to the archive but not yet removed. A retry leaves it be. */
  copied: Set<string>;
}

/** Gives true when the copies have left the folder. Doing it twice does no harm. */
export async function actInFolder(
  connection: ImapConnection,
  action: ServerAction,
  copies: FolderCopies,
): Promise<boolean> {
  const { folder, uidValidity, uids } = copies;
  const archive = action === 'archive' ? await findArchive(connection, folder) : undefined;
  if ((await connection.select(folder)).uidValidity !== uidValidity) {
    // The same numbers are other mail now. They are looked up again once the folder is reread.
    throw new RulieError('SERVER_BUSY', 'The folder was renumbered.');
  }
  const present = await findPresent(connection, uids);
  if (present.length === 0) {
    return true;
  }
  const byUid = { uid: true };
  if (action === 'read') {
    await connection.change((imap) => imap.messageFlagsAdd(present, ['\\Seen'], byUid));
    return false;
  }
  if (!archive) {
    // Under a label, Gmail's archiving takes the mail out of the inbox and leaves the label on.
    const asLabel = { ...byUid, useLabels: true };
    await connection.change((imap) => imap.messageFlagsRemove(present, ['\\Inbox'], asLabel));
    return false;
  }
  if (archive !== folder) {
    await move(connection, { ...copies, uids: present }, archive);
  }
  return archive !== folder;
}

/** Gives nothing for a Gmail label, out of which nothing is moved. */
async function findArchive(connection: ImapConnection, from: string): Promise<string | undefined> {
  if (connection.isGmail && from !== 'INBOX') {
    return undefined;
  }
  const wanted = connection.isGmail ? '\\All' : '\\Archive';
  const found = (await connection.listFolders()).find(({ role }) => role === wanted);
  if (found) {
    return found.path;
  }
  if (connection.isGmail) {
    // Deleting from the inbox could, by a setting that Rulie cannot see, bin the mail instead.
    throw new RulieError('ACTION_FAILED', 'Gmail does not show "All Mail" to Rulie.', {
      remedy: 'In Gmail, tick "Show in IMAP" for All Mail under Settings, Labels.',
    });
  }
  return connection.createFolder('Archive');
}

async function move(connection: ImapConnection, copies: FolderCopies, to: string): Promise<void> {
  const { folder, uidValidity, uids, copied } = copies;
  const byUid = { uid: true };
  if (connection.has('MOVE')) {
    await connection.change((imap) => imap.messageMove(uids, to, byUid));
    return;
  }
  const keyOf = (uid: number): string => `${uidValidity} ${uid} ${folder}`;
  const toCopy = uids.filter((uid) => !copied.has(keyOf(uid)));
  if (toCopy.length > 0) {
    await connection.change((imap) => imap.messageCopy(toCopy, to, byUid));
  }
  for (const uid of toCopy) {
    copied.add(keyOf(uid));
  }
  await connection.change((imap) => imap.messageFlagsAdd(uids, ['\\Deleted'], byUid));
  // Without UIDPLUS an expunge would take all mail marked as deleted, so the mark has to do.
  if (connection.has('UIDPLUS')) {
    await connection.change((imap) => imap.messageDelete(uids, byUid));
  }
  for (const uid of uids) {
    copied.delete(keyOf(uid));
  }
}
