import type { Field, Match } from '../rules/model.ts';
import { phrase } from '../words/words.ts';
import { type Condition, Inexpressible, inAny } from './condition.ts';

/** "Name <address>" or a piece of it. A header has the two in one text, while Rulie keeps them apart. */
export interface Mailbox {
  name: string;
  address: string;
  /** Which of the brackets around the address were written. */
  hasStart: boolean;
  hasEnd: boolean;
}

export function splitMailbox(written: string): Mailbox {
  const text = written.trim();
  const start = text.lastIndexOf('<');
  const name = text.slice(0, Math.max(0, start)).trim();
  return {
    name: name.replace(/^["']|["']$/g, ''),
    address: text.slice(start + 1).replace(/>$/, ''),
    hasStart: start >= 0,
    hasEnd: text.endsWith('>'),
  };
}

/** A bracket pins that end of the address: "<bob@" is not in "<jimbob@…>". */
export function pinnedMatch(match: Match, { hasStart, hasEnd }: Mailbox): Match {
  const isAtStart = hasStart || match === 'is' || match === 'startsWith';
  const isAtEnd = hasEnd || match === 'is' || match === 'endsWith';
  if (isAtStart) {
    return isAtEnd ? 'is' : 'startsWith';
  }
  return isAtEnd ? 'endsWith' : match;
}

/** One address can send under many names, so a name that was written is asked for as well. */
export function inMailbox(fields: Field[], match: Match, { name, address }: Mailbox): Condition {
  if (!name || name.toLowerCase() === address.toLowerCase()) {
    return inAny(fields, match, address);
  }
  if (name.includes('@')) {
    throw new Inexpressible(phrase('leftOut_atInName', name));
  }
  const inField = (field: Field): Condition => ({
    all: [inAny([field], 'contains', name), inAny([field], match, address)],
  });
  return { any: fields.map(inField) };
}
