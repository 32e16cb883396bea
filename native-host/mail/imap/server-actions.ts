import type { ServerAction } from '../../api/actions.ts';
import { RulieError } from '../../base/errors.ts';
import type { Destination } from '../../store/action-store.ts';
import type { ImapConnection } from './connection.ts';
import { findPresent } from './copy-states.ts';

/** The copies to act on in one folder. */
export interface FolderCopies {
  folder: string;
  uidValidity: string;
  uids: number[];
  /** The account's mail that is copied to its destination but not yet removed. A retry does not copy it again. */
  copied: Set<string>;
}

export interface Outcome {
  haveLeft: boolean;
  /** By the UID that each copy had. */
  destinations: Map<number, Destination>;
}

interface CopyAnswer {
  uidValidity?: bigint;
  uidMap?: Map<number, number>;
}

const BY_UID = { uid: true };
const AS_LABEL = { uid: true, useLabels: true };

/** Carries out the action on one folder's copies. Doing that twice does no harm. */
export async function actInFolder(
  connection: ImapConnection,
  action: Exclude<ServerAction, 'restore'>,
  copies: FolderCopies,
): Promise<Outcome> {
  const { folder, uidValidity, uids } = copies;
  const isMove = action === 'archive' || action === 'delete';
  const to = isMove ? await findDestination(connection, action, folder) : undefined;
  if ((await connection.select(folder)).uidValidity !== uidValidity) {
    // The same numbers are other mail now. They are looked up again once the folder is reread.
    throw new RulieError('SERVER_BUSY', 'The folder was renumbered.');
  }
  const present = await findPresent(connection, uids);
  const destinations = new Map<number, Destination>();
  if (present.length === 0 || to === folder) {
    return { haveLeft: present.length === 0, destinations };
  }
  if (to) {
    return {
      haveLeft: true,
      destinations: await move(connection, { ...copies, uids: present }, to),
    };
  }
  if (isMove) {
    // Under a label, Gmail's archiving takes the mail out of the inbox and leaves the label on.
    for (const { uid, labels } of await connection.fetch(present, ['X-GM-LABELS'])) {
      if (labels?.has('\\Inbox')) {
        destinations.set(uid, { uidValidity, uid });
      }
    }
    await connection.change((imap) => imap.messageFlagsRemove(present, ['\\Inbox'], AS_LABEL));
  } else {
    const method = action === 'read' ? 'messageFlagsAdd' : 'messageFlagsRemove';
    await connection.change((imap) => imap[method](present, ['\\Seen'], BY_UID));
  }
  return { haveLeft: false, destinations };
}

/** Gives nothing for archiving in a Gmail label, out of which nothing is moved. */
async function findDestination(
  connection: ImapConnection,
  action: 'archive' | 'delete',
  from: string,
): Promise<string | undefined> {
  const { isGmail } = connection;
  if (isGmail && action === 'archive' && from !== 'INBOX') {
    return undefined;
  }
  const archive = isGmail
    ? { role: '\\All', name: 'All Mail' }
    : { role: '\\Archive', name: 'Archive' };
  const { role, name } = action === 'delete' ? { role: '\\Trash', name: 'Trash' } : archive;
  const found = (await connection.listFolders()).find((each) => each.role === role);
  if (found) {
    return found.path;
  }
  if (isGmail) {
    // Deleting from the inbox could, by a setting that Rulie cannot see, bin or erase the mail instead.
    throw new RulieError('ACTION_FAILED', `Gmail does not show "${name}" to Rulie.`, {
      remedy: `In Gmail, tick "Show in IMAP" for ${name} under Settings, Labels.`,
    });
  }
  return connection.createFolder(name);
}

/** Moves mail out of the selected folder. */
export async function move(
  connection: ImapConnection,
  copies: FolderCopies,
  to: string,
): Promise<Map<number, Destination>> {
  const { folder, uidValidity, uids, copied } = copies;
  const destinationsBy = (answer: CopyAnswer): Map<number, Destination> =>
    new Map(
      uids.map((uid) => [
        uid,
        { to, uid: answer.uidMap?.get(uid), uidValidity: answer.uidValidity?.toString() },
      ]),
    );
  if (connection.has('MOVE')) {
    return destinationsBy(await connection.change((imap) => imap.messageMove(uids, to, BY_UID)));
  }
  const keyOf = (uid: number): string => `${uidValidity} ${uid} ${folder}`;
  const toCopy = uids.filter((uid) => !copied.has(keyOf(uid)));
  const answer =
    toCopy.length > 0
      ? await connection.change((imap) => imap.messageCopy(toCopy, to, BY_UID))
      : {};
  for (const uid of toCopy) {
    copied.add(keyOf(uid));
  }
  await connection.change((imap) => imap.messageFlagsAdd(uids, ['\\Deleted'], BY_UID));
  // Without UIDPLUS an expunge would take all mail marked as deleted, so the mark has to do.
  if (connection.has('UIDPLUS')) {
    await connection.change((imap) => imap.messageDelete(uids, BY_UID));
  }
  for (const uid of uids) {
    copied.delete(keyOf(uid));
  }
  return destinationsBy(answer);
}
