import { cachedPerRule } from '../cached.ts';
import { chainsOf, type Filter, KINDS, type Kind, type Rule, termsOf } from '../model.ts';
import type { FoldedMail, Value } from './folded-mail.ts';
import { compileTerm, type Term, termsForAddresses } from './terms.ts';

/** Where a filter matched. */
export interface Hit {
  filter: Filter;
  term: Term;
  value: Value;
}

/** The answer depends on a part of the mail that is not at hand. */
export const UNDECIDED = 'undecided';
export type Undecided = typeof UNDECIDED;

/** What a rule's filters make of a mail that its includes select. */
export interface Selection {
  /** Empty for a rule with no include. */
  includedBy: Hit[];
  excludedBy: Hit[] | undefined;
  /** No exclude matched, but one reads a part of the mail that is not at hand. */
  mayBeExcluded: boolean;
}

/** Gives nothing for a mail that the includes do not select. */
export type Selector = (mail: FoldedMail) => Selection | Undecided | undefined;

/** Gives the hits that make it true, or nothing when it is false. */
type Finder = (mail: FoldedMail) => Hit[] | Undecided | undefined;

/** A filter's terms, by the role of the value that they are compared with. */
type Terms = Record<Value['role'], Term[]>;

export const selectorOf = cachedPerRule(compileFilters);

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
    if (!includedBy) {
      return undefined;
    }
    const excluded = exclude(mail);
    const excludedBy = excluded === UNDECIDED ? undefined : excluded;
    if (includedBy === UNDECIDED) {
      return excludedBy ? undefined : UNDECIDED;
    }
    return { includedBy, excludedBy, mayBeExcluded: excluded === UNDECIDED };
  };
}

/** The first answer that is found. With none, it is undecided if any item was. */
function firstFound<Item, Found extends object>(
  items: Item[],
  find: (item: Item) => Found | Undecided | undefined,
): Found | Undecided | undefined {
  let otherwise: Undecided | undefined;
  for (const item of items) {
    const found = find(item);
    if (found && found !== UNDECIDED) {
      return found;
    }
    otherwise ??= found;
  }
  return otherwise;
}

function anyOf(finders: Finder[]): Finder {
  return (mail) => firstFound(finders, (find) => find(mail));
}

function allOf(finders: Finder[]): Finder {
  return (mail) => {
    const all: Hit[] = [];
    let isUndecided = false;
    for (const find of finders) {
      const hits = find(mail);
      if (!hits) {
        return undefined;
      }
      if (hits === UNDECIDED) {
        isUndecided = true;
      } else {
        all.push(...hits);
      }
    }
    return isUndecided ? UNDECIDED : all;
  };
}

function compileKind(filter: Filter, kind: Kind): Finder {
  const value: Value = { field: 'kind', plain: kind, folded: kind, role: 'text' };
  const hits = [{ filter, term: compileTerm(kind, 'is'), value }];
  return (mail) => {
    const isOfKind = mail.isOfKind(kind);
    if (isOfKind === undefined) {
      return UNDECIDED;
    }
    return isOfKind ? hits : undefined;
  };
}

function compileFilter(filter: Filter): Finder {
  if (filter.field === 'kind') {
    // In the order of KINDS, so that kinds which need no look at the Sent folder are tried first.
    const kinds = KINDS.filter((kind) => termsOf(filter).includes(kind));
    return anyOf(kinds.map((kind) => compileKind(filter, kind)));
  }
  let terms: Terms | undefined;
  return (mail) => {
    terms ??= compileTerms(filter);
    for (const value of mail.valuesFor(filter)) {
      for (const term of terms[value.role]) {
        if (term.isIn(value)) {
          return [{ filter, term, value }];
        }
      }
    }
    return mail.lacks(filter) ? UNDECIDED : undefined;
  };
}

function compileTerms(filter: Filter): Terms {
  const text = termsOf(filter).map((each) => compileTerm(each, filter.match));
  const address = text.flatMap((term) => termsForAddresses(term, filter.match));
  // Anyone can put "boss@work.example" in their display name.
  const name = address.filter((term) => !term.text.normalize('NFKC').includes('@'));
  return { text, address, name };
}
