import { speaksOfCode } from '../../rules/kinds/codes/find-code.ts';
import type { Needs } from '../../rules/matching/needs.ts';
import type { FetchedMail } from '../ingest/fetched-mail.ts';

/** A slow link brings this much in a second or two. Each further batch may be twice as large. */
const FIRST_BATCH_BYTES = 32 * 1024;

/**
 * The order in which to fetch the text of these mails. A sign-in code soon expires, so where a rule asks
 * for codes, mail whose subject speaks of one goes first, and then the newest.
 */
export function inTextBatches(mails: FetchedMail[], needs: Needs): FetchedMail[][] {
  if (!needs.code || mails.length < 2) {
    return mails.length > 0 ? [mails] : [];
  }
  const likely = new Set(mails.filter(({ headers }) => speaksOfCode(headers.subject)));
  const rank = (mail: FetchedMail): number => Number(!likely.has(mail));
  const batches: FetchedMail[][] = [];
  let room = 0;
  for (const mail of mails.toSorted((a, b) => rank(a) - rank(b) || b.uid - a.uid)) {
    const size = mail.textParts?.reduce((sum, { node }) => sum + (node.size ?? 0), 0) ?? mail.size;
    if (size >= room) {
      room = FIRST_BATCH_BYTES * 2 ** batches.length;
      batches.push([]);
    }
    batches.at(-1)?.push(mail);
    room -= size;
  }
  return batches;
}
