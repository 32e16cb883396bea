/** Of these kinds, exactly one holds for each mail. */
export const AUTHORS = ['person', 'newsletter', 'automated'] as const;
/** What a machine's mail may be about that cannot wait. */
export const ALERTS = [
  'signIn',
  'security',
  'fraud',
  'payment',
  'plans',
  'outage',
  'bounce',
  'mention',
  'meeting',
] as const;
/** What a person's new words do. */
export type Cue =
  | 'asks'
  | 'requests'
  | 'deadline'
  | 'trouble'
  | 'thanks'
  | 'noAction'
  | 'toAll'
  | 'passesOn'
  | 'calendar'
  | 'mayPitch'
  | 'pitch';
/** The kinds of evidence by which a mail's author is decided. */
export const SIGNS = [
  'header',
  'sender',
  'subject',
  'bounce',
  'program',
  'answer',
  'text',
  'hints',
  'none',
  'corrected',
  'form',
] as const;

export type Author = (typeof AUTHORS)[number];
export type Alert = (typeof ALERTS)[number];

/** A group's name is a name with no address. */
export interface Address {
  name: string;
  address: string;
  /** The name with its comments, such as "Ada (via Docs)", where it has any. */
  fullName?: string;
}

export interface Authorship {
  kind: Author;
  sign: (typeof SIGNS)[number];
  /** The header, or the words, in which the sign was found. */
  detail?: string;
  /** The text may yet show it to be of another kind. */
  isDoubtful?: boolean;
}

/** What a mail's subject and new text say, without any of their words. */
export interface Wording {
  cues: Cue[];
  /** A short hash of each name that the text addresses. */
  addressees: number[];
  /** Likewise of the author of the first mail that it quotes. */
  quotedNames?: number[];
  alert?: Alert;
  hasSignInLink?: boolean;
  /** The start of the meeting in its calendar. */
  startsAt?: number;
  /** The text did not come in time, so this is by the subject alone. */
  lacksText?: boolean;
}

/** What is kept of a mail's whole header and structure. */
export interface Traits {
  authorship: Authorship;
  /** Absent while only the text can tell. The code itself is never stored. */
  hasCode?: boolean;
  /** `hasCode` is false for now, since the text did not come in time. */
  awaitsText?: boolean;
  /** Absent while only the mail's calendar can tell. */
  isInvitation?: boolean;
  /** Absent until a rule has needed it. */
  wording?: Wording;
  /** A service says in a header that the mail is about this user in person. */
  isMention?: boolean;
  isAutoReply?: boolean;
  isViaList: boolean;
  /** From Delivered-To and X-Original-To. */
  deliveredTo: string[];
}

export interface MailHeaders {
  /** As it was sent. A mail's id depends on it. */
  from: Address[];
  /** Who wrote it, by the word of the group or forwarder that stands in From. */
  author?: Address;
  /** The user's provider has found that it is not from the domain that it claims. */
  isForged?: boolean;
  /** It was found in Junk, wherever it lies now. */
  isRescued?: boolean;
  /** The domain that an answer would go to, where that is not the sender's. */
  replyDomain?: string;
  canUnsubscribe?: boolean;
  to: Address[];
  cc: Address[];
  bcc: Address[];
  subject: string;
  /** List-Id: its description as the name, and its id as the address. */
  list?: Address[];
  /** File names. */
  attachments?: string[];
  /** Without its angle brackets; empty when the mail has none. */
  messageId: string;
  /** The ids in its References and In-Reply-To. */
  references?: string[];
  /** The watched folders in which it was found, and on Gmail its labels. */
  folders?: string[];
  /** X-GM-THRID. */
  gmailThreadId?: string;
  /** X-GM-MSGID, in decimal: it has 64 bits, more than a number holds. */
  gmailId?: string;
  /** Absent until a rule or a page has needed them. */
  traits?: Traits;
  /** What the server did not hand over: the list of attachments, or everything here. */
  missing?: 'attachments' | 'all';
  /** The header is over the size limit, and only a part of it was read. */
  isCut?: boolean;
}

export interface Link {
  text: string;
  url: string;
}

/** What a reader sees in each alternative; empty where the mail has none. */
export interface MailText {
  plain: string;
  html: string;
  /** The hidden text at the top of the HTML, which is meant for previews. No filter reads it. */
  preheader?: string;
  /** The text is over the size limit, and this is its start. */
  isCut?: boolean;
  /** The HTML's links, where they were asked for. */
  links?: Link[];
  /** The METHOD of a calendar whose Content-Type names none. */
  calendarMethod?: string;
  /** The start of its calendar's event. */
  calendarStart?: number;
}

/** All of a mail's header. It is fetched only for a rule that needs it, and is not stored. */
export interface WholeHeader {
  /** In lower case. */
  names: string[];
  /** Each occurrence, decoded. */
  valuesOf(name: string): string[];
}

/** What the user has said of a mail's sender and thread. */
export interface Preferred {
  isVip: boolean;
  isFollowed: boolean;
  correction?: 'promote' | 'demote';
}

/** Where the user stands in a mail, and what they have had to do with its sender. */
export interface Dealings {
  /** `hidden` is a list, an alias or a Bcc. */
  place: 'to' | 'cc' | 'hidden';
  isNamed: boolean;
  /** The text addresses one of its other recipients. */
  isOtherNamed: boolean;
  /** It answers the user's own mail, and not someone's answer to that. */
  isAnswer: boolean;
  hasBegunThread: boolean;
  isColleague: boolean;
  /** The user has written to someone at the sender's organisation. */
  isKnownDomain: boolean;
  isWrittenTo: boolean;
  /** Of the sender's earlier mails: how many there are, and how many the user answered or flagged. */
  received: number;
  answered: number;
  flagged: number;
  /** How long the user usually takes to answer them. */
  answerTime?: number;
}

/** What is known of a mail's sender and recipient. An answer is absent while Sent is being read. */
export interface Relations {
  /** What the user has said that this sender's mail is. */
  correctedKind(): Author | undefined;
  isFromKnown(): boolean | undefined;
  isReply(): boolean | undefined;
  isToOwnAddress(): boolean | undefined;
  preferred(): Preferred;
  /** By the sent mail that has been read so far. */
  dealings(): Dealings;
  /** Whether that is all of it. Asking may start a look at Sent. */
  isUpToDate(): boolean;
}

/** A mail as rules see it. */
export interface Mail {
  /** Absent for a file, on which the rules of every account are tried. */
  accountId?: string;
  arrivedAt: number;
  headers: MailHeaders;
  /** Without it, a filter on the body can neither match nor fail to. */
  text?: MailText;
  wholeHeader?: WholeHeader;
  relations?: Relations;
}

/** Who wrote a mail: the author behind a group or a forwarder, or else its From. */
export function senderOf({ from, author }: Pick<MailHeaders, 'from' | 'author'>): Address {
  return author ?? from.find(({ address }) => address) ?? from[0] ?? { name: '', address: '' };
}

/** In lower case, and empty for a mail that names none. */
export function senderAddressOf(headers: Pick<MailHeaders, 'from' | 'author'>): string {
  return senderOf(headers).address.toLowerCase();
}

/** The address, in lower case, of the group or forwarder that passed the mail on. */
export function forwarderOf({ from, author }: MailHeaders): string | undefined {
  return author && senderAddressOf({ from });
}
