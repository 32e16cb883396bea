import type { Needs } from '../../rules/matching/needs.ts';
import type { Store } from '../../store/store.ts';
import type { FetchedMail } from '../ingest/fetched-mail.ts';
import type { ImapConnection } from './connection.ts';
import { fetchHeaders, fetchNeededBodies } from './fetch-mail.ts';

/**
 * Fetches stored mails anew, from whichever copies are still there. The rest are left out.
 * It fails when it got none because the server refused.
 */
export async function fetchStored(
  connection: ImapConnection,
  store: Store,
  mailIds: string[],
  needs: Needs,
): Promise<Map<string, FetchedMail>> {
  const found = new Map<string, FetchedMail>();
  const allCopies = (): { id: string; accountId: string; folder: string; uid: number }[] =>
    mailIds.flatMap((id) => store.mails.copiesOf(id).map((copy) => ({ ...copy, id })));
  for (const folder of new Set(allCopies().map((copy) => copy.folder))) {
    const wanted = allCopies().filter((copy) => copy.folder === folder && !found.has(copy.id));
    const cursor = wanted[0] && store.accounts.cursor(wanted[0].accountId, folder);
    // Under another UIDVALIDITY the same number is some other mail.
    if (cursor && (await connection.examine(folder)).uidValidity === cursor.uidValidity) {
      const uids = wanted.map(({ uid }) => uid);
      const mails = await fetchHeaders(connection, uids, { needs });
      await fetchNeededBodies(connection, mails, needs);
      for (const { id, uid } of wanted) {
        const mail = mails.find((each) => each.uid === uid);
        if (mail && (mail.text || !needs.text)) {
          found.set(id, mail);
        }
      }
    }
  }
  if (found.size === 0 && connection.refusal) {
    throw connection.folderFault();
  }
  return found;
}
