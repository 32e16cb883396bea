import type { MailText } from '../../rules/model.ts';
import type { Store } from '../../store/store.ts';
import type { ImapConnection } from './connection.ts';
import { fetchBodies, fetchHeaders } from './fetch-mail.ts';

/**
 * Fetches the texts of stored mails from whichever copies are still there. The rest are left out.
 * It fails when it got none because the server refused.
 */
export async function fetchTexts(
  connection: ImapConnection,
  store: Store,
  mailIds: string[],
): Promise<Map<string, MailText>> {
  const found = new Map<string, MailText>();
  const allCopies = (): { id: string; accountId: string; folder: string; uid: number }[] =>
    mailIds.flatMap((id) => store.mails.copiesOf(id).map((copy) => ({ ...copy, id })));
  for (const folder of new Set(allCopies().map((copy) => copy.folder))) {
    const wanted = allCopies().filter((copy) => copy.folder === folder && !found.has(copy.id));
    const cursor = wanted[0] && store.accounts.cursor(wanted[0].accountId, folder);
    // Under another UIDVALIDITY the same number is some other mail.
    if (cursor && (await connection.examine(folder)).uidValidity === cursor.uidValidity) {
      const mails = await fetchHeaders(
        connection,
        wanted.map(({ uid }) => uid),
      );
      await fetchBodies(connection, mails);
      for (const { id, uid } of wanted) {
        const text = mails.find((mail) => mail.uid === uid)?.text;
        if (text) {
          found.set(id, text);
        }
      }
    }
  }
  if (found.size === 0 && connection.refusal) {
    throw connection.folderFault();
  }
  return found;
}
