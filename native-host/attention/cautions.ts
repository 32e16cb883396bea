import { CAUTIONS } from '../api/cautions.ts';
import type { Caution } from '../api/notification.ts';
import { WEEK } from '../base/durations.ts';
import { senderAddressOf, senderOf } from '../rules/mail.ts';
import { fullNameOf } from '../rules/parties/names.ts';
import type { StoredMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';

/** The signs of phishing that a mail shows. Nothing ever says that a mail is safe. */
export function findCautions(store: Store, mail: StoredMail): Caution[] {
  const shows: Record<Caution, unknown> = {
    forged: mail.headers.isForged,
    junk: liesInJunk(store, mail),
    newAddress: isFromNewAddress(store, mail),
    replyElsewhere: mail.headers.replyDomain,
  };
  return CAUTIONS.filter((caution) => shows[caution]);
}

export function liesInJunk({ mails, accounts }: Store, mail: StoredMail | undefined): boolean {
  if (!mail?.headers.isRescued) {
    return false;
  }
  const junk = accounts.junkFolderOf(mail.accountId);
  return mails.copiesOf(mail.id).some(({ folder }) => folder === junk);
}

/** An address that has been writing for over a week is not new, as with a service that passes on many people's words. */
function isFromNewAddress(
  { sent, senderCounts, accounts }: Store,
  { headers, arrivedAt }: StoredMail,
): boolean {
  const name = fullNameOf(senderOf(headers));
  const address = senderAddressOf(headers);
  return (
    name !== undefined &&
    (sent.hasAny('contacts', [name]) || senderCounts.hasName(name)) &&
    !sent.hasAny('recipients', [address]) &&
    !sent.hasAny('senders', [address]) &&
    !accounts.emails().some((email) => email.toLowerCase() === address) &&
    senderCounts.of(address).answered === 0 &&
    senderCounts.of(address, arrivedAt - WEEK).received === 0
  );
}
