import type { Account } from '../api/account.ts';
import type { MailSummary } from '../api/notification.ts';
import { shorten } from '../base/display-text.ts';
import type { Address } from '../rules/model.ts';
import type { Copy, StoredMail } from '../store/mail-store.ts';
import { stableId } from '../system/stable-id.ts';
import { targetOf } from './links/targets.ts';

/** A header may be 256 KB long; no screen needs more of it than this. */
const LONGEST_HEADER = 2000;

export function summarise(account: Account, mail: StoredMail, copy: Copy | undefined): MailSummary {
  const [sender = { name: '', address: '' }] = mail.headers.from.toSorted(
    (a, b) => Number(!a.address) - Number(!b.address),
  );
  return {
    id: mail.id,
    accountId: account.id,
    account: account.email,
    from: { name: shorten(sender.name, 200), address: shorten(sender.address, 320) },
    subject: shorten(mail.headers.subject, LONGEST_HEADER),
    arrivedAt: mail.arrivedAt,
    target: targetOf(account, mail, copy),
    thread: stableId(account.id, mail.thread),
    unreadable: mail.isUnreadable ? true : undefined,
  };
}

export function listAddresses(addresses: Address[]): string {
  const each = addresses.map(({ name, address }) =>
    name && address ? `${name} <${address}>` : name || address,
  );
  return shorten(each.join(', '), LONGEST_HEADER);
}
