import { acceptsArrival } from './due-time.ts';
import type { FoldedMail } from './folded-mail.ts';
import type { Selection, Selector } from './matching.ts';
import type { Mail, Rule } from './model.ts';
import type { Zone } from './wall-clock.ts';

/** Only `matched` notifies. The others say what stood in the way of a mail that a rule selects. */
export const OUTCOMES = [
  'matched',
  'excluded',
  'outsideHours',
  'otherAccount',
  'switchedOff',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Verdict extends Selection {
  rule: Rule;
  outcome: Outcome;
}

export interface Case {
  mail: Pick<Mail, 'accountId' | 'arrivedAt'>;
  folded: FoldedMail;
  zone: Zone;
}

/** Gives nothing when none of the rule's includes selects the mail. */
export function judge(
  rule: Rule,
  select: Selector,
  { mail, folded, zone }: Case,
): Verdict | undefined {
  const selection = select(folded);
  if (!selection) {
    return undefined;
  }
  const obstacles: [Outcome, boolean][] = [
    ['excluded', selection.excludedBy !== undefined],
    ['otherAccount', !appliesTo(rule, mail.accountId)],
    ['switchedOff', !rule.enabled],
    ['outsideHours', !acceptsArrival(rule, mail.arrivedAt, zone)],
  ];
  const [outcome = 'matched'] = obstacles.find(([, stands]) => stands) ?? [];
  return { ...selection, rule, outcome };
}

/** A mail from a file has no account, and is tried against the rules of all. */
export function appliesTo(
  { accounts }: Pick<Rule, 'accounts'>,
  accountId: string | undefined,
): boolean {
  return !accountId || !accounts || accounts.includes(accountId);
}
