import { plainText, straighten } from '../../fold-text.ts';
import {
  type Author,
  type Authorship,
  type MailHeaders,
  type MailText,
  senderAddressOf,
  senderOf,
} from '../../mail.ts';
import { siteOf } from '../../parties/parties.ts';
import type { HeaderSigns } from './header-signs.ts';
import {
  findAbsenceSubject,
  findAnswerPrefix,
  findAutomatedNotice,
  findAutoReplySubject,
  findFormWords,
  findNewsletterName,
  findNoReplyName,
  findRoleName,
  findSendingSubdomain,
  findServiceName,
  findTransactionSubject,
  findUnsubscribeNotice,
} from './vocabulary.ts';

/** Notices stand at the start or the end of a text. */
const TEXT_ENDS = 6000;

/** Where what a person has written ends, and the mail that they quote or pass on begins. */
const QUOTE_START =
  /^(>|-{2,} ?(original|forwarded|ursprüngliche|weitergeleitete)|begin forwarded|(from|von|de): .*@)/im;

/** Where the words begin that a discussion list adds to every mail. */
const LIST_FOOTER =
  /^(?:-- ?$|_{5}|-=-=|_\._,)|you receive(?:d)? this message because|to unsubscribe from this (?:group|list)/im;

interface Evidence {
  signs: HeaderSigns;
  /** The sender's address before the @. */
  mailbox: string;
  domain: string;
  subject: string;
  headers: MailHeaders;
}

/** Who wrote a mail, by its headers. The steps go from the surest signs down, and end at a person. */
export function judgeByHeaders(headers: MailHeaders, signs: HeaderSigns): Authorship {
  const [mailbox = '', domain = ''] = senderAddressOf(headers).slice(0, 320).split('@');
  const subject = plainText(headers.subject.slice(0, 300));
  const evidence = { signs, mailbox, domain, subject, headers };
  return (
    asAutomaticAnswer(evidence) ??
    asSentByForm(evidence) ??
    asDeclaredMachine(evidence) ??
    asWrittenByHand(evidence) ??
    asSentInBulk(evidence) ??
    byHints(evidence)
  );
}

/** Decides by the text where the headers left doubt. With no text, it goes by the headers. */
export function settleAuthorship(
  authorship: Authorship,
  text: MailText | undefined,
  { list }: MailHeaders,
): Authorship {
  const { isDoubtful, ...settled } = authorship;
  if (!isDoubtful || !text) {
    return settled;
  }
  const own = [text.plain, text.html]
    .map((each) => ownWordsOf(list ? (each.split(LIST_FOOTER, 1)[0] ?? '') : each))
    .join(' ');
  // People speak of unsubscribing too, but offer no way to do it.
  const offersLink =
    settled.kind !== 'person' ||
    text.html !== '' ||
    /https?:|www\.|\b(click|here|any time)\b/i.test(own);
  return (
    (settled.kind === 'person'
      ? found('automated', 'text', findAutomatedNotice(own))
      : undefined) ??
    (findAutomatedNotice(own)
      ? undefined
      : found('newsletter', 'text', offersLink ? findUnsubscribeNotice(own) : undefined)) ??
    settled
  );
}

function asAutomaticAnswer({ signs, mailbox, subject }: Evidence): Authorship | undefined {
  const isFromServer =
    mailbox === 'mailer-daemon' ||
    ((mailbox === 'postmaster' || signs.hasNoReturnPath) && !signs.findMailProgram());
  const autoReply = found('automated', 'header', signs.findAutoReply());
  if (signs.isReport || (isFromServer && !autoReply)) {
    return { kind: 'automated', sign: 'bounce' };
  }
  const absence = signs.findMailProgram() ? undefined : findAbsenceSubject(subject);
  return autoReply ?? found('automated', 'subject', findAutoReplySubject(subject) ?? absence);
}

/** A website sends a form under its own address, and has answers go to the visitor, who is from elsewhere. */
function asSentByForm({
  signs,
  mailbox,
  domain,
  subject,
  headers,
}: Evidence): Authorship | undefined {
  const [visitor = '', home = ''] = signs.replyAddress?.split('@') ?? [];
  const isFromElsewhere = home !== '' && siteOf(home) !== siteOf(domain);
  const isMachine = findNoReplyName(visitor) ?? findServiceName(visitor) ?? signs.findService();
  if (!isFromElsewhere || isMachine || signs.findCampaign() || headers.list) {
    return undefined;
  }
  const { name } = senderOf(headers);
  if (findFormWords(`${subject}\n${name.slice(0, 100)}\n${mailbox}@${domain}`)) {
    return { kind: 'person', sign: 'form' };
  }
  // A shop's mail to its customers may have such a Reply-To too, but a form writes to the site's owner.
  const isToOwner =
    headers.to.some(({ address }) => siteOf(address) === siteOf(domain)) || mailbox === 'wordpress';
  const isFromSite = signs.findLibrary() ?? (isToOwner && findNoReplyName(mailbox));
  const isRoutine = findRoleName(visitor) ?? findTransactionSubject(subject) ?? signs.findList();
  // A forwarder puts an address of its own into Reply-To.
  return isFromSite && !isRoutine && !headers.author
    ? { kind: 'person', sign: 'form', isDoubtful: !isToOwner }
    : undefined;
}

/** Looks for headers and senders that no person's mail has. */
function asDeclaredMachine(evidence: Evidence): Authorship | undefined {
  const { signs, mailbox, domain } = evidence;
  const noReply = findNoReplyName(mailbox);
  // A person may be called Root or Bot, so the name does not count in mail written with a mail program.
  const role = signs.findMailProgram() && !noReply ? '' : mailbox;
  return (
    found('automated', 'header', signs.findService()) ??
    found('automated', 'sender', findServiceName(role)) ??
    asCampaign(evidence, found('newsletter', 'header', signs.findCampaign())) ??
    found(
      'newsletter',
      'sender',
      /newsletter/.test(mailbox) && !signs.isAnswer ? 'newsletter' : findNewsletterName(role),
    ) ??
    found('automated', 'header', signs.findAutoSubmitted()) ??
    asMachine(
      evidence,
      found('automated', 'sender', noReply ?? (role ? findSendingSubdomain(domain) : undefined)),
    )
  );
}

function asWrittenByHand({ signs, subject }: Evidence): Authorship | undefined {
  const isPassedOn = findAnswerPrefix(subject) !== undefined;
  // Some newsletters carry In-Reply-To, and some a "Re:", but hardly one has both.
  const isBulk = !signs.isDiscussionList && (signs.findList() ?? signs.findSendingService());
  const isAnswer = isBulk ? signs.isAnswer && isPassedOn : signs.isAnswer || isPassedOn;
  if (isAnswer) {
    return { kind: 'person', sign: 'answer' };
  }
  return signs.findHints().length > 2
    ? undefined
    : found('person', 'program', signs.findMailProgram());
}

function asSentInBulk(evidence: Evidence): Authorship | undefined {
  const { signs } = evidence;
  const list = signs.isDiscussionList ? undefined : signs.findList();
  return asMachine(evidence, found('automated', 'header', list));
}

/** It takes two hints, one of them in the headers: a shop's owner writes of an invoice from info@ too. */
function byHints({ signs, mailbox, subject, headers }: Evidence): Authorship {
  const inHeaders = signs.findHints();
  const inWords = [findRoleName(mailbox), findTransactionSubject(subject)].filter(Boolean);
  const hints = [...inHeaders, ...inWords];
  // A list adds its own words on unsubscribing to every mail, so its text is read only on a hint.
  const isHinted = signs.offersOneClick || signs.findSendingService() !== undefined;
  const isDoubtful = !signs.isDiscussionList || (isHinted && headers.list !== undefined);
  // Some webmail sends only HTML, and its users write of invoices and passwords too.
  const isEveryday =
    signs.isOnlyHtml && inHeaders.length === 1 && /^(e?mail)?$/.test(findRoleName(mailbox) ?? '');
  if (inHeaders.length > 0 && hints.length > 1 && !isEveryday) {
    const isSettled = findTransactionSubject(subject) !== undefined;
    return {
      kind: 'automated',
      sign: 'hints',
      detail: hints.join(', '),
      isDoubtful: isDoubtful && !isSettled,
    };
  }
  return { kind: 'person', sign: 'none', isDoubtful };
}

/** For mail that is surely a machine's: whether it is a newsletter. */
function asMachine(evidence: Evidence, automated: Authorship | undefined): Authorship | undefined {
  const { signs, subject, headers } = evidence;
  if (!automated || findTransactionSubject(subject)) {
    return automated;
  }
  if (signs.isDiscussionList) {
    return { ...automated, isDoubtful: headers.list !== undefined };
  }
  return found('newsletter', 'header', signs.findList()) ?? { ...automated, isDoubtful: true };
}

/** Campaign programs send receipts too, but those offer no way to unsubscribe. */
function asCampaign(
  { signs, subject }: Evidence,
  campaign: Authorship | undefined,
): Authorship | undefined {
  const isReceipt = campaign && !signs.findList() && findTransactionSubject(subject);
  return isReceipt ? { ...campaign, kind: 'automated' } : campaign;
}

function found(
  kind: Author,
  sign: Authorship['sign'],
  detail: string | undefined,
): Authorship | undefined {
  return detail === undefined ? undefined : { kind, sign, detail: detail.slice(0, 60) };
}

function ownWordsOf(text: string): string {
  const quoteStart = text.search(QUOTE_START);
  const own = quoteStart < 0 ? text : text.slice(0, quoteStart);
  const ends =
    own.length > 2 * TEXT_ENDS ? `${own.slice(0, TEXT_ENDS)} ${own.slice(-TEXT_ENDS)}` : own;
  return straighten(plainText(ends));
}
