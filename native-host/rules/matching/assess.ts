import type { Rule } from '../model.ts';
import { firstFound, selectorOf, UNDECIDED, type Undecided } from './matching.ts';
import { appliesTo, type Case, judge, type Verdict } from './verdict.ts';

export interface Assessment {
  verdicts: Verdict[];
  /** These need a part of the mail that is not at hand. */
  undecided: Rule[];
}

/** What each of the `asked` rules makes of a mail. A fallback also looks at `all` the others. */
export function assess(theCase: Case, all: Rule[], asked = all): Assessment {
  const assessment: Assessment = { verdicts: [], undecided: [] };
  let claim: { by: Rule | Undecided | undefined } | undefined;
  for (const rule of asked) {
    let verdict = judge(rule, theCase);
    if (rule.fallback && verdict) {
      claim ??= { by: findClaimant(theCase, all) };
      verdict = asFallback(verdict, claim.by);
    }
    if (verdict === UNDECIDED) {
      assessment.undecided.push(rule);
    } else if (verdict) {
      assessment.verdicts.push(verdict);
    }
  }
  return assessment;
}

/** Whether the rule's filters alone select the mail, whatever its hours. */
export function selects(rule: Rule, { folded }: Pick<Case, 'folded'>): boolean | Undecided {
  const selection = selectorOf(rule)(folded);
  if (selection === UNDECIDED) {
    return UNDECIDED;
  }
  if (!selection || selection.excludedBy) {
    return false;
  }
  return selection.mayBeExcluded ? UNDECIDED : true;
}

/** The first ordinary rule that keeps the mail from the fallbacks. */
function findClaimant(theCase: Case, all: Rule[]): Rule | Undecided | undefined {
  return firstFound(all, (rule) => {
    const mayClaim = rule.enabled && !rule.fallback && appliesTo(rule, theCase.mail.accountId);
    const isSelected = mayClaim && selects(rule, theCase);
    return isSelected === true ? rule : isSelected || undefined;
  });
}

function asFallback(
  verdict: Verdict | Undecided,
  claimant: Rule | Undecided | undefined,
): Verdict | Undecided | undefined {
  if (!claimant || (verdict !== UNDECIDED && verdict.outcome !== 'matched')) {
    return verdict;
  }
  if (claimant === UNDECIDED) {
    return UNDECIDED;
  }
  return verdict === UNDECIDED
    ? undefined
    : { ...verdict, outcome: 'claimed', claimedBy: claimant };
}
