import { foldText } from './fold-text.ts';
import { type Field, type Filter, type Mail, type Match, type Rule, termsOf } from './model.ts';

interface FieldValues {
  /** Addresses, the subject or the body's alternatives. */
  values: string[];
  displayNames: string[];
}

/** A mail's fields, each folded when first asked for and shared between rules. */
export type FoldedMail = (field: Field) => FieldValues;

export type Selector = (mail: FoldedMail) => boolean;

const FIELDS_OF_ALL: Field[] = ['from', 'to', 'cc', 'bcc', 'subject', 'body'];

const COMPARISONS: Record<Match, (value: string, term: string) => boolean> = {
  contains: (value, term) => value.includes(term),
  is: (value, term) => value === term,
  startsWith: (value, term) => value.startsWith(term),
  endsWith: (value, term) => value.endsWith(term),
};

export function foldMail(mail: Pick<Mail, 'headers' | 'text'>): FoldedMail {
  const folded = new Map<Field, FieldValues>();

  function valuesOf(field: Field): FieldValues {
    const values = folded.get(field) ?? foldField(field);
    folded.set(field, values);
    return values;
  }

  function foldField(field: Field): FieldValues {
    switch (field) {
      case 'subject':
        return { values: [foldText(mail.headers.subject)], displayNames: [] };
      case 'body':
        return { values: Object.values(mail.text ?? {}).map(foldText), displayNames: [] };
      case 'all':
        return {
          values: FIELDS_OF_ALL.flatMap((each) => valuesOf(each).values),
          displayNames: FIELDS_OF_ALL.flatMap((each) => valuesOf(each).displayNames),
        };
      default:
        return {
          values: mail.headers[field].map(({ address }) => foldText(address)),
          displayNames: mail.headers[field].map(({ name }) => foldText(name)),
        };
    }
  }

  return valuesOf;
}

export function compileFilters(rule: Pick<Rule, 'filters' | 'filterMatch'>): Selector {
  const includes = rule.filters.filter(({ type }) => type === 'include').map(compileFilter);
  const excludes = rule.filters.filter(({ type }) => type === 'exclude').map(compileFilter);
  const needsEvery = rule.filterMatch === 'all' || includes.length === 0;
  return (mail) => {
    const matches = (filter: Selector): boolean => filter(mail);
    const isIncluded = needsEvery ? includes.every(matches) : includes.some(matches);
    return isIncluded && !excludes.some(matches);
  };
}

export function readsBody(rule: Pick<Rule, 'filters'>): boolean {
  return rule.filters.some(({ field }) => field === 'body' || field === 'all');
}

function compileFilter(filter: Filter): Selector {
  const compare = COMPARISONS[filter.match];
  const terms = termsOf(filter).map(foldText);
  // Anyone can put "boss@work.example" in their display name.
  const termsForNames = terms.filter((term) => !term.includes('@'));
  const anyMatch = (values: string[], wanted: string[]): boolean =>
    values.some((value) => wanted.some((term) => compare(value, term)));
  return (mail) => {
    const { values, displayNames } = mail(filter.field);
    return anyMatch(values, terms) || anyMatch(displayNames, termsForNames);
  };
}
