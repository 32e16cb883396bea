import type { Correspondents } from '../../attention/correspondents.ts';
import { shorten } from '../../base/display-text.ts';
import { newLinesOf, textToRead } from '../../mail/decode/gist.ts';
import { idOfMail } from '../../mail/imap/recent-reader.ts';
import type { FetchedMail } from '../../mail/ingest/fetched-mail.ts';
import { seemsImpersonal, wantsAnswer } from '../../rules/kinds/attention/questions.ts';
import { isOfKind } from '../../rules/kinds/kinds.ts';
import { type Address, type MailHeaders, senderAddressOf, senderOf } from '../../rules/mail.ts';
import type { Place, StoredReminder } from '../../store/reminder-store.ts';
import type { Store } from '../../store/store.ts';
import { stableId } from '../../system/stable-id.ts';

type Kind = StoredReminder['kind'];

/** With more in To, it is a circular, and nobody in particular owes an answer. */
const MOST_ASKED = 5;

/** A stranger's long letter is mostly a circular or a fraud, whose questions are rhetorical. In characters. */
const LONGEST_OF_STRANGER = 1000;

const MOST_IDS = 50;

/** Decides which mails open a thread. */
export class Questions {
  private listAddresses: Set<string> | undefined;

  constructor(
    private readonly store: Store,
    private readonly correspondents: Correspondents,
  ) {}

  /** By its headers. Only then is its text fetched. */
  mayAsk(kind: Kind, { headers, isOutgoing }: FetchedMail): boolean {
    const { authorship, isAutoReply, isViaList } = headers.traits ?? {};
    if (isAutoReply) {
      return false;
    }
    if (kind === 'toAnswer') {
      const sender = senderAddressOf(headers);
      const author = this.store.senderKinds.find(sender) ?? authorship?.kind;
      const mayBePersons = author === 'person' || authorship?.isDoubtful === true;
      // Nobody owes a list an answer, and a reply that would go elsewhere is a sign of fraud.
      const isDoubtful = isViaList || headers.replyDomain !== undefined || !this.isPersonal(sender);
      return mayBePersons && !isDoubtful && !isOutgoing && !this.correspondents.isOwn(sender);
    }
    const asked = this.othersIn(kind, headers);
    const isPerson = ({ address }: Address): boolean => this.isPersonal(address);
    return asked.length > 0 && asked.length <= MOST_ASKED && asked.every(isPerson);
  }

  asks(kind: Kind, { headers, text }: FetchedMail): boolean {
    if (!text || !wantsAnswer(headers, newLinesOf(text))) {
      return false;
    }
    if (kind === 'awaitingReply') {
      return true;
    }
    const mail = this.correspondents.withRelations({ headers });
    const { isWrittenTo, isColleague, isAnswer, answered } = mail.relations.dealings();
    const isKnown = isWrittenTo || isColleague || isAnswer || answered > 0;
    const mayBeCircular =
      textToRead(text).length > LONGEST_OF_STRANGER ||
      headers.traits?.wording?.cues.includes('mayPitch');
    return isOfKind('needsMe', mail) === true && (isKnown || !mayBeCircular);
  }

  reminderOf(
    kind: Kind,
    mail: FetchedMail,
    found: { accountId: string; place: Place; since: number },
  ): StoredReminder {
    const { references = [], subject, gmailId } = mail.headers;
    return {
      ...found,
      id: stableId(kind, idOfMail(mail)),
      kind,
      subject: shorten(subject, 300),
      others: this.othersIn(kind, mail.headers).slice(0, MOST_ASKED),
      ids: [...references.slice(-MOST_IDS), idOfMail(mail)],
      gmailId,
    };
  }

  private othersIn(kind: Kind, headers: MailHeaders): Address[] {
    return (kind === 'toAnswer' ? [senderOf(headers)] : headers.to)
      .map(({ name, address }) => ({
        name: shorten(name, 100),
        address: shorten(address.toLowerCase(), 320),
      }))
      .filter(({ address }) => address && !this.correspondents.isOwn(address));
  }

  private isPersonal(address: string): boolean {
    this.listAddresses ??= new Set(this.store.mails.listAddresses());
    const corrected = this.store.senderKinds.find(address);
    return corrected
      ? corrected === 'person'
      : !seemsImpersonal(address) && !this.listAddresses.has(address);
  }
}
