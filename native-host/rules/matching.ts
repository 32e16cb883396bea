import type { FoldedMail, Value } from './folded-mail.ts';
import { type Filter, type Rule, termsOf } from './model.ts';
import { compileTerm, type Term } from './terms.ts';

/** Where a filter matched. */
export interface Hit {
  filter: Filter;
  term: Term;
  value: Value;
}

/** What a rule's filters make of a mail that its includes select. */
export interface Selection {
  /** Empty for a rule with no include. */
  includedBy: Hit[];
  excludedBy: Hit | undefined;
}

/** Gives nothing for a mail that the includes do not select. */
export type Selector = (mail: FoldedMail) => Selection | undefined;

type Finder = (mail: FoldedMail) => Hit | undefined;

export function compileFilters(rule: Pick<Rule, 'filters' | 'filterMatch'>): Selector {
  const includes = rule.filters.filter(({ type }) => type === 'include').map(compileFilter);
  const excludes = rule.filters.filter(({ type }) => type === 'exclude').map(compileFilter);
  const include = rule.filterMatch === 'all' || includes.length === 0 ? hitsOfAll : hitOfAny;
  return (mail) => {
    const includedBy = include(includes, mail);
    return includedBy && { includedBy, excludedBy: hitOfAny(excludes, mail)?.[0] };
  };
}

export function readsBody(rule: Pick<Rule, 'filters'>): boolean {
  return rule.filters.some(({ field }) => field === 'body' || field === 'all');
}

function hitOfAny(finders: Finder[], mail: FoldedMail): Hit[] | undefined {
  for (const find of finders) {
    const hit = find(mail);
    if (hit) {
      return [hit];
    }
  }
  return undefined;
}

function hitsOfAll(finders: Finder[], mail: FoldedMail): Hit[] | undefined {
  const hits: Hit[] = [];
  for (const find of finders) {
    const hit = find(mail);
    if (!hit) {
      return undefined;
    }
    hits.push(hit);
  }
  return hits;
}

function compileFilter(filter: Filter): Finder {
  const terms = termsOf(filter).map((text) => compileTerm(text, filter.match));
  // Anyone can put "boss@work.example" in their display name.
  const termsForNames = terms.filter(({ text }) => !text.normalize('NFKC').includes('@'));
  return (mail) => {
    for (const value of mail.valuesOf(filter.field)) {
      for (const term of value.isName ? termsForNames : terms) {
        if (term.isIn(value)) {
          return { filter, term, value };
        }
      }
    }
    return undefined;
  };
}
