import type { ServerAction } from '../../api/actions.ts';
import { RulieError } from '../../base/errors.ts';
import type { ImapConnection } from './connection.ts';
import { findPresent } from './copy-states.ts';

/** The copies to act on in one folder. */
export interface FolderCopies {
  folder: string;
  uidValidity: string;
  uids: number[];
}

/** Gives true when the copies have left the folder. Doing it twice does no harm. */
export async function actInFolder(
  connection: ImapConnection,
  action: ServerAction,
  { folder, uidValidity, uids }: FolderCopies,
): Promise<boolean> {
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
    await move(connection, present, archive);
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

async function move(connection: ImapConnection, uids: number[], to: string): Promise<void> {
  const byUid = { uid: true };
  if (connection.has('MOVE')) {
    await connection.change((imap) => imap.messageMove(uids, to, byUid));
    return;
  }
  await connection.change((imap) => imap.messageCopy(uids, to, byUid));
  // Without UIDPLUS an expunge would take all mail marked as deleted, so the mark has to do.
  await connection.change((imap) =>
    connection.has('UIDPLUS')
      ? imap.messageDelete(uids, byUid)
      : imap.messageFlagsAdd(uids, ['\\Deleted'], byUid),
  );
}
