import type { FoldedMail, Value } from './folded-mail.ts';
import { chainsOf, type Filter, type Rule, termsOf } from './model.ts';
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
  excludedBy: Hit[] | undefined;
}

/** Gives nothing for a mail that the includes do not select. */
export type Selector = (mail: FoldedMail) => Selection | undefined;

/** Gives the hits that make it true, or nothing. */
type Finder = (mail: FoldedMail) => Hit[] | undefined;

export function compileFilters({
  filters,
  filterMatch,
}: Pick<Rule, 'filters' | 'filterMatch'>): Selector {
  const partsOf = (type: Filter['type'], join: typeof anyOf): Finder[] =>
    chainsOf(filters, type).map((chain) => join(chain.map(compileFilter)));
  const includes = partsOf('include', filterMatch === 'all' ? anyOf : allOf);
  const include =
    filterMatch === 'all' || includes.length === 0 ? allOf(includes) : anyOf(includes);
  const exclude = anyOf(partsOf('exclude', allOf));
  return (mail) => {
    const includedBy = include(mail);
    return includedBy && { includedBy, excludedBy: exclude(mail) };
  };
}

export function readsBody(rule: Pick<Rule, 'filters'>): boolean {
  return rule.filters.some(({ field }) => field === 'body' || field === 'all');
}

function anyOf(finders: Finder[]): Finder {
  return (mail) => {
    for (const find of finders) {
      const hits = find(mail);
      if (hits) {
        return hits;
      }
    }
    return undefined;
  };
}

function allOf(finders: Finder[]): Finder {
  return (mail) => {
    let all: Hit[] | undefined;
    for (const find of finders) {
      const hits = find(mail);
      if (!hits) {
        return undefined;
      }
      all = all ? all.concat(hits) : hits;
    }
    return all ?? [];
  };
}

function compileFilter(filter: Filter): Finder {
  const terms = termsOf(filter).map((text) => compileTerm(text, filter.match));
  // Anyone can put "boss@work.example" in their display name.
  const termsForNames = terms.filter(({ text }) => !text.normalize('NFKC').includes('@'));
  return (mail) => {
    for (const value of mail.valuesOf(filter.field)) {
      for (const term of value.isName ? termsForNames : terms) {
        if (term.isIn(value)) {
          return [{ filter, term, value }];
        }
      }
    }
    return undefined;
  };
}
