import { ANY_NAME, type Field, type Match } from '../rules/model.ts';
import { inEnglish } from '../words/english.ts';
import type { Words } from '../words/words.ts';

/** True when any of the terms matches the field. */
export interface Test {
  field: Field;
  /** For a header: which one. */
  name?: string;
  match: Match;
  terms: string[];
}

/** What another program's filter asks of a mail. An empty `all` is always true. */
export type Condition = Test | { all: Condition[] } | { any: Condition[] } | { not: Condition };

/** One filter of another program. */
export interface ForeignFilter {
  name: string;
  /** Its criteria as they were written, to tell the user which filter is meant. */
  source: string;
  /** All that makes it this filter, so that importing it twice can be told. */
  identity: string;
  /** It archives, deletes or marks read. */
  hides: boolean;
  /** It is switched off in its program, or does not run on new mail there. */
  isIdle?: boolean;
  /** The address of the account that it was made for, where that is in Rulie. */
  account?: string;
  /** Where its rule will differ from it. Completes "The filter …". */
  remark?: Words;
  /** Throws `Inexpressible`. */
  readCondition(): Condition;
}

/** Its reason completes "It was left out because …". */
export class Inexpressible extends Error {
  constructor(readonly reason: Words) {
    super(inEnglish(reason));
  }
}

export const ALWAYS: Condition = { all: [] };
export const HAS_ATTACHMENT: Condition = { field: 'attachment', match: 'regex', terms: [ANY_NAME] };

export function inAny(fields: Field[], match: Match, term: string): Condition {
  return { any: fields.map((field) => ({ field, match, terms: [term] })) };
}

export function inHeader(name: string, match: Match, term: string): Condition {
  return { field: 'header', name, match, terms: [term] };
}
