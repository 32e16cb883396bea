import type { Miss } from '../../api/insight.ts';
import type { Params } from '../../api/methods.ts';
import { type Page, takePage } from '../../api/paging.ts';
import { compileFilters, UNDECIDED } from '../../rules/matching/matching.ts';
import { needsOf } from '../../rules/matching/needs.ts';
import { chainsOf, type Filter, type Rule, termsOf } from '../../rules/model.ts';
import { mailNotKept } from '../../store/mail-store.ts';
import type { Recent } from './recent-mail.ts';
import type { InsightSources } from './sources.ts';

const FILTERS_NAMED = 3;
const TERMS_NAMED = 10;

/** Why each switched-on rule that had no say on a mail does not select it. */
export function listMisses(
  { recent, rules, runner }: InsightSources,
  { id, ...paging }: Params<'activity.misses'>,
): Page<Miss> {
  const found = recent.list().find(({ mail }) => mail.id === id);
  if (!found) {
    throw mailNotKept();
  }
  const decided = new Set(runner.decisionsOn(id).map(({ ruleId }) => ruleId));
  const others = rules.list().filter((rule) => rule.enabled && !decided.has(rule.id));
  recent.fetchLacking([found], needsOf(others));
  return takePage(others, paging, (rule) => missOf(rule, found));
}

function missOf(rule: Rule, { folded }: Recent): Miss {
  const includes = rule.filters.filter(({ type }) => type === 'include');
  const selection = compileFilters({ ...rule, filters: includes })(folded);
  const isUnmet = (filters: Filter[]): boolean => !compileFilters({ ...rule, filters })(folded);
  const unmet = chainsOf(includes, 'include')
    .filter(isUnmet)
    .flatMap((chain) =>
      chain
        .filter((filter) => isUnmet([filter]))
        .map((filter, index) => ({ ...filter, joined: index > 0 })),
    );
  const ifSelected = selection === UNDECIDED ? 'unknown' : 'selectsNow';
  return {
    ruleId: rule.id,
    rule: rule.name,
    reason: selection ? ifSelected : 'notSelected',
    filters: unmet.slice(0, FILTERS_NAMED).map((filter) => {
      const { field, name, match, joined } = filter;
      return { field, name, match, joined, query: termsOf(filter).slice(0, TERMS_NAMED) };
    }),
    filterMatch: rule.filterMatch,
  };
}
