import { RulieError } from '../../api/errors.ts';
import type { MailText } from '../../rules/model.ts';
import type { Store } from '../../store/store.ts';
import type { Connection } from '../imap/connection.ts';
import { readHeads, readTexts } from '../imap/read-mail.ts';

/** Fetches a stored mail's text from whichever of its copies is still there. */
export async function fetchText(
  connection: Connection,
  store: Store,
  mailId: string,
): Promise<MailText> {
  for (const { accountId, folder, uid } of store.mails.copiesOf(mailId)) {
    const { uidValidity } = await connection.examine(folder);
    // Under another UIDVALIDITY the same number is some other mail.
    if (uidValidity === store.accounts.place(accountId, folder)?.uidValidity) {
      const text = (await readTexts(connection, await readHeads(connection, [uid]))).get(uid);
      if (text) {
        return text;
      }
    }
  }
  throw new RulieError('MAIL_UNAVAILABLE', 'The mail is no longer in a watched folder.');
}
