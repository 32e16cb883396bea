import type { Field, Match } from '../rules/model.ts';
import { ALWAYS, type Condition, HAS_ATTACHMENT, Inexpressible, inAny } from './condition.ts';

/** Gmail's "to" finds a Cc recipient as well. */
const ADDRESS_FIELDS: Record<string, Field[]> = {
  from: ['from'],
  to: ['to', 'cc'],
  cc: ['cc'],
  bcc: ['bcc'],
};
const TEXT_FIELDS: Record<string, Field> = {
  words: 'all',
  subject: 'subject',
  filename: 'attachment',
};

const BEYOND_RULIE = (
  'has in is label category size larger smaller after before older newer older_than newer_than ' +
  'deliveredto replyto rfc822msgid header lang listid'
).split(' ');

const NEVER: Condition = { any: [] };
const WORD = /[\p{L}\p{N}\p{Extended_Pictographic}]/u;

/** What a term is searched in. */
export interface Scope {
  /** "words" stands for none. */
  operator: string;
  /** The addresses that "me" stands for. */
  me: string[];
}

/** In a subject, "Re:" and "Size:" are only words. */
export function isOperator(name: string, scope: Scope): boolean {
  const isKnown = [
    ...Object.keys(ADDRESS_FIELDS),
    'subject',
    'filename',
    'list',
    ...BEYOND_RULIE,
  ].includes(name);
  return isKnown && scope.operator !== 'subject';
}

/** Gives nothing for mere punctuation, which Gmail passes over. */
export function conditionOfTerm(written: string, { operator, me }: Scope): Condition | undefined {
  const term = written.trim().replace(/^\+(?=\p{L})/u, '');
  const addressFields = Object.hasOwn(ADDRESS_FIELDS, operator)
    ? ADDRESS_FIELDS[operator]
    : undefined;
  if (addressFields && /^[*@.]*\*[*@.]*$/.test(term)) {
    return ALWAYS;
  }
  if (!WORD.test(term)) {
    return undefined;
  }
  if (addressFields) {
    const addresses = term.toLowerCase() === 'me' ? requireMe(me) : [withoutAngles(term)];
    return { any: addresses.map((address) => inAny(addressFields, ...matchOfAddress(address))) };
  }
  if (operator === 'list' || operator === 'listid') {
    // A list's id is its address with a dot for the @.
    return inAny(
      ['list'],
      'contains',
      withoutAngles(term)
        .replace(/^\*|\*$/g, '')
        .replace('@', '.'),
    );
  }
  const field = TEXT_FIELDS[operator];
  return field
    ? inAny([field], 'contains', term.replace(/^\*+|\*+$/g, ''))
    : conditionOfState(operator, term);
}

function conditionOfState(operator: string, term: string): Condition {
  const known: Record<string, Condition> = {
    'has:attachment': HAS_ATTACHMENT,
    'in:anywhere': ALWAYS,
    'in:chats': NEVER,
    'is:chat': NEVER,
  };
  const condition = known[`${operator}:${term.toLowerCase()}`];
  if (!condition) {
    throw new Inexpressible(`Rulie has no filter like "${operator}:${term}"`);
  }
  return condition;
}

function matchOfAddress(term: string): [Match, string] {
  const bare = term.replace(/^\*+|\*+$/g, '');
  const isOpenAtStart = term.startsWith('*') || term.startsWith('@');
  const isWhole = /@.*\.[^.]+$/.test(bare) && !term.endsWith('*');
  if (bare.includes('*')) {
    const pattern = bare.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, '.*');
    return ['regex', `${isOpenAtStart ? '' : '^'}${pattern}${term.endsWith('*') ? '' : '$'}`];
  }
  if (isWhole) {
    return [isOpenAtStart ? 'endsWith' : 'is', bare];
  }
  if (term.startsWith('*.') && !term.endsWith('*')) {
    return ['endsWith', bare];
  }
  return [bare.includes('@') && !isOpenAtStart ? 'startsWith' : 'contains', bare];
}

export function withoutAngles(term: string): string {
  return /<([^<>]+)>\s*$/.exec(term)?.[1] ?? term.replace(/^<|>$/g, '');
}

function requireMe(me: string[]): string[] {
  if (me.length === 0) {
    throw new Inexpressible('it says "me", and neither the file nor an account names your address');
  }
  return me;
}
