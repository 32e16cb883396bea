import { HOUR, MINUTE } from '../../../base/durations.ts';
import { ALERTS, type Alert, type Author, type Mail, senderAddressOf } from '../../mail.ts';
import { findRoleName } from '../authorship/vocabulary.ts';
import { mayBeUrgent } from './alerts.ts';
import { ATTENTION_SIGNS, decidingSigns, isEnough, signsOf } from './needs-me.ts';

export type Judged = Pick<Mail, 'headers' | 'relations'> & Partial<Pick<Mail, 'arrivedAt'>>;

/** Why a mail does or does not need the user. */
export const REASONS = [
  ...ATTENTION_SIGNS,
  ...ALERTS,
  'signInLink',
  'vip',
  'follow',
  'promote',
  'demote',
  'forged',
  'nothingAsked',
] as const;
export type Reason = (typeof REASONS)[number];

export interface Finding {
  holds: boolean;
  reasons: Reason[];
}

const SOON = 4 * HOUR;
const NOTHING: Finding = { holds: false, reasons: [] };

/** `author` is absent while that is in doubt. Each of these gives nothing while it cannot be told. */
export function judgeNeedsMe(mail: Judged, author: Author | undefined): Finding | undefined {
  const { headers, relations } = mail;
  const { isFollowed, correction } = relations?.preferred() ?? {};
  if (headers.isForged) {
    return { holds: false, reasons: ['forged'] };
  }
  if (isFollowed) {
    return { holds: true, reasons: ['follow'] };
  }
  if (correction === 'demote') {
    return { holds: false, reasons: [correction] };
  }
  if (!author || !relations) {
    return undefined;
  }
  if (author !== 'person') {
    return NOTHING;
  }
  if (correction) {
    return { holds: true, reasons: [correction] };
  }
  if (!headers.traits?.wording) {
    return undefined;
  }
  const dealings = relations.dealings();
  const signs = signsOf(headers, dealings);
  const holds = isEnough(signs);
  // Sent mail that has not been read yet can only speak for a mail, so it is waited for only where that would be enough.
  const atBest = {
    ...dealings,
    isWrittenTo: true,
    isAnswer: Boolean(headers.references?.length) || dealings.isAnswer,
  };
  if (!holds && isEnough(signsOf(headers, atBest)) && !relations.isUpToDate()) {
    return undefined;
  }
  const reasons = decidingSigns(signs);
  return { holds, reasons: reasons.length > 0 ? reasons : ['nothingAsked'] };
}

export function judgeAlert(mail: Judged, author: Author | undefined): Finding | undefined {
  const { headers, relations } = mail;
  const { correction } = relations?.preferred() ?? {};
  if (headers.isForged) {
    return NOTHING;
  }
  if (correction === 'promote' && author) {
    return author === 'person' ? NOTHING : { holds: true, reasons: [correction] };
  }
  const alert = findAlertOf(mail, author);
  // Which sort of mail it is, and so whether the user has put it off, shows only in its text.
  return alert === null || (alert && correction === 'demote')
    ? NOTHING
    : alert && { holds: true, reasons: [alert] };
}

export function judgeSignInLink(mail: Judged, author: Author | undefined): Finding | undefined {
  const { headers } = mail;
  const { wording } = headers.traits ?? {};
  if (headers.isForged || !mayBeMachines(mail, author) || isPlainNewsletter(mail, author)) {
    return NOTHING;
  }
  return wording && (wording.hasSignInLink ? { holds: true, reasons: ['signInLink'] } : NOTHING);
}

/** Whether only its text can tell if a mail needs the user. */
export function awaitsWording(mail: Judged, author: Author | undefined): boolean {
  const { traits, isForged } = mail.headers;
  return traits !== undefined && !traits.wording && !isForged && !isPlainNewsletter(mail, author);
}

/** Null for a mail that is surely no alert. */
function findAlertOf(mail: Judged, author: Author | undefined): Alert | null | undefined {
  const { headers, arrivedAt = 0 } = mail;
  const { wording, isMention, isInvitation } = headers.traits ?? {};
  if (isMention) {
    return 'mention';
  }
  if (isPlainNewsletter(mail, author) || (!mayBeMachines(mail, author) && isInvitation === false)) {
    return null;
  }
  if (!wording) {
    return undefined;
  }
  const lead = (wording.startsAt ?? Number.POSITIVE_INFINITY) - arrivedAt;
  if (isInvitation && lead > -15 * MINUTE && lead <= SOON) {
    return 'meeting';
  }
  return wording.alert ?? null;
}

/** A small service may write from support@ with no sign of a machine in its headers. */
function mayBeMachines({ headers, relations }: Judged, author: Author | undefined): boolean {
  const [mailbox = ''] = senderAddressOf(headers).split('@');
  const isUnsigned = headers.traits?.authorship.sign === 'none' && !relations?.correctedKind();
  return author !== 'person' || (isUnsigned && findRoleName(mailbox) !== undefined);
}

function isPlainNewsletter({ headers }: Judged, author: Author | undefined): boolean {
  return author === 'newsletter' && !mayBeUrgent(headers.subject);
}
