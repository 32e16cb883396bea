import { judgeByHeaders, settleAuthorship } from '../../rules/kinds/authorship/authorship.ts';
import { HeaderSigns } from '../../rules/kinds/authorship/header-signs.ts';
import {
  findCode,
  hintsAtCode,
  speaksOfCode,
  statesCode,
} from '../../rules/kinds/codes/find-code.ts';
import {
  type Authorship,
  type Mail,
  type MailHeaders,
  type MailText,
  senderAddressOf,
  type Traits,
  type WholeHeader,
} from '../../rules/mail.ts';
import { holdsInvitation, isInvitationBy } from './calendar.ts';
import { findTextParts, type MimePart } from './text-parts.ts';

type Decoded = Pick<Mail, 'headers' | 'wholeHeader' | 'text'>;

/** A sign-in mail's text fits in this with its markup. Most newsletters are longer. */
const SHORT_MAIL_BYTES = 32 * 1024;

/** A text is searched to learn whether it has a code, and a moment later for the code to show. */
const codes = new WeakMap<MailText, string>();

export function readTraits(
  headers: MailHeaders,
  wholeHeader: WholeHeader,
  root: MimePart | undefined,
  deliveredTo: string[],
): Traits {
  const signs = new HeaderSigns(wholeHeader, headers);
  const authorship = judgeByHeaders(headers, signs);
  return {
    authorship,
    hasCode: hasCodeByHeaders({ headers, wholeHeader }, authorship, root),
    isInvitation: root !== undefined && holdsInvitation(root),
    isMention: signs.isMention || undefined,
    isAutoReply: signs.findAutoReply() ? true : undefined,
    isViaList: signs.findList() !== undefined,
    deliveredTo,
  };
}

/** Decides by the text the kinds that the headers left open. With no text, it goes by the headers. */
export function withSettledTraits(headers: MailHeaders, text: MailText | undefined): MailHeaders {
  const { traits } = headers;
  if (!traits) {
    return headers;
  }
  const isInvitation = traits.isInvitation ?? isInvitationBy(headers, text?.calendarMethod);
  const authorship = settleAuthorship(traits.authorship, text, headers);
  const hasCode = traits.hasCode ?? codeIn(headers.subject, text) !== undefined;
  return { ...headers, traits: { ...traits, isInvitation, authorship, hasCode } };
}

/** The sign-in code of a mail that is known to hold one. That of a forged mail is not offered. */
export function codeOf({ headers, wholeHeader, text }: Decoded): string | undefined {
  return headers.traits?.hasCode && !headers.isForged
    ? (declaredCode(wholeHeader) ?? codeIn(headers.subject, text) ?? findCode(headers.subject))
    : undefined;
}

/**
 * Gives nothing for a mail that might hold one, so that its text is read. A sign-in mail may carry a
 * newsletter's headers or a person's, and then it has to be short for a newsletter, or its subject or its
 * sender's mailbox has to give a reason.
 */
function hasCodeByHeaders(
  { headers, wholeHeader }: Decoded,
  { kind, sign, isDoubtful }: Authorship,
  root: MimePart | undefined,
): boolean | undefined {
  if (sign === 'bounce') {
    return false;
  }
  if (declaredCode(wholeHeader) ?? (kind !== 'newsletter' && statesCode(headers.subject))) {
    return true;
  }
  const [mailbox = ''] = senderAddressOf(headers).split('@');
  const mayHoldOne =
    isDoubtful ||
    kind === 'automated' ||
    (kind === 'newsletter' && root !== undefined && isShort(root)) ||
    speaksOfCode(headers.subject) ||
    (sign !== 'answer' && hintsAtCode(headers.subject, mailbox));
  return mayHoldOne ? undefined : false;
}

function codeIn(subject: string, text: MailText | undefined): string | undefined {
  const code = (text && codes.get(text)) ?? findCode(subject, text);
  if (text && code) {
    codes.set(text, code);
  }
  return code;
}

function isShort(root: MimePart): boolean {
  const bytes = findTextParts(root).reduce((total, { node }) => total + (node.size ?? 0), 0);
  return bytes <= SHORT_MAIL_BYTES;
}

function declaredCode(wholeHeader: WholeHeader | undefined): string | undefined {
  const [header = ''] = wholeHeader?.valuesOf('one-time-code') ?? [];
  return /(?:^|;)\s*code="?([A-Za-z0-9-]{4,24})"?\s*(?:;|$)/.exec(header)?.[1];
}
