import type { Mark, Preview } from '../../api/insight.ts';
import type { Hit } from '../../rules/matching/matching.ts';
import { lacksAny, needsOf } from '../../rules/matching/needs.ts';
import { appliesTo } from '../../rules/matching/verdict.ts';
import { isAtOnce } from '../../rules/model.ts';
import { withRules } from '../../rules/order.ts';
import { findExcludedWaiting } from './excluded-waiting.ts';
import { type Judged, judgeEach, listJudgeable, matchingRules, replayJudged } from './last-week.ts';
import type { InsightSources } from './sources.ts';

const SAMPLES = 30;
const MARKS_PER_SAMPLE = 3;
const CONTEXT = { before: 24, match: 120, after: 120 };

/** What a rule, saved or not, would have made of the last week's mail beside the other rules. */
export async function previewRule(sources: InsightSources, input: unknown): Promise<Preview> {
  const { recent, rules } = sources;
  const { reader } = sources.mail;
  const rule = { ...rules.parse(input), enabled: true };
  const others = rules.list().filter(({ id, enabled }) => enabled && id !== rule.id);
  const mails = listJudgeable(sources).filter(({ mail }) => appliesTo(rule, mail.accountId));
  const needs = needsOf(rule.fallback ? [rule, ...others] : [rule]);
  const awaited = recent.fetchLacking(mails, needs);
  // Without its text, a body exclude would seem to let a mail through.
  const readable = mails.filter((each) => !awaited.has(each) && !lacksAny(each.mail, needs));

  const judged = await judgeEach(readable, withRules(rules.list(), [rule]), [rule]);
  const isMatched = (_: unknown, index: number): boolean =>
    matchingRules(judged[index] as Judged).length > 0;
  const matched = readable.filter(isMatched);
  // Other rules matter to this one only where they tell of a mail before it.
  const toReplay =
    rule.skipNotified && !isAtOnce(rule)
      ? await judgeEach(matched, [rule, ...others])
      : judged.filter(isMatched);
  const showings = replayJudged(sources, toReplay);
  const own = showings.map(({ at, deliveries }) => ({
    at,
    count: deliveries.filter(({ ruleId }) => ruleId === rule.id).length,
  }));
  return {
    total: mails.length,
    matched: matched.length,
    excludedWaiting: findExcludedWaiting(sources, rule).length,
    notified: own.reduce((sum, { count }) => sum + count, 0),
    moments: own.filter(({ count }) => count > 0).map(({ at }) => at),
    samples: judged
      .filter(({ verdicts }) => verdicts.length > 0)
      .slice(0, SAMPLES)
      .flatMap(({ mail, verdicts }) => verdicts.map((verdict) => ({ mail, verdict })))
      .filter(({ mail }) => reader.find(mail.id))
      .map(({ mail, verdict: { outcome, includedBy, excludedBy } }) => ({
        mail: reader.summarise(mail.id),
        outcome,
        marks: (excludedBy ?? includedBy).slice(0, MARKS_PER_SAMPLE).map(markOf),
      })),
    texts: { awaited: awaited.size, unavailable: mails.length - readable.length - awaited.size },
  };
}

function markOf({ term, value }: Hit): Mark {
  const [start, end] = term.placeIn(value);
  const cut = (from: number, to: number): string =>
    value.plain.slice(Math.max(0, from), to).replace(/\p{Cs}/gu, '');
  const matchEnd = Math.min(end, start + CONTEXT.match);
  const from = start - CONTEXT.before;
  return {
    field: value.field,
    before: (from > 0 ? '…' : '') + cut(from, start),
    match: cut(start, matchEnd),
    after: cut(matchEnd, matchEnd + CONTEXT.after),
  };
}
