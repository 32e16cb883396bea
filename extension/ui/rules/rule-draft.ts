import {
  type Filter,
  type Rule,
  type Timeframe,
  termsOf,
} from '../../../native-host/rules/model.ts';
import { HOUR } from '../../../native-host/rules/wall-clock.ts';
import { allTerms, type Terms } from '../controls/chips.tsx';

export type FilterDraft = Omit<Filter, 'query'> & Terms;

/** A rule as the editor holds it, which may be unfinished. */
export type RuleDraft = Omit<Rule, 'filters'> & { filters: FilterDraft[] };

export function newRuleDraft(): RuleDraft {
  return {
    id: crypto.randomUUID(),
    name: '',
    enabled: true,
    filters: [newFilterDraft('include')],
    filterMatch: 'any',
    timeframes: [],
    timeframeMatch: 'any',
    outside: 'ignore',
    notificationSchedule: { type: 'immediately', time: 0 },
  };
}

export function newFilterDraft(type: Filter['type']): FilterDraft {
  return { id: crypto.randomUUID(), type, field: 'from', match: 'contains', terms: [], typed: '' };
}

export function newTimeframe(): Timeframe {
  return { id: crypto.randomUUID(), type: 'between', time: [9 * HOUR, 17 * HOUR] };
}

export function draftOf(rule: Rule): RuleDraft {
  const filters = rule.filters.map(({ query, ...filter }) => ({
    ...filter,
    terms: termsOf({ query }),
    typed: '',
  }));
  return { ...rule, filters };
}

export function ruleOf(draft: RuleDraft): Rule {
  const filters = draft.filters.map(({ terms, typed, ...filter }) => {
    const all = allTerms({ terms, typed });
    return { ...filter, query: all.length === 1 ? (all[0] as string) : all };
  });
  return { ...draft, filters };
}

/** The list with the item of that id replaced, or with it left out. */
export function replaced<Item extends { id: string }>(
  list: Item[],
  id: string,
  item?: Item,
): Item[] {
  return list.flatMap((each) => (each.id === id ? (item ?? []) : each));
}

export interface SectionProps {
  draft: RuleDraft;
  change: (changes: Partial<RuleDraft>) => void;
}
