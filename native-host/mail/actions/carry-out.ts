import { RulieError } from '../../base/errors.ts';
import type { ActionBatch } from '../../store/action-store.ts';
import type { Store } from '../../store/store.ts';
import type { ImapConnection } from '../imap/connection.ts';
import { type MovedMail, notRestored, restoreMoved } from '../imap/restore.ts';
import { actInFolder } from '../imap/server-actions.ts';

/** Keeps a command's list of UIDs within what servers accept. */
const UIDS_PER_COMMAND = 500;

/** Does a batch on the server, and stores each step, so that a retry repeats none. */
export async function carryOut(
  connection: ImapConnection,
  store: Store,
  batch: ActionBatch,
  copied: Set<string>,
): Promise<void> {
  const { accounts, actions, mails, database } = store;
  const { accountId, action } = batch;
  const folders = accounts.find(accountId)?.account.folders ?? [];
  if (folders.some((folder) => accounts.cursor(accountId, folder)?.isRereading)) {
    throw new RulieError('SERVER_BUSY', 'A folder is being read anew.');
  }
  if (action === 'restore') {
    return restore(connection, store, batch.mailIds, copied);
  }
  for (const folder of folders) {
    // UIDVALIDITY and the UIDs are read with no wait between, since a UID holds only under its UIDVALIDITY.
    const uidValidity = accounts.cursor(accountId, folder)?.uidValidity ?? '';
    const all = batch.mailIds.flatMap((mailId) =>
      mails
        .copiesOf(mailId)
        .filter((copy) => copy.folder === folder)
        .map(({ uid }) => ({ mailId, uid })),
    );
    while (all.length > 0) {
      const copies = all.splice(0, UIDS_PER_COMMAND);
      const uids = copies.map(({ uid }) => uid);
      const { haveLeft, destinations } = await actInFolder(connection, action, {
        folder,
        uidValidity,
        uids,
        copied,
      });
      database.transaction(() => {
        for (const { mailId, uid } of copies) {
          const destination = destinations.get(uid);
          if (destination) {
            actions.noteMove({ mailId, folder, ...destination });
          }
          if (haveLeft) {
            mails.changeCopy({ accountId, folder, uid }, 'gone');
          } else if (action === 'read' || action === 'unread') {
            mails.changeCopy({ accountId, folder, uid }, action);
          }
        }
      });
    }
  }
}

async function restore(
  connection: ImapConnection,
  { actions, mails, database }: Store,
  mailIds: string[],
  copied: Set<string>,
): Promise<void> {
  const byRoute = new Map<string, MovedMail[]>();
  for (const move of mailIds.flatMap((id) => actions.movesOf(id))) {
    const route = JSON.stringify([move.folder, move.to]);
    const alike = byRoute.get(route) ?? [];
    alike.push({ ...move, headers: mails.find(move.mailId)?.headers });
    byRoute.set(route, alike);
  }
  let isAnyLost = false;
  for (const alike of byRoute.values()) {
    while (alike.length > 0) {
      const some = alike.splice(0, UIDS_PER_COMMAND);
      const lost = await restoreMoved(connection, some, copied);
      isAnyLost ||= lost.length > 0;
      database.transaction(() => {
        for (const { mailId, folder } of some) {
          actions.forgetMoves(mailId, folder);
        }
      });
    }
  }
  if (isAnyLost) {
    throw notRestored();
  }
}
