import type { Address } from '../../rules/mail.ts';
import { fullNameOf, namesOf } from '../../rules/parties/names.ts';
import { organisationOf, saysItAnswers, topicOf } from '../../rules/parties/parties.ts';
import type { SentMail } from '../../store/sent-store.ts';
import { splitHeaderFields } from '../decode/header-fields.ts';
import { decodeHeaders, parseReferences } from '../decode/headers.ts';
import type { Row } from './fetch-rows.ts';

const MOST_ADDRESSES = 500;

/** Outlook and Gmail may replace the Message-ID of what they send, and keep the old one in these. */
const ORIGINAL_IDS = ['x-microsoft-original-message-id', 'x-google-original-message-id'];

export const SENT_FIELDS = [
  ...['from', 'to', 'cc', 'bcc', 'subject', 'date', 'message-id', 'references', 'in-reply-to'],
  ...ORIGINAL_IDS,
];

/** All that is remembered of a mail that the user has sent. */
export function toSentMail(row: Row): SentMail {
  const block = row.headers as Buffer;
  const { headers, date } = decodeHeaders(block);
  const { from, to, cc, bcc, subject, messageId, references = [] } = headers;
  const original = splitHeaderFields(block).filter(({ name }) => ORIGINAL_IDS.includes(name));
  const entries = [...to, ...cc, ...bcc].slice(0, MOST_ADDRESSES);
  const topicsOf = (list: Address[]): string[] =>
    addressesOf(list).flatMap((address) => topicOf(address, subject) ?? []);
  // An answer to all goes to the answered mail's sender first.
  const answered = saysItAnswers(subject) || references.length > 0 ? to.slice(0, 1) : [];
  return {
    uid: row.uid,
    at: timeOf(row.internalDate, date),
    parts: {
      messageIds: [messageId, ...parseReferences(original.map(({ value }) => value))],
      senders: addressesOf(from),
      recipients: addressesOf(entries),
      topics: topicsOf(entries),
      answered: addressesOf(answered),
      parents: references.length > 0 ? references.slice(-1) : topicsOf(answered),
      organisations: addressesOf(entries).flatMap((address) => organisationOf(address) ?? []),
      contacts: [...from, ...entries].flatMap((entry) => fullNameOf(entry) ?? []),
      ownNames: from.flatMap(namesOf).map(String),
    },
  };
}

/** A move to another server gives every mail a new INTERNALDATE, so an earlier Date goes before it. */
export function timeOf(internalDate: Row['internalDate'] | number, date: string): number {
  const times = [Number(internalDate), Date.parse(date)].filter((time) => time > 0);
  return times.length > 0 ? Math.min(...times) : 0;
}

function addressesOf(list: Address[]): string[] {
  return list.slice(0, MOST_ADDRESSES).flatMap(({ address }) => address.toLowerCase() || []);
}
