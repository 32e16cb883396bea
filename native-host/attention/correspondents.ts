import type { SenderKind } from '../api/insight.ts';
import { importanceOf } from '../rules/kinds/importance.ts';
import {
  type Address,
  type Author,
  type Mail,
  type MailHeaders,
  type Relations,
  senderAddressOf,
} from '../rules/mail.ts';
import { type Parties, partiesOf, topicOf, withoutPlusTag } from '../rules/parties/parties.ts';
import type { SentPart } from '../store/sent-store.ts';
import type { Store } from '../store/store.ts';
import { findDealings } from './dealings.ts';
import { findPreferred } from './preferences.ts';

/** How far what is stored of the user's sent mail can be relied on. */
export interface Knowledge {
  /** What is not among the sent mail counts as "no" only if this says so. */
  isUpToDate?(): boolean;
  /** Whether the mail needs the user is to be judged now, by whatever has been read. */
  isOverdue?: boolean;
  /** For a replay: what the user did from then on is not known yet. */
  before?: number;
}

/** Whom the user deals with, by what they have sent and by the senders whose kind they have corrected. */
export class Correspondents {
  constructor(private readonly store: Store) {}

  corrections(): SenderKind[] {
    return this.store.senderKinds.list();
  }

  correctionOf({ sender, senderAlias }: Parties): Author | undefined {
    const { senderKinds } = this.store;
    return senderKinds.find(sender) ?? (senderAlias ? senderKinds.find(senderAlias) : undefined);
  }

  /** Null takes the correction back. */
  correct(address: string, kind: Author | null): void {
    this.store.senderKinds.set(address, kind);
  }

  withRelations<Each extends Pick<Mail, 'headers'> & { thread?: string }>(
    mail: Each,
    knowledge?: Knowledge,
  ): Each & { relations: Relations } {
    const parties = { ...partiesOf(mail.headers), thread: mail.thread };
    return { ...mail, relations: this.relationsOf(parties, knowledge) };
  }

  importanceOf(mailId: string): number {
    const mail = this.store.mails.find(mailId);
    return mail ? importanceOf(this.withRelations(mail)) : 0;
  }

  relationsOf(parties: Parties, knowledge: Knowledge = {}): Relations {
    const { isUpToDate = () => true, isOverdue = false, before } = knowledge;
    const { sender, senderAlias = '', recipient = '', references, subject = '' } = parties;
    const inSent = (part: SentPart, values: string[]): boolean | undefined => {
      const wanted = values.filter(Boolean);
      if (wanted.length === 0) {
        return false;
      }
      return this.store.sent.hasAny(part, wanted) || (isUpToDate() ? false : undefined);
    };
    const bare = withoutPlusTag(recipient);
    // A sending server may replace the Message-ID, so that the answer names one which Rulie has never seen.
    const answersByTopic = (): boolean => {
      const parent = references.at(-1);
      const topics = [sender, senderAlias].flatMap((address) => topicOf(address, subject) ?? []);
      const { sent, mails } = this.store;
      return parent !== undefined && sent.hasAny('topics', topics) && !mails.hasReceived(parent);
    };
    return {
      correctedKind: () => this.correctionOf(parties),
      isFromKnown: () => inSent('recipients', [sender, senderAlias]),
      isReply: () => answersByTopic() || inSent('messageIds', references),
      isToOwnAddress: () => this.isOfAccount(recipient) || inSent('senders', [recipient, bare]),
      preferred: () => findPreferred(this.store, parties),
      dealings: () => findDealings(this.store, parties, before),
      isUpToDate: () => isOverdue || isUpToDate(),
    };
  }

  /** True for a copy of the user's own mail to others. A mail with the user in To is a note to oneself. */
  isCopyOfSent(headers: MailHeaders, deliveredTo: string[] = [], replyTo: Address[] = []): boolean {
    const { sent } = this.store;
    const { messageId, to, cc, bcc } = headers;
    const sender = senderAddressOf(headers);
    // Sent also holds mail under other people's names, such as an invitation that was passed on.
    const isByUser =
      this.isOfAccount(sender) ||
      (sent.hasAny('messageIds', [messageId]) && sent.hasAny('senders', [sender]));
    // An address at which the mail reached the user is an alias of theirs, unless it is a list's.
    const aliases = headers.list ? [] : deliveredTo.map((address) => address.toLowerCase());
    const isOwn = ({ address }: Address): boolean =>
      this.isOwn(address) || aliases.includes(address.toLowerCase());
    // A website or a device may send through the user's account.
    const isByMachine = (): boolean =>
      headers.traits?.authorship.kind === 'automated' || replyTo.some((each) => !isOwn(each));
    return (
      isByUser &&
      !isByMachine() &&
      !to.some(isOwn) &&
      [...to, ...cc, ...bcc].some((each) => each.address && !isOwn(each))
    );
  }

  /** It is an account's address, or the user has sent mail from it. */
  isOwn(address: string): boolean {
    return this.isOfAccount(address) || this.store.sent.hasAny('senders', [address.toLowerCase()]);
  }

  private isOfAccount(address: string): boolean {
    const bare = (each: string): string => withoutPlusTag(each.toLowerCase());
    return this.store.accounts.emails().some((email) => bare(email) === bare(address));
  }
}
