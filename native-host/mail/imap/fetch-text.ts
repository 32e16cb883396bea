import type { MailText } from '../../rules/model.ts';
import type { Store } from '../../store/store.ts';
import type { ImapConnection } from './connection.ts';
import { fetchBodies, fetchHeaders } from './fetch-mail.ts';

/** Fetches the texts of stored mails from whichever copies are still there. The rest are left out. */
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
      const texts = await fetchBodies(connection, mails);
      for (const { id, uid } of wanted.filter((copy) => texts.has(copy.uid))) {
        found.set(id, texts.get(uid) as MailText);
      }
    }
  }
  return found;
}
