import { LIMITS } from '../base/limits.ts';
import type { Filter, Rule } from '../rules/model.ts';
import { phrase } from '../words/words.ts';
import { type Condition, Inexpressible, type Test } from './condition.ts';

/** Multiplying a condition out can double it with every part. This ends that early. */
const MOST_TESTS = 20 * LIMITS.filtersPerRule;

type WrittenFilter = Omit<Filter, 'id'>;

export interface Selection {
  filters: WrittenFilter[];
  filterMatch: Rule['filterMatch'];
}

type Literal = Test & { isNegated: boolean };

/** True when any of its literals is. A list of clauses is true when all are. */
type Clause = Literal[];

/** Filters that select exactly the mail of which the condition is true. */
export function toSelection(condition: Condition): Selection {
  const forms = [asAllOfAny, asAnyOfAll].map((form) => attempt(() => form(condition)));
  const [shortest] = forms
    .filter((form): form is Selection => !(form instanceof Inexpressible))
    .sort((a, b) => a.filters.length - b.filters.length);
  if (!shortest) {
    throw forms[0];
  }
  return shortest;
}

function asAllOfAny(condition: Condition): Selection {
  const clauses = clausesOf(condition, false);
  if (clauses.some((clause) => clause.length === 0)) {
    throw new Inexpressible(phrase('leftOut_matchesNothing'));
  }
  const wanted = clauses.filter((clause) => clause.every(({ isNegated }) => !isNegated));
  const unwanted = clauses.filter((clause) => clause.every(({ isNegated }) => isNegated));
  if (wanted.length + unwanted.length < clauses.length) {
    throw new Inexpressible(phrase('leftOut_hasOrLacks'));
  }
  const excludes = unwanted.flatMap((clause) => chain(clause, 'exclude'));
  // A single clause needs no joining: its tests are alternatives, as includes are by default.
  const groups = wanted.length > 1 ? wanted : wanted.flat().map((literal) => [literal]);
  const includes = groups.flatMap((group) => chain(group, 'include'));
  return { filterMatch: wanted.length > 1 ? 'all' : 'any', filters: [...includes, ...excludes] };
}

/** Writes the condition as alternatives. By De Morgan's law, those are the negated clauses of its opposite. */
function asAnyOfAll(condition: Condition): Selection {
  const alternatives = clausesOf(condition, true);
  const isPlain = (literals: Literal[]): boolean =>
    literals.length > 0 && literals.every(({ isNegated }) => isNegated);
  if (alternatives.length === 0 || !alternatives.every(isPlain)) {
    throw new Inexpressible(phrase('leftOut_alternative'));
  }
  return { filterMatch: 'any', filters: alternatives.flatMap((each) => chain(each, 'include')) };
}

function chain(tests: Test[], type: Filter['type']): WrittenFilter[] {
  return tests.map(({ field, name, match, terms }, index) => {
    const [only = '', ...others] = new Set(terms);
    const query = others.length > 0 ? [only, ...others] : only;
    return { type, field, ...(name && { name }), match, query, ...(index > 0 && { joined: true }) };
  });
}

function clausesOf(condition: Condition, isNegated: boolean): Clause[] {
  if ('not' in condition) {
    return clausesOf(condition.not, !isNegated);
  }
  if ('field' in condition) {
    return [[{ ...condition, isNegated }]];
  }
  const parts = ('all' in condition ? condition.all : condition.any).map((part) =>
    clausesOf(part, isNegated),
  );
  const needsAll = 'all' in condition !== isNegated;
  return needsAll ? conjoin(parts.flat()) : parts.reduce(disjoin, [[]]);
}

/** Joins clauses by "and". "Not a" and "not b" become "not (a or b)", which is one filter. */
function conjoin(clauses: Clause[]): Clause[] {
  const isLoneNegation = (clause: Clause): boolean =>
    clause.length === 1 && clause.every((each) => each.isNegated);
  const negations = mergeAlike(clauses.filter(isLoneNegation).flat());
  return refuseIfLarge([
    ...clauses.filter((each) => !isLoneNegation(each)),
    ...negations.map((each) => [each]),
  ]);
}

function disjoin(left: Clause[], right: Clause[]): Clause[] {
  if (left.length * right.length > MOST_TESTS) {
    throw tooIntricate();
  }
  const either = (clause: Clause): Clause => [
    ...mergeAlike(clause.filter(({ isNegated }) => !isNegated)),
    ...clause.filter(({ isNegated }) => isNegated),
  ];
  return refuseIfLarge(left.flatMap((one) => right.map((other) => either([...one, ...other]))));
}

/** Puts the terms of tests on the same field, in the same way, into as few tests as hold them. */
function mergeAlike(literals: Literal[]): Literal[] {
  const merged: Literal[] = [];
  for (const literal of literals) {
    const alike = merged.findLast(
      ({ field, name, match }) =>
        field === literal.field && name === literal.name && match === literal.match,
    );
    if (alike && alike.terms.length + literal.terms.length <= LIMITS.termsPerFilter) {
      alike.terms = alike.terms.concat(literal.terms);
    } else {
      merged.push({ ...literal });
    }
  }
  return merged;
}

function refuseIfLarge(clauses: Clause[]): Clause[] {
  const tests = clauses.reduce((sum, { length }) => sum + length, 0);
  if (tests > MOST_TESTS || clauses.some(({ length }) => length > LIMITS.filtersPerRule)) {
    throw tooIntricate();
  }
  return clauses;
}

function tooIntricate(): Inexpressible {
  return new Inexpressible(phrase('leftOut_tooIntricate', LIMITS.filtersPerRule));
}

function attempt(convert: () => Selection): Selection | Inexpressible {
  try {
    return convert();
  } catch (error) {
    if (error instanceof Inexpressible) {
      return error;
    }
    throw error;
  }
}
