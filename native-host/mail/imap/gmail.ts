import type { FetchedMail } from '../ingest/fetched-mail.ts';
import type { ImapConnection } from './connection.ts';

const OTHER_CATEGORIES = '{category:social category:promotions category:updates category:forums}';

/**
 * Marks the mail that Gmail files outside Primary. Mail that its search does not know yet is in
 * neither answer, and counts as Primary: a needless notification is better than a missed one.
 */
export async function markOtherCategories(
  connection: ImapConnection,
  mails: FetchedMail[],
): Promise<void> {
  const search = async (among: FetchedMail[], gmraw: string): Promise<number[]> =>
    among.length > 0 ? connection.search({ uid: among.map(({ uid }) => uid).join(), gmraw }) : [];
  // Where the user has no tab for a category, its mail is in Primary as well.
  const primary = await search(mails, 'category:primary');
  const rest = mails.filter(({ uid }) => !primary.includes(uid));
  const others = await search(rest, OTHER_CATEGORIES);
  for (const mail of rest) {
    mail.isOutsidePrimary = others.includes(mail.uid);
  }
}

/** Gmail writes its own labels like flags, as in \Important. */
export function nameOfLabel(label: string): string {
  return label === '\\Inbox' ? 'INBOX' : label.replace(/^\\/, '');
}
