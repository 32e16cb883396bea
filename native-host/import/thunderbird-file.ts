import type { Field, Match } from '../rules/model.ts';
import { phrase } from '../words/words.ts';
import {
  ALWAYS,
  type Condition,
  type ForeignFilter,
  HAS_ATTACHMENT,
  Inexpressible,
  inAny,
  inHeader,
} from './condition.ts';
import { inMailbox, pinnedMatch, splitMailbox } from './mailbox.ts';

const FIELDS = new Map<string, Field[]>([
  ['subject', ['subject']],
  ['body', ['body']],
  ['from', ['from']],
  ['to', ['to']],
  ['cc', ['cc']],
  ['bcc', ['bcc']],
  ['to or cc', ['to', 'cc']],
  ['all addresses', ['from', 'to', 'cc', 'bcc']],
  ['list-id', ['list']],
]);

const COMPARISONS = new Map<string, { match: Match; isNegated?: boolean; term?: string }>([
  ['contains', { match: 'contains' }],
  ["doesn't contain", { match: 'contains', isNegated: true }],
  ['is', { match: 'is' }],
  ["isn't", { match: 'is', isNegated: true }],
  ['begins with', { match: 'startsWith' }],
  ['ends with', { match: 'endsWith' }],
  ['is empty', { match: 'regex', term: '.', isNegated: true }],
  ["isn't empty", { match: 'regex', term: '.' }],
]);

/** A value is quoted when it holds a closing bracket. */
const TERM =
  /\s*(AND|OR) \(("[^"]*"|[^,]*),([^,]*),(?:"((?:\\.|[^"\\])*)"|(.*?))\)(?=\s+(?:AND|OR) \(|\s*$)/sy;

const HIDING_ACTION = /^(Delete|Delete from Pop3 server|Mark read|Ignore (sub)?thread)$/i;
const HIDING_FOLDER = /\/(Trash|Junk|Spam|Archives?|Deleted( |%20)Items)(\/|$)/i;

/** Bits of a filter's `type`. New mail meets it on arrival, after the junk check, or periodically. */
const ON_NEW_MAIL = 1 | 2 | 32 | 256;
const AFTER_SENDING = 64;

type Line = [key: string, value: string];

/** Reads msgFilterRules.dat. */
export function readThunderbirdFilters(text: string): ForeignFilter[] {
  const filters: Line[][] = [];
  for (const line of text.split(/\r\n|\r|\n/)) {
    const [, key, value = ''] = /^\s*(\w+)="(.*?)"?\s*$/s.exec(line) ?? [];
    if (key === 'name') {
      filters.push([]);
    }
    if (key) {
      filters.at(-1)?.push([key, unescaped(value)]);
    }
  }
  return filters.map(toFilter);
}

function toFilter(lines: Line[]): ForeignFilter {
  const valueOfKey = (wanted: string): string => lines.find(([key]) => key === wanted)?.[1] ?? '';
  const [name, source] = [valueOfKey('name'), valueOfKey('condition')];
  const occasions = Number(valueOfKey('type') || ON_NEW_MAIL);
  const isForNewMail = (occasions & ON_NEW_MAIL) !== 0;
  const isHiding = ([key, value]: Line, index: number): boolean =>
    key === 'action' &&
    (HIDING_ACTION.test(value) ||
      (value === 'Move to folder' && HIDING_FOLDER.test(lines[index + 1]?.[1] ?? '')));
  return {
    name,
    source,
    identity: JSON.stringify(lines.filter(([key]) => key !== 'enabled')),
    hides: lines.some(isHiding),
    isIdle: valueOfKey('enabled') === 'no' || !isForNewMail,
    remark: isForNewMail ? undefined : phrase('remark_notOnNewMail'),
    readCondition() {
      if (!isForNewMail && occasions & AFTER_SENDING) {
        throw new Inexpressible(phrase('leftOut_onlySent'));
      }
      return parseCondition(source);
    },
  };
}

function parseCondition(source: string): Condition {
  if (source.trim() === 'ALL') {
    return ALWAYS;
  }
  const parts: Condition[] = [];
  const joints = new Set<string>();
  TERM.lastIndex = 0;
  while (parts.length === 0 || TERM.lastIndex < source.trimEnd().length) {
    const [, joint, attribute = '', comparison = '', quoted, plain = ''] = TERM.exec(source) ?? [];
    if (!joint) {
      throw new Inexpressible(phrase('leftOut_unreadable'));
    }
    // The first term's AND or OR joins it to nothing.
    if (parts.length > 0) {
      joints.add(joint);
    }
    parts.push(
      conditionOf(attribute, comparison, quoted === undefined ? plain : unescaped(quoted)),
    );
  }
  if (joints.size > 1) {
    throw new Inexpressible(phrase('leftOut_mixedJoints'));
  }
  return joints.has('OR') ? { any: parts } : { all: parts };
}

function conditionOf(attribute: string, comparison: string, value: string): Condition {
  const name = attribute.replaceAll('"', '').toLowerCase();
  if (name === 'has attachment status') {
    return (comparison === 'is') === (value !== 'false') ? HAS_ATTACHMENT : { not: HAS_ATTACHMENT };
  }
  const fields = FIELDS.get(name);
  const how = COMPARISONS.get(comparison);
  // Thunderbird quotes the name of a header that the user has added to its list.
  const header = /^"([!#-9;-~]+)"$/.exec(attribute)?.[1];
  if (!(fields || header) || !how) {
    throw new Inexpressible(phrase('leftOut_unknownFilter', `${name} ${comparison}`));
  }
  if (how.term === undefined && value.trim() === '') {
    throw new Inexpressible(phrase('leftOut_emptyRow', name, comparison));
  }
  const isText = name === 'subject' || name === 'body' || how.term !== undefined;
  const mailbox = splitMailbox(value);
  let test = inHeader(header ?? '', how.match, how.term ?? value);
  if (fields) {
    test = isText
      ? inAny(fields, how.match, how.term ?? value)
      : inMailbox(fields, pinnedMatch(how.match, mailbox), mailbox);
  }
  return how.isNegated ? { not: test } : test;
}

function unescaped(text: string): string {
  return text.replace(/\\(["\\])/g, '$1');
}
