import type { Replay } from '../../api/insight.ts';
import type { Params } from '../../api/methods.ts';
import { shorten } from '../../base/display-text.ts';
import { groupBy } from '../../base/group-by.ts';
import { senderOf } from '../../rules/mail.ts';
import { needsOf } from '../../rules/matching/needs.ts';
import type { Rule } from '../../rules/model.ts';
import { withFallbacksLast, withRules } from '../../rules/order.ts';
import { favourSpeed } from '../../system/v8-tuning.ts';
import { coveringRules, type Judged, judgeEach, listJudgeable, replayJudged } from './last-week.ts';
import type { InsightSources } from './sources.ts';

const UNCOVERED_SAMPLES = 30;
const SENDERS_NAMED = 3;

/** What a set of rules, saved or not, would have made of the last week's mail together. */
export async function replayRules(
  sources: InsightSources,
  params: Params<'rules.replay'>,
): Promise<Replay> {
  const { recent, mutes, mail } = sources;
  const parse = (input: unknown): Rule => sources.rules.parse(input);
  const saved = params.rules?.map(parse) ?? sources.rules.list();
  const given = params.added ? withRules(saved, params.added.map(parse)) : saved;
  const rules = withFallbacksLast(given).filter(({ enabled }) => enabled);
  const isReading = mail.isReadingHistory();
  if (isReading) {
    favourSpeed();
  }
  const mails = listJudgeable(sources);
  const awaited = recent.fetchLacking(mails, needsOf(rules));
  const all = await judgeEach(
    mails.filter((each) => !awaited.has(each)).map((each) => recent.asIfVips(each, params.vips)),
    rules,
  );
  const judged = all.filter(({ isUndecided }) => !isUndecided);

  const taken = new Map<string, Judged[]>(
    given.filter(({ enabled }) => enabled).map(({ id }) => [id, []]),
  );
  for (const each of judged) {
    for (const { id } of coveringRules(each)) {
      taken.get(id)?.push(each);
    }
  }
  const muted = mutes.mutedMailIds();
  const uncovered = judged.filter(
    (each) => coveringRules(each).length === 0 && !muted.has(each.mail.id),
  );
  const samples = uncovered
    .slice(0, UNCOVERED_SAMPLES)
    .flatMap((each) => mail.reader.find(each.mail.id) ?? []);
  return {
    total: judged.length,
    moments: replayJudged(sources, judged, params.quietHours).map(({ at }) => at),
    rules: [...taken].map(([id, matched]) => ({
      id,
      matched: matched.length,
      senders: frequentSenders(matched),
    })),
    uncovered: {
      count: uncovered.length,
      samples: samples.map(({ id }) => mail.reader.summarise(id)),
    },
    awaited: awaited.size,
    unavailable: all.length - judged.length,
    isReading,
  };
}

function frequentSenders(judged: Judged[]): string[] {
  const senders = judged.map(({ mail }) => senderOf(mail.headers));
  const byName = groupBy(senders, ({ name, address }) => shorten(name || address, 60));
  const ranked = [...byName].filter(([name]) => name).sort((a, b) => b[1].length - a[1].length);
  return ranked.slice(0, SENDERS_NAMED).map(([sender]) => sender);
}
