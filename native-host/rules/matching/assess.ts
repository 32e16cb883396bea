import type { Rule } from '../model.ts';
import { type Selection, selectorOf, UNDECIDED, type Undecided } from './matching.ts';
import { appliesTo, type Case, isTaking, judge, type Verdict } from './verdict.ts';

export interface Assessment {
  verdicts: Verdict[];
  /** These need a part of the mail that is not at hand. */
  undecided: Rule[];
}

/** The first rule that keeps a mail from others. It is undecided while a rule might, and none surely does. */
type Claimant = Rule | Undecided | undefined;

/** What each of the `asked` rules makes of a mail, at its place among `all`. The fallbacks stand last there. */
export function assess(theCase: Case, all: Rule[], asked?: Rule[]): Assessment {
  const assessment: Assessment = { verdicts: [], undecided: [] };
  const isAsked = (rule: Rule): boolean => asked?.includes(rule) ?? true;
  const isFallbackAsked = asked?.some(({ fallback }) => fallback) ?? true;
  let ofOrdinary: Claimant;
  let ofFallbacks: Claimant;
  for (const rule of all) {
    const mayClaim = rule.enabled && appliesTo(rule, theCase.mail.accountId);
    const stops = mayClaim && rule.stop;
    const starves = stops || (mayClaim && !rule.fallback && isFallbackAsked);
    const selection = isAsked(rule) || starves ? selectorOf(rule)(theCase.folded) : undefined;
    if (!selection) {
      continue;
    }
    const claimant = rule.fallback ? ofFallbacks : ofOrdinary;
    const verdict = isAsked(rule) ? below(claimant, judge(rule, selection, theCase)) : undefined;
    if (verdict === UNDECIDED) {
      assessment.undecided.push(rule);
    } else if (verdict) {
      assessment.verdicts.push(verdict);
    }
    ofOrdinary = stops ? firstClaimant(ofOrdinary, rule, selection) : ofOrdinary;
    ofFallbacks = starves ? firstClaimant(ofFallbacks, rule, selection) : ofFallbacks;
  }
  return assessment;
}

/** Whether the rule's filters alone select the mail, whatever its hours. */
export function selects(rule: Rule, { folded }: Pick<Case, 'folded'>): boolean | Undecided {
  return isSelection(selectorOf(rule)(folded));
}

function isSelection(selection: Selection | Undecided | undefined): boolean | Undecided {
  if (selection === UNDECIDED) {
    return UNDECIDED;
  }
  if (!selection || selection.excludedBy) {
    return false;
  }
  return selection.mayBeExcluded ? UNDECIDED : true;
}

function firstClaimant(earlier: Claimant, rule: Rule, selection: Selection | Undecided): Claimant {
  const isSelected = isSelection(selection);
  if (!isSelected || (earlier && earlier !== UNDECIDED)) {
    return earlier;
  }
  return isSelected === UNDECIDED ? UNDECIDED : rule;
}

/** What is left of a verdict below a rule that takes the mail, or may yet. */
function below(
  claimant: Claimant,
  verdict: Verdict | Undecided | undefined,
): Verdict | Undecided | undefined {
  if (!claimant || !verdict) {
    return verdict;
  }
  if (verdict === UNDECIDED) {
    return claimant === UNDECIDED ? UNDECIDED : undefined;
  }
  if (claimant === UNDECIDED) {
    return verdict.outcome === 'matched' ? UNDECIDED : verdict;
  }
  return isTaking(verdict) ? { ...verdict, outcome: 'claimed', claimedBy: claimant } : verdict;
}
