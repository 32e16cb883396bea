import type { Activity, Decision } from '../../api/insight.ts';
import type { Params } from '../../api/methods.ts';
import { type Page, takePage } from '../../api/paging.ts';
import { LIMITS } from '../../base/limits.ts';
import { foldText } from '../../rules/fold-text.ts';
import { NO_NEEDS } from '../../rules/matching/needs.ts';
import { OUTCOMES, type Verdict } from '../../rules/matching/verdict.ts';
import { type MailHeaders, type Rule, senderAddressOf } from '../../rules/model.ts';
import { isHeld } from '../../rules/time/due-time.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import type { Store } from '../../store/store.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

/** A mail may meet a thousand rules. This many explain it well enough. */
const DECISIONS_KEPT = 20;
const DETAILS_KEPT = 5;

/** The record of why a mail does or does not notify, the most telling verdicts first. */
export function decisionsOf(verdicts: Verdict[], arrivedAt: number): Decision[] {
  const rank = ({ outcome }: Verdict): number => OUTCOMES.indexOf(outcome);
  const telling = verdicts.toSorted((a, b) => rank(a) - rank(b)).slice(0, DECISIONS_KEPT);
  return telling.map(({ rule, outcome, includedBy, excludedBy, claimedBy }) => {
    const { timeframes, timeframeMatch } = rule;
    const hits = (excludedBy ?? includedBy).slice(0, DETAILS_KEPT);
    const isOutside = outcome === 'outsideHours' || isHeld(rule, arrivedAt, localZone);
    return {
      ruleId: rule.id,
      rule: rule.name,
      outcome,
      claimedBy: claimedBy?.name,
      isFallback: rule.fallback || undefined,
      filters: hits.map(({ filter: { field, name, match }, term }) => ({
        field,
        name,
        match,
        query: term.text,
      })),
      hours: isOutside
        ? { timeframes: timeframes.slice(0, DETAILS_KEPT), timeframeMatch }
        : undefined,
    };
  });
}

export function assumedDecisionOf({ id, name }: Rule): Decision {
  return { ruleId: id, rule: name, outcome: 'matched', filters: [], isAssumed: true };
}

export function listActivity(
  { recent, store, rules, mail: { reader } }: InsightSources,
  { search = '', fetchKinds, ...paging }: Params<'activity.list'>,
): Page<Activity> {
  const wanted = foldText(search);
  const isWanted = ({ folded }: Recent): boolean =>
    [...folded.valuesOf('from'), ...folded.valuesOf('subject')].some((value) =>
      value.folded.includes(wanted),
    );
  const recents = wanted ? recent.list().filter(isWanted) : recent.list();
  if (fetchKinds) {
    const { offset = 0, limit = LIMITS.pageItems } = paging;
    recent.fetchLacking(recents.slice(offset, offset + limit), {
      ...NO_NEEDS,
      traits: true,
      authorship: true,
    });
  }
  return takePage(recents, paging, ({ mail: { id, headers } }) => ({
    mail: reader.summarise(id),
    ...store.decisions.of(id),
    mutes: store.mutes.ofMail(id),
    sends: store.sends.recordsOf(id),
    authorship: describeAuthorship(store, store.mails.find(id)?.headers, headers),
    undecidedRules: (store.undecided.find(id)?.ruleIds ?? []).flatMap(
      (each) => rules.find(each)?.name ?? [],
    ),
  }));
}

/** What was stored when the mail was judged goes before what a page has worked out since. */
function describeAuthorship(
  store: Store,
  ...versions: (MailHeaders | undefined)[]
): Activity['authorship'] {
  const known = versions.filter((headers) => headers !== undefined);
  const kind = known[0] && store.senderKinds.find(senderAddressOf(known[0]));
  if (kind) {
    return { kind, sign: 'corrected' };
  }
  const settled = known
    .map(({ traits }) => traits?.authorship)
    .find((each) => each && !each.isDoubtful);
  return settled ? { kind: settled.kind, sign: settled.sign, detail: settled.detail } : null;
}
