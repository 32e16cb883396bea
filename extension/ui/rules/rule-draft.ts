import { HOUR } from '../../../native-host/base/durations.ts';
import { splitAddresses } from '../../../native-host/rules/matching/typed-addresses.ts';
import {
  chainsOf,
  type Filter,
  type Rule,
  type Timeframe,
  termsOf,
} from '../../../native-host/rules/model.ts';
import type { Terms } from '../controls/chips.tsx';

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
    skipNotified: true,
    stop: true,
  };
}

export function newFilterDraft(type: Filter['type']): FilterDraft {
  return { id: crypto.randomUUID(), type, field: 'from', match: 'contains', terms: [], typed: '' };
}

/** A second condition narrows the rule. Once there are two, the user sees how they combine, and that stays. */
export function withFurtherInclude({
  filters,
  filterMatch,
}: RuleDraft): Pick<RuleDraft, 'filters' | 'filterMatch'> {
  const added = newFilterDraft('include');
  if (filterMatch === 'all' || chainsOf(filters, 'include').length > 1) {
    return { filterMatch, filters: [...filters, added] };
  }
  const unjoined = filters.map((each) =>
    each.type === 'include' ? { ...each, joined: undefined } : each,
  );
  return { filterMatch: 'all', filters: [...unjoined, added] };
}

export function withField(filter: FilterDraft, field: Filter['field']): FilterDraft {
  const changed = { ...filter, field, name: field === 'header' ? '' : undefined };
  if (field === 'kind') {
    return { ...changed, match: 'is', terms: [], typed: '' };
  }
  return filter.field === 'kind' ? { ...changed, match: 'contains', terms: [] } : changed;
}

export function newTimeframe(): Timeframe {
  return { id: crypto.randomUUID(), type: 'between', time: [9 * HOUR, 17 * HOUR] };
}

export function newBreak(): Timeframe {
  return { id: crypto.randomUUID(), type: 'notBetween', time: [12 * HOUR, 13 * HOUR] };
}

export function draftOf(rule: Rule): RuleDraft {
  // Each filter is drawn right under the one that it is joined to.
  const chains = [...chainsOf(rule.filters, 'include'), ...chainsOf(rule.filters, 'exclude')];
  const inOrder = chains.flatMap((chain) =>
    chain.map((each, index) => ({ ...each, joined: index > 0 || undefined })),
  );
  const filters = inOrder.map(({ query, ...filter }) => ({
    ...filter,
    terms: termsOf({ query }),
    typed: '',
  }));
  return { ...rule, filters };
}

export function isOfAddresses({ field }: Pick<Filter, 'field'>): boolean {
  return ['from', 'to', 'cc', 'bcc'].includes(field);
}

/** The terms that a text typed into this filter stands for. */
export function splitTyped(filter: FilterDraft, typed: string): string[] {
  const text = typed.trim();
  if (text === '' || filter.match === 'regex') {
    return text ? [text] : [];
  }
  if (isOfAddresses(filter)) {
    return splitAddresses(text).map((term) => forMatch(filter, term));
  }
  // A comma separates terms only in address fields. In other fields it may be part of the text.
  const pieces = text.split(/[\s,;]+/).filter(Boolean);
  return pieces.length > 0 && pieces.every((piece) => /^[\w.+-]*@[\w.-]+$/.test(piece))
    ? pieces
    : [text];
}

/** Adapts a term to the filter's match: no address equals or starts with "@work.example". */
export function forMatch({ match }: FilterDraft, term: string): string {
  return term.startsWith('@') && (match === 'is' || match === 'startsWith') ? `*${term}` : term;
}

export function allTerms(filter: FilterDraft): string[] {
  return [...new Set([...filter.terms, ...splitTyped(filter, filter.typed)])];
}

export function ruleOf(draft: RuleDraft): Rule {
  const filters = draft.filters.map((each) => {
    const { terms: _, typed: __, ...filter } = each;
    const all = allTerms(each);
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

/**
 * Replaces or removes a filter. A joined filter takes the type of the one above it, and becomes the
 * first of its group if that one is removed.
 */
export function withFilter(
  filters: FilterDraft[],
  id: string,
  changed?: FilterDraft,
): FilterDraft[] {
  const index = filters.findIndex((each) => each.id === id);
  const heir = changed || filters[index]?.joined ? undefined : filters[index + 1];
  const result: FilterDraft[] = [];
  for (const filter of replaced(filters, id, changed)) {
    const above = filter.joined && filter !== heir ? result.at(-1) : undefined;
    result.push({ ...filter, type: above?.type ?? filter.type, joined: above && true });
  }
  return result;
}

export interface SectionProps {
  draft: RuleDraft;
  change: (changes: Partial<RuleDraft>) => void;
}
