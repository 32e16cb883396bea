import { atMost } from '../base/at-most.ts';
import { TEXT_WAIT } from '../base/limits.ts';
import { findCode } from '../rules/kinds/codes/find-code.ts';
import { NO_NEEDS } from '../rules/matching/needs.ts';
import type { StoredMail } from '../store/mail-store.ts';
import { codeOf } from './decode/traits.ts';
import type { MailReader } from './mail-reader.ts';

/** Up to this many mails have their text read even where their headers speak against a code. */
const MOST_READ_IN_FULL = 10;

/** Each mail's sign-in code, however old, or null for none. A mail that cannot be read in time is left out. */
export async function findCodes(
  reader: MailReader,
  mails: Pick<StoredMail, 'id' | 'accountId'>[],
): Promise<Map<string, string | null>> {
  const codes = new Map<string, string | null>();
  const needs = { ...NO_NEEDS, traits: true, code: true, text: mails.length <= MOST_READ_IN_FULL };
  const fetching = reader.fetchEach(mails, needs, (id, mail) => {
    const code = codeOf(mail) ?? findCode(mail.headers.subject, mail.text);
    if (code !== undefined || mail.headers.traits?.hasCode === false) {
      codes.set(id, code ?? null);
    }
  });
  await atMost(TEXT_WAIT, fetching);
  return codes;
}
