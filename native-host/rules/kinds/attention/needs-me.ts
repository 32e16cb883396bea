import { HOUR } from '../../../base/durations.ts';
import { type Dealings, type MailHeaders, senderAddressOf } from '../../mail.ts';
import { recipientsOf, saysItAnswers } from '../../parties/parties.ts';
import { findRoleName } from '../authorship/vocabulary.ts';

/** A person's mail needs the user when the weights of its signs add up to this. */
const ENOUGH = 5;

/** Whom the mail is meant for. */
const ADDRESSING = {
  onlyToMe: 4,
  toFew: 3,
  toMany: -1,
  copied: -1,
  notAddressed: -2,
  namesMe: 1,
  singlesMeOut: 4,
  namesAnother: -3,
  toAll: -2,
  replyToAll: -2,
};

/** What it says. */
const WORDING = {
  asks: 2,
  requests: 2,
  deadline: 2,
  trouble: 2,
  textUnread: 1,
  thanks: -9,
  noAction: -5,
  passesOn: -1,
  calendar: -3,
  mayPitch: -4,
  pitch: -8,
};

/** Who writes. */
const HISTORY = {
  answersMe: 4,
  inMyThread: 1,
  usuallyAnswered: 3,
  quicklyAnswered: 1,
  flagged: 1,
  known: 2,
  colleague: 2,
  knownDomain: 1,
  neverAnswered: -3,
  roleAddress: -1,
  falseAnswer: -3,
};

const WEIGHTS = { ...ADDRESSING, ...WORDING, ...HISTORY };

export type Sign = keyof typeof WEIGHTS;
export const ATTENTION_SIGNS = Object.keys(WEIGHTS) as [Sign, ...Sign[]];

const FEW = 4;
const MANY = 8;
const QUICK = 2 * HOUR;
const IGNORED_AFTER = 8;

export function isEnough(signs: Sign[]): boolean {
  return weightOf(signs) >= ENOUGH;
}

export function weightOf(signs: Sign[]): number {
  return signs.reduce((sum, sign) => sum + WEIGHTS[sign], 0);
}

/** The two signs that best explain the verdict, each the weightiest of its group. */
export function decidingSigns(signs: Sign[]): Sign[] {
  const direction = isEnough(signs) ? 1 : -1;
  const shareOf = (sign: Sign): number => direction * WEIGHTS[sign];
  const ranked = signs.filter((sign) => shareOf(sign) > 0).sort((a, b) => shareOf(b) - shareOf(a));
  const [said, known, addressed] = [WORDING, HISTORY, ADDRESSING].map((group) =>
    ranked.find((sign) => sign in group),
  );
  return [said ?? addressed, known ?? (said && addressed)].filter((sign) => sign !== undefined);
}

export function signsOf(
  headers: MailHeaders,
  dealings: Dealings,
  wording = headers.traits?.wording,
): Sign[] {
  const { place, isNamed, isAnswer, isWrittenTo, received, answered, answerTime } = dealings;
  const { isInvitation } = headers.traits ?? {};
  const cues = wording?.cues ?? [];
  const count = recipientsOf(headers).length;
  const isAlone = place === 'to' && count === 1;
  const isOnlyInTo = place === 'to' && headers.to.length === 1;
  const isReply = saysItAnswers(headers.subject);
  const isKnown = isWrittenTo || answered > 0;
  const isStranger = !isKnown && !isAnswer && !dealings.isColleague;
  const isUsual = answered >= 2 && answered >= received / 3;
  const [mailbox = ''] = senderAddressOf(headers).split('@');

  const holds: Record<Sign, unknown> = {
    onlyToMe: isAlone || (isOnlyInTo && count <= FEW),
    toFew: (place === 'to' && !isOnlyInTo && count <= FEW) || (isOnlyInTo && count > FEW),
    toMany: count > MANY && !isOnlyInTo,
    copied: place === 'cc',
    notAddressed: place === 'hidden',
    namesMe: isNamed && isAlone,
    singlesMeOut: isNamed && !isAlone,
    namesAnother: dealings.isOtherNamed && !isNamed,
    toAll: cues.includes('toAll') && !isNamed,
    replyToAll: isReply && !isAlone && !isNamed && !isAnswer,
    asks: cues.includes('asks'),
    requests: cues.includes('requests'),
    deadline: cues.includes('deadline'),
    trouble: cues.includes('trouble') || wording?.alert,
    textUnread: wording?.lacksText,
    thanks: cues.includes('thanks') && !cues.includes('trouble') && !cues.includes('deadline'),
    noAction: cues.includes('noAction') && !cues.includes('deadline'),
    passesOn: cues.includes('passesOn'),
    calendar: cues.includes('calendar') || isInvitation,
    mayPitch: isStranger && cues.includes('mayPitch'),
    pitch: isStranger && cues.includes('pitch'),
    answersMe: isAnswer,
    inMyThread: dealings.hasBegunThread && !isAnswer,
    usuallyAnswered: isUsual,
    quicklyAnswered: isUsual && answerTime !== undefined && answerTime <= QUICK,
    flagged: dealings.flagged > 0,
    known: isKnown && !isUsual,
    colleague: dealings.isColleague && !isKnown,
    knownDomain: dealings.isKnownDomain && isStranger,
    neverAnswered: received >= IGNORED_AFTER && answered + dealings.flagged === 0,
    roleAddress: isStranger && findRoleName(mailbox),
    // Sales tools put "Re:" before a first mail.
    falseAnswer: isStranger && isReply && headers.messageId && !headers.references?.length,
  };
  return ATTENTION_SIGNS.filter((sign) => holds[sign]);
}
