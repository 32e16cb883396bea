import { WEEK } from '../base/durations.ts';
import { type Address, type Dealings, type MailHeaders, senderAddressOf } from '../rules/mail.ts';
import { namesOf } from '../rules/parties/names.ts';
import {
  organisationOf,
  type Parties,
  saysItAnswers,
  topicOf,
  withoutPlusTag,
} from '../rules/parties/parties.ts';
import type { SentPart } from '../store/sent-store.ts';
import type { Store } from '../store/store.ts';

/** Where the user stands in a mail, and what they have had to do with its sender: so far, or else `before` a time. */
export function findDealings(store: Store, parties: Parties, before?: number): Dealings {
  const { sender, senderAlias = '', references, subject = '' } = parties;
  const senders = [sender, senderAlias];
  const inSent = (part: SentPart, values: string[]): boolean =>
    store.sent.hasAny(part, values, before);
  const { own, isQuoted, ...standing } = findOwnPlace(store, parties);
  const organisation = organisationOf(sender);
  const counts = store.senderCounts.of(sender, before);
  // A sending server may replace the Message-ID, and some mail programs name no references.
  const parent = references.at(-1);
  const mayAnswerByTopic = parent ? !store.mails.hasReceived(parent) : saysItAnswers(subject);
  const topics = senders.flatMap((address) => topicOf(address, subject) ?? []);
  return {
    ...standing,
    ...counts,
    answered: Math.max(counts.answered, store.sent.count('answered', senders, before)),
    isAnswer:
      inSent('messageIds', references.slice(-1)) ||
      (mayAnswerByTopic && (isQuoted || inSent('topics', topics))),
    hasBegunThread: inSent('messageIds', references.slice(0, 1)),
    isWrittenTo: inSent('recipients', senders),
    isColleague: organisation !== undefined && own.map(organisationOf).includes(organisation),
    isKnownDomain: inSent('organisations', [organisation ?? '']),
  };
}

/** When the user answered a mail, by what they have sent. */
export function findAnswerTime(
  { sent }: Store,
  headers: MailHeaders,
  arrivedAt: number,
): number | undefined {
  const topic = topicOf(senderAddressOf(headers), headers.subject) ?? '';
  return (
    sent.firstAt('parents', [headers.messageId], 0, Number.MAX_SAFE_INTEGER) ??
    sent.firstAt('parents', [topic], arrivedAt, arrivedAt + WEEK)
  );
}

/** `own` are the user's addresses. With no account to go by, a mail's only recipient is taken for the user. */
function findOwnPlace(
  { accounts, sent }: Store,
  { to = [], cc = [], recipient, addressees = [], quotedNames = [] }: Parties,
): Pick<Dealings, 'place' | 'isNamed' | 'isOtherNamed'> & { own: string[]; isQuoted: boolean } {
  const bare = (address: string): string => withoutPlusTag(address.toLowerCase());
  const emails = accounts.emails();
  const known = (emails.length > 0 ? emails : [recipient ?? []].flat()).map(bare);
  const all = [...to, ...cc].filter(({ address }) => address);
  const ofAccounts = all.filter(({ address }) => known.includes(bare(address)));
  const isAlias = ({ address }: Address): boolean =>
    sent.hasAny('senders', [address.toLowerCase(), bare(address)]);
  const mine = ofAccounts.length > 0 ? ofAccounts : all.filter(isAlias);
  const isAddressed = (entry: Address): boolean =>
    namesOf(entry).some((name) => addressees.includes(name));
  const selves = [...mine, ...known.map((address) => ({ name: '', address }))];
  const otherwise = mine.length > 0 ? 'cc' : 'hidden';
  return {
    own: selves.map(({ address }) => address),
    isQuoted: selves.some(
      (self) => new Set(namesOf(self).filter((name) => quotedNames.includes(name))).size > 1,
    ),
    place: to.some((entry) => mine.includes(entry)) ? 'to' : otherwise,
    isNamed: selves.some(isAddressed) || sent.hasAny('ownNames', addressees.map(String)),
    isOtherNamed:
      addressees.length > 0 && all.some((entry) => !mine.includes(entry) && isAddressed(entry)),
  };
}
