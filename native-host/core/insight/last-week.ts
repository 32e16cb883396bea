import { weeklyHolds } from '../../notifications/plan/holds.ts';
import { replay, type Showing } from '../../notifications/plan/replay.ts';
import { assess } from '../../rules/matching/assess.ts';
import { matchedRulesOf, type Verdict } from '../../rules/matching/verdict.ts';
import type { Rule } from '../../rules/model.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { mapInTurns } from './in-turns.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

export interface Judged {
  mail: Recent['mail'];
  verdicts: Verdict[];
  isUndecided: boolean;
}

/** The last week's mail that a rule could have been asked about. */
export function listJudgeable({ recent }: InsightSources): Recent[] {
  return recent
    .list()
    .filter(({ mail }) => [null, 'alreadyThere', 'alreadyRead'].includes(mail.notNew));
}

/** What the `asked` rules make of each mail, among `all`. */
export function judgeEach(recents: Recent[], all: Rule[], asked?: Rule[]): Promise<Judged[]> {
  return mapInTurns(recents, (recent) => judgeOne(recent, all, asked));
}

export function judgeOne({ mail, folded }: Recent, all: Rule[], asked?: Rule[]): Judged {
  const { verdicts, undecided } = assess({ mail, folded, zone: localZone }, all, asked);
  return { mail, verdicts, isUndecided: undecided.length > 0 };
}

export function matchingRules({ verdicts }: Judged): Rule[] {
  return matchedRulesOf(verdicts);
}

/** The rules that tell of the mail, or that the user has made to silence it. */
export function coveringRules({ verdicts }: Judged): Rule[] {
  return verdicts
    .filter(({ outcome }) => outcome === 'matched' || outcome === 'silenced')
    .map(({ rule }) => rule);
}

/** Muted mail is left out. */
export function replayJudged(
  { mail: engine, mutes, settings }: InsightSources,
  judged: Judged[],
  quietHours = settings.current.quietHours,
): Showing[] {
  const muted = mutes.mutedMailIds();
  const arrivals = judged
    .filter(({ mail }) => !muted.has(mail.id))
    .map((each) => ({
      id: each.mail.id,
      accountId: each.mail.accountId,
      twin: each.mail.twin,
      arrivedAt: each.mail.arrivedAt,
      hasCode: each.mail.headers.traits?.hasCode,
      hasSignInLink: each.mail.headers.traits?.wording?.hasSignInLink,
      rules: matchingRules(each),
    }));
  return replay(arrivals, localZone, weeklyHolds(quietHours, engine.knownAccounts(), localZone));
}
