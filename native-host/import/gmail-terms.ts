import type { Field, Match } from '../rules/model.ts';
import { phrase } from '../words/words.ts';
import {
  ALWAYS,
  type Condition,
  HAS_ATTACHMENT,
  Inexpressible,
  inAny,
  inHeader,
} from './condition.ts';
import { inMailbox, pinnedMatch, splitMailbox } from './mailbox.ts';

/** Gmail's "to" finds a Cc recipient as well. */
const ADDRESS_FIELDS = new Map<string, Field[]>([
  ['from', ['from']],
  ['to', ['to', 'cc']],
  ['cc', ['cc']],
  ['bcc', ['bcc']],
]);
const TEXT_FIELDS = new Map<string, Field>([
  ['words', 'all'],
  ['subject', 'subject'],
  ['filename', 'attachment'],
  ['list', 'list'],
  ['listid', 'list'],
]);

const HEADERS = new Map([
  ['deliveredto', 'Delivered-To'],
  ['replyto', 'Reply-To'],
  ['rfc822msgid', 'Message-ID'],
]);

/** Gmail's own labels that a new mail can have. */
const SYSTEM_LABELS = new Map([
  ['inbox', 'INBOX'],
  ['important', 'Important'],
  ['starred', 'Starred'],
]);

/** Names that a search writes like labels, but that IMAP does not show as labels. */
const NO_LABEL = /^(\^.*|spam|trash|bin|sent|drafts?|unread|read|muted?|snoozed|all|.*\*.*)$/;

/** What a lone * asks for in these fields. In any other field Gmail ignores it. */
const ANYTHING_IN = new Map<Field, Condition>([
  ['from', ALWAYS],
  ['to', ALWAYS],
  ['cc', inAny(['cc'], 'regex', '.')],
  ['bcc', inAny(['bcc'], 'regex', '.')],
  ['list', inAny(['list'], 'regex', '.')],
  ['attachment', HAS_ATTACHMENT],
]);

const OTHER_OPERATORS = (
  'has in is label category size larger smaller after before older newer older_than newer_than ' +
  'deliveredto replyto rfc822msgid header lang'
).split(' ');

const NEVER: Condition = { any: [] };
const WORD = /[\p{L}\p{N}\p{Extended_Pictographic}]/u;
const FILE_NAME = /\.(ics|vcf|pdf|docx?|xlsx?|pptx?|csv|txt|zip|jpe?g|png)$/i;

/** What a term is searched in. */
export interface Scope {
  /** Such as "from" or "subject". It is "words" for a term with no operator. */
  operator: string;
  /** The addresses that "me" stands for. */
  me: string[];
  /** The filter asks for mail without the term. */
  isNegated: boolean;
}

/** In a subject, "Re:" and "Size:" are only words. */
export function isOperator(name: string, scope: Scope): boolean {
  const isKnown =
    ADDRESS_FIELDS.has(name) || TEXT_FIELDS.has(name) || OTHER_OPERATORS.includes(name);
  return isKnown && name !== 'words' && scope.operator !== 'subject';
}

export function isOfAddresses({ operator }: Scope): boolean {
  return ADDRESS_FIELDS.has(operator);
}

/** Gives nothing for mere punctuation, which Gmail passes over. */
export function conditionOfTerm(written: string, scope: Scope): Condition | undefined {
  const term = written.trim();
  const addressFields = ADDRESS_FIELDS.get(scope.operator);
  const field = addressFields?.[0] ?? TEXT_FIELDS.get(scope.operator);
  if (!field) {
    return conditionOfState(term, scope);
  }
  if (!WORD.test(term)) {
    return term.includes('*') ? ANYTHING_IN.get(field) : undefined;
  }
  if (addressFields) {
    const addresses = term.toLowerCase() === 'me' ? requireMe(scope.me) : [term];
    return { any: addresses.map((address) => conditionOfAddress(address, addressFields)) };
  }
  return field === 'list' ? conditionOfList(term) : conditionOfText(term, field);
}

function conditionOfAddress(term: string, fields: Field[]): Condition {
  const mailbox = splitMailbox(term);
  const [match, address] = matchOfAddress(mailbox.address);
  return inMailbox(fields, match, { ...mailbox, address });
}

function conditionOfList(term: string): Condition {
  const mailbox = splitMailbox(term);
  // A list's id is its address with a dot for the @.
  const id = mailbox.address.replace('@', '.');
  const [match, text] = matchOfText(id);
  return inAny(['list'], id.includes('*') ? match : pinnedMatch(match, mailbox), text);
}

function conditionOfText(term: string, field: Field): Condition {
  // Before a word a + asks for that very word, but in an address it is a part of it.
  const words = term.includes('@') ? term : term.replace(/^\+(?=\p{L})/u, '');
  const isFileName = field === 'all' && FILE_NAME.test(words);
  return inAny(isFileName ? [field, 'attachment'] : [field], ...matchOfText(words));
}

function conditionOfState(term: string, { operator, isNegated }: Scope): Condition {
  const state = `${operator}:${term}`.toLowerCase();
  if (state === 'has:attachment') {
    return HAS_ATTACHMENT;
  }
  if (state === 'in:anywhere') {
    return ALWAYS;
  }
  // Spam and deleted mail lie outside the folders that are watched, so excluding them is no change.
  const isUnwatched = isNegated && /^(in|is|label):(spam|trash)$/.test(state);
  if (isUnwatched || /^(in|is|label):chats?$/.test(state)) {
    return NEVER;
  }
  const condition =
    conditionOfHeader(term, operator) ?? conditionOfLabel(term.toLowerCase(), operator);
  if (condition) {
    return condition;
  }
  throw new Inexpressible(
    phrase('leftOut_unknownFilter', `${isNegated ? '-' : ''}${operator}:${term}`),
  );
}

function conditionOfHeader(term: string, operator: string): Condition | undefined {
  const [, name = HEADERS.get(operator), value = term] =
    (operator === 'header' && /^([\w-]+)(?::(.+))?$/.exec(term)) || [];
  if (!name) {
    return undefined;
  }
  const hasValue = name !== term && WORD.test(value);
  return hasValue
    ? inHeader(name, ...matchOfText(value.replace(/^<|>$/g, '')))
    : inHeader(name, 'regex', '.*');
}

/** A search writes the label "Work/Big clients" as work-big-clients. */
function conditionOfLabel(label: string, operator: string): Condition | undefined {
  const system = SYSTEM_LABELS.get(label);
  if (system && ['label', 'in', 'is'].includes(operator)) {
    return inAny(['folder'], 'is', system);
  }
  if (!['label', 'in'].includes(operator) || NO_LABEL.test(label) || !WORD.test(label)) {
    return undefined;
  }
  return label.includes('-')
    ? inAny(['folder'], 'regex', `^${patternOf(label).replaceAll('-', '[-/ &]')}$`)
    : inAny(['folder'], 'is', label);
}

function matchOfText(term: string): [Match, string] {
  const bare = withoutOuterStars(term);
  if (bare.includes('*')) {
    return ['regex', patternOf(bare)];
  }
  return [bare === term ? 'word' : 'contains', bare];
}

function matchOfAddress(term: string): [Match, string] {
  const bare = withoutOuterStars(term);
  const isOpenAtStart = /^[*@+]/.test(term);
  const isOpenAtEnd = term.endsWith('*');
  if (bare.includes('*')) {
    return ['regex', `${isOpenAtStart ? '' : '^'}${patternOf(bare)}${isOpenAtEnd ? '' : '$'}`];
  }
  if (isOpenAtEnd) {
    return [bare.includes('@') && !isOpenAtStart ? 'startsWith' : 'contains', bare];
  }
  if (/@.*\.[^.]+$/.test(bare)) {
    return [isOpenAtStart ? 'endsWith' : 'is', bare];
  }
  return term.startsWith('*.') ? ['endsWith', bare] : matchOfText(term);
}

function withoutOuterStars(term: string): string {
  return term.replace(/^\*+|(?<!\*)\*+$/g, '');
}

function patternOf(starred: string): string {
  return starred.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, '.*');
}

function requireMe(me: string[]): string[] {
  if (me.length === 0) {
    throw new Inexpressible(phrase('leftOut_me'));
  }
  return me;
}
