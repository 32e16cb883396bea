import type { Preview, Share } from '../../api/insight.ts';
import type { Params } from '../../api/methods.ts';
import { groupBy } from '../../base/group-by.ts';
import { lacksAny, needsOf } from '../../rules/matching/needs.ts';
import { findStarver } from '../../rules/matching/overlap.ts';
import { appliesTo, isTaking, type Outcome, type Verdict } from '../../rules/matching/verdict.ts';
import type { Rule } from '../../rules/model.ts';
import { inOrderOf, withRules } from '../../rules/order.ts';
import { type Judged, judgeEach, listJudgeable, matchingRules, replayJudged } from './last-week.ts';
import { markOf } from './marks.ts';
import { findMisplacedWaiting } from './misplaced-waiting.ts';
import type { InsightSources } from './sources.ts';

const SAMPLES = 30;
const MARKS_PER_SAMPLE = 3;

/** A mail that the previewed rule's includes select, with that rule's own verdict. */
interface Selected extends Judged {
  own: Verdict;
}

/** What a rule, saved or not, would have made of the last week's mail at its place among the others. */
export async function previewRule(
  sources: InsightSources,
  params: Params<'rules.preview'>,
): Promise<Preview> {
  const rule = { ...sources.rules.parse(params.rule), enabled: true };
  const listed = inOrderOf(withRules(sources.rules.list(), [rule]), params.order ?? []);
  const rules = listed.filter(({ enabled }) => enabled);
  const { selected, ...progress } = await judgeSelected(sources, rule, rules);
  const taken = selected.filter(({ own }) => isTaking(own));
  const starver = findStarver(rule, rules);
  return {
    ...progress,
    ...replaySelected(sources, rule, selected),
    takenBy: tally(selected.flatMap(({ own }) => own.claimedBy ?? [])),
    takesFrom: tally(taken.flatMap((each) => listLosers(each, rule))),
    sharesWith: tally(taken.flatMap(matchingRules).filter((other) => other !== rule)),
    starvedBy: starver && { ruleId: starver.id, rule: starver.name },
    excludedWaiting: findMisplacedWaiting(sources, rule, listed).length,
    samples: samplesOf(sources, selected),
  };
}

/** The other rules are tried only on the mail that this one selects, so only that is fetched for them. */
async function judgeSelected(
  sources: InsightSources,
  rule: Rule,
  rules: Rule[],
): Promise<Pick<Preview, 'total' | 'texts'> & { selected: Selected[] }> {
  const { recent } = sources;
  const mails = listJudgeable(sources).filter(({ mail }) => appliesTo(rule, mail.accountId));
  const needs = needsOf([rule]);
  const awaited = recent.fetchLacking(mails, needs);
  // Without its text, a body exclude would seem to let a mail through.
  const readable = mails.filter((each) => !awaited.has(each) && !lacksAny(each.mail, needs));
  const alone = await judgeEach(readable, [rule]);
  const candidates = readable.filter((_, index) => alone[index]?.verdicts.length);
  const awaitedForOthers = recent.fetchLacking(candidates, needsOf(rules));
  const ready = candidates.filter((each) => !awaitedForOthers.has(each));
  const selected = (await judgeEach(ready, rules)).flatMap((judged) => {
    const own = judged.verdicts.find((verdict) => verdict.rule === rule);
    return own ? [{ ...judged, own }] : [];
  });
  const texts = {
    awaited: awaited.size + awaitedForOthers.size,
    unavailable: mails.length - awaited.size - readable.length + ready.length - selected.length,
  };
  return { total: mails.length, texts, selected };
}

function replaySelected(
  sources: InsightSources,
  rule: Rule,
  selected: Selected[],
): Pick<Preview, 'matched' | 'notified' | 'untold' | 'moments' | 'otherMoments'> {
  const withOutcome = (outcome: Outcome): Selected[] =>
    selected.filter(({ own }) => own.outcome === outcome);
  const showings = replayJudged(
    sources,
    selected.filter(({ own }) => own.outcome !== 'excluded'),
  ).map(({ at, deliveries }) => ({
    at,
    count: deliveries.filter(({ ruleId }) => ruleId === rule.id).length,
  }));
  const matched = withOutcome('matched');
  const mutedIds = sources.mutes.mutedMailIds();
  const muted = matched.filter(({ mail }) => mutedIds.has(mail.id)).length;
  const notified = showings.reduce((sum, { count }) => sum + count, 0);
  return {
    matched: matched.length,
    notified,
    untold: {
      outsideHours: withOutcome('outsideHours').length,
      silenced: withOutcome('silenced').length,
      muted,
      toldAlready: matched.length - muted - notified,
    },
    moments: showings.filter(({ count }) => count > 0).map(({ at }) => at),
    otherMoments: showings.filter(({ count }) => count === 0).map(({ at }) => at),
  };
}

/** The rules that would have had this mail, but for `rule`. */
function listLosers({ verdicts }: Judged, rule: Rule): Rule[] {
  const wanting = verdicts.filter(
    (verdict) => verdict.rule !== rule && (isTaking(verdict) || verdict.claimedBy === rule),
  );
  const ordinary = wanting.filter((verdict) => !verdict.rule.fallback);
  const inLine = ordinary.length > 0 ? ordinary : wanting;
  const lastReached = inLine.findIndex((verdict) => verdict.rule.stop);
  return inLine
    .slice(0, lastReached < 0 ? undefined : lastReached + 1)
    .filter(({ claimedBy }) => claimedBy === rule)
    .map((verdict) => verdict.rule);
}

/** The most frequent first. */
function tally(rules: Rule[]): Share[] {
  return [...groupBy(rules, (rule) => rule)]
    .map(([{ id, name }, { length }]) => ({ ruleId: id, rule: name, count: length }))
    .sort((a, b) => b.count - a.count);
}

function samplesOf({ mail: { reader } }: InsightSources, selected: Selected[]): Preview['samples'] {
  return selected
    .slice(0, SAMPLES)
    .filter(({ mail }) => reader.find(mail.id))
    .map(({ mail, own: { outcome, includedBy, excludedBy } }) => ({
      mail: reader.summarise(mail.id),
      outcome,
      marks: (excludedBy ?? includedBy).slice(0, MARKS_PER_SAMPLE).map(markOf),
    }));
}
