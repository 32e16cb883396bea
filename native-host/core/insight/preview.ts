import type { Mark, Preview } from '../../api/insight.ts';
import { replay } from '../../notifications/replay.ts';
import { assess } from '../../rules/assess.ts';
import type { Hit } from '../../rules/matching.ts';
import { lacksAny, needsOf } from '../../rules/needs.ts';
import { appliesTo } from '../../rules/verdict.ts';
import { localZone } from '../../rules/wall-clock.ts';
import type { InsightSources } from './sources.ts';

const SAMPLES = 30;
const MARKS_PER_SAMPLE = 3;
const CONTEXT = { before: 24, match: 120, after: 120 };

/** What a rule, saved or not, would have made of the last week's mail. */
export function previewRule(
  { recent, rules, mail: { reader } }: InsightSources,
  input: unknown,
): Preview {
  const rule = { ...rules.parse(input), enabled: true };
  const others = rules.list().filter(({ id }) => id !== rule.id);
  const all = recent.list().filter(({ mail }) => appliesTo(rule, mail.accountId));
  const mails = all.filter(({ mail }) => !mail.isOutsidePrimary);
  const needs = needsOf([rule, ...others.filter(({ enabled }) => enabled && rule.fallback)]);
  const awaited = recent.fetchLacking(mails, needs).size;
  // Without its text, a body exclude would seem to let a mail through.
  const readable = mails.filter(({ mail }) => !lacksAny(mail, needs));

  const judged = readable.flatMap(({ mail, folded }) => {
    const { verdicts } = assess({ mail, folded, zone: localZone }, others, [rule]);
    return verdicts.map((verdict) => ({ mail, verdict }));
  });
  const arrivals = judged
    .filter(({ verdict }) => verdict.outcome === 'matched')
    .map(({ mail }) => mail.arrivedAt);
  return {
    total: mails.length,
    matched: arrivals.length,
    moments: replay(rule, arrivals, localZone),
    samples: judged
      .slice(0, SAMPLES)
      .map(({ mail, verdict: { outcome, includedBy, excludedBy } }) => ({
        mail: reader.summarise(mail.id),
        outcome,
        marks: (excludedBy ?? includedBy).slice(0, MARKS_PER_SAMPLE).map(markOf),
      })),
    texts: { awaited, unavailable: mails.length - readable.length - awaited },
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
