import type { Move } from '../../store/action-store.ts';
import type { ImapConnection, OpenFolder } from './connection.ts';
import { findPresent } from './copy-states.ts';
import { matchByKey } from './move.ts';

/** Mail that was moved a moment ago is among the last of its new folder. */
const NEWEST_READ = 500;

/** Keeps a search within the length that servers accept. */
const IDS_PER_SEARCH = 50;

export interface MovedMail extends Move {
  /** Empty where the mail has none, or its headers were cleared. */
  messageId: string;
}

/** Finds moved mails in the open folder: by the UID that each got there, and otherwise by its key. */
export async function findMoved(
  connection: ImapConnection,
  mails: MovedMail[],
  { uidValidity, count }: OpenFolder,
): Promise<Map<MovedMail, number>> {
  const found = new Map<MovedMail, number>();
  if (count === 0) {
    return found;
  }
  const numbered = mails.filter((mail) => mail.uid && mail.uidValidity === uidValidity);
  const uids = numbered.map(({ uid = 0 }) => uid);
  for (const uid of uids.length > 0 ? await findPresent(connection, uids) : []) {
    found.set(numbered[uids.indexOf(uid)] as MovedMail, uid);
  }

  const others = mails.filter((mail) => !numbered.includes(mail));
  const ids = others.map(({ messageId }) => messageId).filter((id) => /^[!-~]+$/.test(id));
  const candidates =
    ids.length < others.length
      ? await connection.search({ seq: `${Math.max(1, count - NEWEST_READ)}:*` })
      : [];
  while (ids.length > 0) {
    const or = ids.splice(0, IDS_PER_SEARCH).map((id) => ({ header: { 'message-id': id } }));
    candidates.push(...(await connection.search({ or })));
  }
  const free = [...new Set(candidates)].filter((uid) => !uids.includes(uid));
  return new Map([...found, ...(await matchByKey(connection, others, free))]);
}
