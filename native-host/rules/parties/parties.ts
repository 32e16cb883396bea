import { foldText } from '../fold-text.ts';
import { type Address, forwarderOf, type MailHeaders, senderAddressOf } from '../mail.ts';
import { type Sort, sortOf } from './sorts.ts';

const SUBJECT_PREFIXES = /^(?: ?(?:\p{L}{1,5}(?:\[\d+\])? ?[:：]|\[[^\]]*\]))+/u;

const PUBLIC_MAIL =
  /^(gmail|googlemail|outlook|hotmail|live|msn|yahoo|ymail|aol|icloud|me|mac|proton|protonmail|pm|fastmail|zoho|gmx|web|mail|t-online|freenet|posteo|mailbox|tuta|tutanota|orange|wanadoo|free|sfr|laposte|libero|yandex|qq|163|126|naver|comcast|att|btinternet|bluewin|hey)\./;

const MOST_RECIPIENTS = 500;

/** All of a mail that is compared with what the user has sent and corrected. Addresses are in lower case. */
export interface Parties {
  sender: string;
  /** The forwarder's address for that sender, to which the user writes. A group's stands for no one. */
  senderAlias?: string;
  /** Absent unless it has exactly one. */
  recipient?: string;
  references: string[];
  subject?: string;
  to?: Pick<Address, 'name' | 'address'>[];
  cc?: Pick<Address, 'name' | 'address'>[];
  /** As in the mail's `wording`. */
  addressees?: number[];
  quotedNames?: number[];
  sort?: Sort;
  /** Known for a stored mail. */
  thread?: string;
}

export function partiesOf(headers: MailHeaders): Parties {
  return {
    sender: senderAddressOf(headers),
    senderAlias: headers.list ? undefined : forwarderOf(headers),
    recipient: onlyRecipientOf(headers),
    references: headers.references ?? [],
    subject: headers.subject,
    to: headers.to.slice(0, MOST_RECIPIENTS),
    cc: headers.cc.slice(0, MOST_RECIPIENTS),
    addressees: headers.traits?.wording?.addressees,
    quotedNames: headers.traits?.wording?.quotedNames,
    sort: sortOf(headers),
  };
}

/** What an answer from this address shares with the user's mail to it: the subject, without "Re:" and tags. */
export function topicOf(address: string, subject: string): string | undefined {
  const bare = foldText(subject.slice(0, 300)).replace(SUBJECT_PREFIXES, '').trim();
  return address && bare ? `${address} ${bare}` : undefined;
}

/** By its subject alone, since some mail programs name no references. */
export function saysItAnswers(subject: string): boolean {
  return /^(\[[^\]]*\] ?)?(re|aw|sv|antw|r) ?:/i.test(subject.slice(0, 300));
}

export function withoutPlusTag(address: string): string {
  return address.replace(/\+[^@]*@/, '@');
}

/** In lower case. */
export function onlyRecipientOf(headers: MailHeaders): string | undefined {
  const [only, ...others] = recipientsOf(headers);
  return others.length === 0 ? only : undefined;
}

/** In lower case, and each once. */
export function recipientsOf({ to, cc, bcc }: MailHeaders): string[] {
  const addresses = [...to, ...cc, ...bcc].map(({ address }) => address.toLowerCase());
  return [...new Set(addresses.filter(Boolean))];
}

/** The site of an address, unless anyone can have an address there. */
export function organisationOf(address: string): string | undefined {
  const site = siteOf(address);
  return site && !PUBLIC_MAIL.test(site) ? site : undefined;
}

/** The name under which an address or a host is registered, roughly: `shop.example` or `shop.co.uk`. */
export function siteOf(address: string): string {
  return (
    /[^@.]+\.(?:(?:com?|org|net|ac|gov|edu)\.(?=..$))?[^@.]+$/.exec(
      address.slice(-200).toLowerCase(),
    )?.[0] ?? ''
  );
}
