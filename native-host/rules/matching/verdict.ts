import type { Mail } from '../mail.ts';
import { isNever, type Rule } from '../model.ts';
import { acceptsArrival } from '../time/due-time.ts';
import type { Zone } from '../time/wall-clock.ts';
import type { FoldedMail } from './folded-mail.ts';
import { type Selection, UNDECIDED, type Undecided } from './matching.ts';

/** Only `matched` notifies. The others say what stood in the way of a mail that a rule selects. */
export const OUTCOMES = [
  'matched',
  'silenced',
  'excluded',
  'outsideHours',
  'claimed',
  'otherAccount',
  'switchedOff',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Verdict extends Selection {
  rule: Rule;
  outcome: Outcome;
  /** The rule above it that has taken the mail. */
  claimedBy?: Rule;
}

export interface Case {
  mail: Pick<Mail, 'accountId' | 'arrivedAt'>;
  folded: FoldedMail;
  zone: Zone;
}

/** It is undecided only where a part of the mail that is not at hand could make the rule notify. */
export function judge(
  rule: Rule,
  selection: Selection | Undecided,
  theCase: Case,
): Verdict | Undecided | undefined {
  const obstacle = findObstacle(rule, theCase);
  if (selection === UNDECIDED) {
    return obstacle ? undefined : UNDECIDED;
  }
  const outcome = selection.excludedBy ? 'excluded' : (obstacle ?? 'matched');
  return outcome === 'matched' && selection.mayBeExcluded
    ? UNDECIDED
    : { ...selection, rule, outcome };
}

/** The mail is the rule's to deal with, whether or not it tells of it. */
export function isTaking({ outcome }: Pick<Verdict, 'outcome'>): boolean {
  return outcome === 'matched' || outcome === 'outsideHours' || outcome === 'silenced';
}

export function matchedRulesOf(verdicts: Verdict[]): Rule[] {
  return verdicts.filter(({ outcome }) => outcome === 'matched').map(({ rule }) => rule);
}

function findObstacle(rule: Rule, { mail, zone }: Case): Outcome | undefined {
  if (!appliesTo(rule, mail.accountId)) {
    return 'otherAccount';
  }
  if (!rule.enabled) {
    return 'switchedOff';
  }
  if (isNever(rule)) {
    return 'silenced';
  }
  return acceptsArrival(rule, mail.arrivedAt, zone) ? undefined : 'outsideHours';
}

/** A mail from a file has no account, and is tried against the rules of all. */
export function appliesTo(
  { accounts }: Pick<Rule, 'accounts'>,
  accountId: string | undefined,
): boolean {
  return !accountId || !accounts || accounts.includes(accountId);
}
