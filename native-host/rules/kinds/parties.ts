import { foldText } from '../fold-text.ts';
import { forwarderOf, type MailHeaders, senderAddressOf } from '../model.ts';

const SUBJECT_PREFIXES = /^(?: ?(?:\p{L}{1,5}(?:\[\d+\])? ?[:：]|\[[^\]]*\]))+/u;

/** All of a mail that is compared with what the user has sent and corrected. Addresses are in lower case. */
export interface Parties {
  sender: string;
  /** The forwarder's address for that sender, to which the user writes. A group's stands for no one. */
  senderAlias?: string;
  /** Absent unless it has exactly one. */
  recipient?: string;
  references: string[];
  subject?: string;
}

export function partiesOf(headers: MailHeaders): Parties {
  return {
    sender: senderAddressOf(headers),
    senderAlias: headers.list ? undefined : forwarderOf(headers),
    recipient: onlyRecipientOf(headers),
    references: headers.references ?? [],
    subject: headers.subject,
  };
}

/** What an answer from this address shares with the user's mail to it: the subject, without "Re:" and tags. */
export function topicOf(address: string, subject: string): string | undefined {
  const bare = foldText(subject.slice(0, 300)).replace(SUBJECT_PREFIXES, '').trim();
  return address && bare ? `${address} ${bare}` : undefined;
}

export function withoutPlusTag(address: string): string {
  return address.replace(/\+[^@]*@/, '@');
}

/** In lower case. */
export function onlyRecipientOf({ to, cc, bcc }: MailHeaders): string | undefined {
  const addresses = [...to, ...cc, ...bcc].map(({ address }) => address.toLowerCase());
  const [only, ...others] = new Set(addresses.filter(Boolean));
  return others.length === 0 ? only : undefined;
}

/** The name under which an address or a host is registered, roughly: `shop.example` or `shop.co.uk`. */
export function siteOf(address: string): string {
  return (
    /[^@.]+\.(?:(?:com?|org|net|ac|gov|edu)\.(?=..$))?[^@.]+$/.exec(
      address.slice(-200).toLowerCase(),
    )?.[0] ?? ''
  );
}
