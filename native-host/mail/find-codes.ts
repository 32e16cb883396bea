import { atMost } from '../base/at-most.ts';
import { TEXT_WAIT } from '../base/limits.ts';
import { NO_NEEDS } from '../rules/needs.ts';
import type { StoredMail } from '../store/mail-store.ts';
import { codeOf } from './decode/traits.ts';
import type { MailReader } from './mail-reader.ts';

const NEEDS = { ...NO_NEEDS, traits: true, code: true };

/** Each mail's sign-in code however old, or null for none. Mail is left out where the server does not tell. */
export async function findCodes(
  reader: MailReader,
  mails: Pick<StoredMail, 'id' | 'accountId'>[],
): Promise<Map<string, string | null>> {
  const codes = new Map<string, string | null>();
  const findIn = async (accountId: string): Promise<void> => {
    const ids = mails.filter((mail) => mail.accountId === accountId).map(({ id }) => id);
    for (const [id, mail] of await reader.fetchAgain(accountId, ids, NEEDS).catch(() => [])) {
      const code = mail.headers.traits?.hasCode === false ? null : codeOf(mail);
      if (code !== undefined) {
        codes.set(id, code);
      }
    }
  };
  const accountIds = new Set(mails.map(({ accountId }) => accountId));
  await atMost(TEXT_WAIT, Promise.all([...accountIds].map(findIn)));
  return codes;
}
