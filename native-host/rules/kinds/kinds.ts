import type { Author, Authorship } from '../mail.ts';
import { KINDS, type Kind } from '../model.ts';
import { onlyRecipientOf } from '../parties/parties.ts';
import {
  awaitsWording,
  type Judged,
  judgeAlert,
  judgeNeedsMe,
  judgeSignInLink,
  type Reason,
} from './attention/verdicts.ts';

const JUDGES = { signInLink: judgeSignInLink, alert: judgeAlert, needsMe: judgeNeedsMe };

/** Gives nothing while it cannot be told. */
export function isOfKind(kind: Kind, mail: Judged): boolean | undefined {
  const { headers, relations } = mail;
  const { traits, isForged = false } = headers;
  if (!traits) {
    return undefined;
  }
  switch (kind) {
    case 'forged':
      return isForged;
    case 'vip':
      return !isForged && relations?.preferred().isVip;
    case 'signInLink':
    case 'alert':
    case 'needsMe':
      return JUDGES[kind](mail, presumedAuthorOf(mail))?.holds;
    case 'code':
      return !isForged && traits.hasCode;
    case 'invitation':
      return traits.isInvitation || (headers.missing ? undefined : traits.isInvitation);
    case 'direct':
      return (
        !traits.isViaList && onlyRecipientOf(headers) !== undefined && relations?.isToOwnAddress()
      );
    case 'known':
      return !isForged && relations?.isFromKnown();
    case 'reply':
      return relations?.isReply();
    default: {
      const authorship = authorshipOf(mail);
      // Mail that is surely a machine's is in doubt only between newsletter and automated, so "person" is decided.
      const isOpen = authorship?.isDoubtful && (kind !== 'person' || authorship.kind === 'person');
      return isOpen ? undefined : authorship?.kind === kind;
    }
  }
}

export function kindsOf(mail: Judged): Kind[] {
  return KINDS.filter((kind) => isOfKind(kind, mail));
}

export function authorshipOf({ headers, relations }: Judged): Authorship | undefined {
  const kind = relations?.correctedKind();
  return kind ? { kind, sign: 'corrected' } : headers.traits?.authorship;
}

export function lacksWording(mail: Judged): boolean {
  return awaitsWording(mail, presumedAuthorOf(mail));
}

/** Whether the mail needs the user in any of these ways, and the chief reasons for that. */
export function explainAttention(mail: Judged): { isNeeded: boolean; reasons: Reason[] } {
  if (isOfKind('vip', mail)) {
    return { isNeeded: true, reasons: ['vip'] };
  }
  const findings = Object.values(JUDGES).map((judge) => judge(mail, presumedAuthorOf(mail)));
  const { holds = false, reasons = [] } =
    findings.find((each) => each?.holds) ?? findings.at(-1) ?? {};
  return { isNeeded: holds, reasons };
}

/** Gives nothing for a person's mail that its text may yet show to be a machine's. */
function presumedAuthorOf(mail: Judged): Author | undefined {
  const { kind, isDoubtful } = authorshipOf(mail) ?? {};
  return isDoubtful && kind === 'person' ? undefined : kind;
}
