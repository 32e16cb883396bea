import { RulieError } from '../../base/errors.ts';
import type { MailHeaders } from '../../rules/model.ts';
import type { Move } from '../../store/action-store.ts';
import type { ImapConnection } from './connection.ts';
import { findPresent } from './copy-states.ts';
import { fetchHeaders } from './fetch-mail.ts';
import { move } from './server-actions.ts';

/** Mail that was moved a moment ago is among the last of its new folder. */
const NEWEST_READ = 500;

export interface MovedMail extends Move {
  /** Absent once stored mail has been cleared. */
  headers?: MailHeaders;
}

/** Brings back mails that all went from one folder to one other. Gives those that it could not find. */
export async function restoreMoved(
  connection: ImapConnection,
  mails: MovedMail[],
  copied: Set<string>,
): Promise<MovedMail[]> {
  const { folder, to } = mails[0] as MovedMail;
  const isAllMail =
    connection.isGmail &&
    (await connection.listFolders()).some(({ path, role }) => path === to && role === '\\All');
  const { uidValidity, count } = await connection.select(to ?? folder);
  const found =
    count > 0
      ? await locate(connection, mails, { uidValidity, count })
      : new Map<MovedMail, number>();
  const uids = [...found.values()];
  if (uids.length === 0) {
    return mails;
  }
  if (!to) {
    await connection.change((imap) =>
      imap.messageFlagsAdd(uids, ['\\Inbox'], { uid: true, useLabels: true }),
    );
  } else if (isAllMail) {
    // A copy adds the label. Moving out of All Mail could, by a setting, bin the mail.
    await connection.change((imap) => imap.messageCopy(uids, folder, { uid: true }));
  } else {
    await move(connection, { folder: to, uidValidity, uids, copied }, folder);
  }
  return mails.filter((mail) => !found.has(mail));
}

export function notRestored(): RulieError {
  return new RulieError('ACTION_FAILED', 'It is no longer where Rulie had put it.', {
    remedy: 'Look for it in your mail program, and move it back there.',
  });
}

/** Finds each mail by the UID that the server gave it in the move, and otherwise by its headers. */
async function locate(
  connection: ImapConnection,
  mails: MovedMail[],
  opened: { uidValidity: string; count: number },
): Promise<Map<MovedMail, number>> {
  const isNumbered = ({ uid, uidValidity }: MovedMail): boolean =>
    uid !== undefined && uidValidity === opened.uidValidity;
  const numbered = mails.filter(isNumbered);
  const present =
    numbered.length > 0
      ? await findPresent(
          connection,
          numbered.map(({ uid = 0 }) => uid),
        )
      : [];
  const found = new Map(
    numbered.flatMap((mail) => (present.includes(mail.uid ?? 0) ? [[mail, mail.uid ?? 0]] : [])),
  );
  for (const mail of mails.filter((each) => !isNumbered(each))) {
    const candidates = mail.headers ? await findAlike(connection, mail.headers, opened.count) : [];
    const uid = candidates.findLast((each) => ![...found.values()].includes(each));
    if (uid) {
      found.set(mail, uid);
    }
  }
  return found;
}

async function findAlike(
  connection: ImapConnection,
  wanted: MailHeaders,
  count: number,
): Promise<number[]> {
  const { messageId, subject, from } = wanted;
  const query = /^[!-~]+$/.test(messageId)
    ? { header: { 'message-id': messageId } }
    : { seq: `${Math.max(1, count - NEWEST_READ)}:*` };
  const uids = await connection.search({ ...query, deleted: false });
  const mails =
    uids.length > 0 ? await fetchHeaders(connection, uids, { withStructure: false }) : [];
  return mails
    .filter(
      ({ headers }) =>
        headers.messageId === messageId &&
        headers.subject === subject &&
        headers.from[0]?.address === from[0]?.address,
    )
    .map(({ uid }) => uid);
}
