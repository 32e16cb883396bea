import { RulieError } from '../../base/errors.ts';
import { type MailHeaders, senderAddressOf } from '../../rules/mail.ts';
import type { BegunMove, MovingMail } from '../../store/action-store.ts';
import { stableId } from '../../system/stable-id.ts';
import { phrase } from '../../words/words.ts';
import type { ImapConnection } from './connection.ts';
import { findPresent } from './copy-states.ts';
import { fetchHeaders } from './fetch-mail.ts';
import { findLastUid } from './sync-cursor.ts';

export const BY_UID = { uid: true };

/** The mails that have left their folder, each with its new UID where that is known. */
export type Moved = Map<MovingMail, number | undefined>;

/** What a mail is known by in another folder. Without a Message-ID, its arrival tells look-alikes apart. */
export function keyOf({
  headers,
  arrivedAt,
}: {
  headers: MailHeaders;
  arrivedAt?: number;
}): string {
  const { messageId, subject } = headers;
  const sender = senderAddressOf({ from: headers.from });
  return stableId(messageId, subject, sender, messageId ? 0 : (arrivedAt ?? 0));
}

/** Gives each wanted mail the UID of a different one of these mails of the open folder, where it has its key. */
export async function matchByKey<Wanted extends { key?: string }>(
  connection: ImapConnection,
  wanted: Wanted[],
  uids: number[],
): Promise<Map<Wanted, number>> {
  const fetched =
    uids.length > 0 ? await fetchHeaders(connection, uids, { withStructure: false }) : [];
  if (connection.refusal && fetched.length < uids.length) {
    throw connection.folderFault();
  }
  const free = fetched
    .filter(({ isDeleted }) => !isDeleted)
    .map((mail) => ({ uid: mail.uid, key: keyOf(mail) }));
  const matches = new Map<Wanted, number>();
  for (const mail of wanted) {
    const index = free.findLastIndex(({ key }) => key === mail.key);
    for (const { uid } of index < 0 ? [] : free.splice(index, 1)) {
      matches.set(mail, uid);
    }
  }
  return matches;
}

export async function selectUnchanged(
  connection: ImapConnection,
  folder: string,
  uidValidity: string,
): Promise<void> {
  if ((await connection.select(folder)).uidValidity !== uidValidity) {
    // The same numbers are other mail now. They are looked up again once the folder is reread.
    throw new RulieError('SERVER_BUSY', phrase('error_renumbered'));
  }
}

/** Notes where the destination ends, so that whatever this move adds to it can be found. Changes nothing. */
export async function prepareMove(
  connection: ImapConnection,
  plan: Omit<BegunMove, 'toValidity' | 'toAfter'>,
): Promise<BegunMove> {
  const opened = await connection.examine(plan.to);
  return {
    ...plan,
    toValidity: opened.uidValidity,
    toAfter: await findLastUid(connection, opened),
  };
}

/** Call it only once the move is stored, since its answer may never come. */
export async function startMove(connection: ImapConnection, move: BegunMove): Promise<Moved> {
  const uids = move.mails.map(({ uid }) => uid);
  await selectUnchanged(connection, move.from, move.fromValidity);
  const command = connection.has('MOVE') ? 'messageMove' : 'messageCopy';
  const { uidMap } = await connection.change((imap) => imap[command](uids, move.to, BY_UID));
  await removeOriginals(connection, uids);
  const arrived = uidMap?.size ? undefined : await findArrived(connection, move);
  return new Map(move.mails.map((mail) => [mail, uidMap?.get(mail.uid) ?? arrived?.get(mail)]));
}

/** Finds out what the server did of a move that was cut short, and completes that much. It copies nothing. */
export async function settleMove(connection: ImapConnection, move: BegunMove): Promise<Moved> {
  const arrived = await findArrived(connection, move);
  if ((await connection.select(move.from)).uidValidity !== move.fromValidity) {
    return arrived;
  }
  await removeOriginals(
    connection,
    [...arrived.keys()].map(({ uid }) => uid),
  );
  const present = await findPresent(
    connection,
    move.mails.map(({ uid }) => uid),
  );
  const left = move.mails.filter(({ uid }) => !present.includes(uid));
  return new Map(left.map((mail) => [mail, arrived.get(mail)]));
}

async function findArrived(
  connection: ImapConnection,
  move: BegunMove,
): Promise<Map<MovingMail, number>> {
  const { uidValidity, count } = await connection.examine(move.to);
  const after = uidValidity === move.toValidity ? move.toAfter : 0;
  // SEARCH can miss mail, and a copy that is overlooked would be made twice.
  const rows = count > 0 ? await connection.fetchAll(`${after + 1}:*`, ['FLAGS']) : [];
  const uids = rows.map(({ uid }) => uid).filter((uid) => uid > after);
  return matchByKey(connection, move.mails, uids);
}

/** For copied mail of the selected folder, on a server without MOVE. */
async function removeOriginals(connection: ImapConnection, uids: number[]): Promise<void> {
  if (connection.has('MOVE') || uids.length === 0) {
    return;
  }
  await connection.change((imap) => imap.messageFlagsAdd(uids, ['\\Deleted'], BY_UID));
  // Without UIDPLUS an expunge would take all mail marked as deleted, so the mark has to do.
  if (connection.has('UIDPLUS')) {
    await connection.change((imap) => imap.messageDelete(uids, BY_UID));
  }
}
