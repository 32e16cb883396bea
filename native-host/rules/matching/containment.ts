import { cachedPerRule } from '../cached.ts';
import { foldText } from '../fold-text.ts';
import { chainsOf, type Filter, type Match, type Rule, termsOf } from '../model.ts';

/** One term of a filter. */
interface Test {
  field: string;
  match: Match;
  term: string;
  /** It stands for its letters alone: it is no pattern, no list of addresses, and asks for no word's edge. */
  isLiteral: boolean;
}

/** An empty `all` is always true, and an empty `any` never. */
type Condition = Test | { all: Condition[] } | { any: Condition[] };

const ADDRESS_FIELDS = ['from', 'to', 'cc', 'bcc'];
const FIELDS_OF_ALL = ['from', 'to', 'cc', 'subject', 'body'];

const conditionsOf = cachedPerRule(({ filters, filterMatch }: Rule) => {
  const partsOf = (type: Filter['type'], joint: 'all' | 'any'): Condition[] =>
    chainsOf(filters, type).map((chain) => join(joint, chain.map(conditionOf)));
  const includes = partsOf('include', filterMatch === 'all' ? 'any' : 'all');
  return {
    included: join(includes.length === 0 ? 'all' : filterMatch, includes),
    excluded: join('any', partsOf('exclude', 'all')),
  };
});

/** True where the filters and accounts alone prove that `wide` selects all the mail that `narrow` does. */
export function surelySelects(wide: Rule, narrow: Rule): boolean {
  const [outer, inner] = [conditionsOf(wide), conditionsOf(narrow)];
  const coversAccounts = narrow.accounts?.every((id) => wide.accounts?.includes(id));
  return (
    (!wide.accounts || coversAccounts === true) &&
    implies(inner.included, outer.included) &&
    implies(outer.excluded, inner.excluded)
  );
}

/** True where the excludes of `rule` alone prove that it selects none of the mail that `other` does. */
export function surelyExcludes(rule: Rule, other: Rule): boolean {
  return implies(conditionsOf(other).included, conditionsOf(rule).excluded);
}

function join(joint: 'all' | 'any', parts: Condition[]): Condition {
  const joined = joint === 'all' ? { all: parts } : { any: parts };
  return parts.length === 1 ? (parts[0] as Condition) : joined;
}

function conditionOf(filter: Filter): Condition {
  const field = filter.name?.toLowerCase().concat(':') ?? filter.field;
  const tests = termsOf(filter).map((text): Test => {
    if (filter.match === 'regex') {
      return { field, match: 'regex', term: text, isLiteral: false };
    }
    const [, domain] = (ADDRESS_FIELDS.includes(field) && /^\*(@\S+)$/.exec(text)) || [];
    const isLiteral = !/^\s|\s$|[<,;:*]/.test(domain ?? text);
    const term = isLiteral ? foldText(domain ?? text) : text;
    return { field, match: domain ? 'endsWith' : filter.match, term, isLiteral };
  });
  return join('any', tests);
}

function implies(given: Condition, wanted: Condition): boolean {
  if ('any' in given) {
    return given.any.every((part) => implies(part, wanted));
  }
  if ('all' in wanted) {
    return wanted.all.every((part) => implies(given, part));
  }
  if ('all' in given && given.all.some((part) => implies(part, wanted))) {
    return true;
  }
  if ('any' in wanted) {
    return wanted.any.some((part) => implies(given, part));
  }
  return 'field' in given && impliesTest(given, wanted);
}

function impliesTest(given: Test, wanted: Test): boolean {
  const isInAll = wanted.field === 'all' && FIELDS_OF_ALL.includes(given.field);
  if (given.field !== wanted.field && !isInAll) {
    return false;
  }
  if (!given.isLiteral || !wanted.isLiteral) {
    return given.match === wanted.match && given.term === wanted.term;
  }
  const isAnchored = given.match === 'is' || given.match === wanted.match;
  switch (wanted.match) {
    case 'contains':
      return given.term.includes(wanted.term);
    case 'startsWith':
      return isAnchored && given.term.startsWith(wanted.term);
    case 'endsWith':
      return isAnchored && given.term.endsWith(wanted.term);
    default:
      return isAnchored && given.term === wanted.term;
  }
}
