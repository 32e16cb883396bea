import type english from '../../locales/en/host.json';

export type HostKey = keyof typeof english;

/**
 * Something to say, in no language yet. It is plain JSON, so it can be stored and sent.
 * A string is shown as it is, and a number is a count.
 */
export type Words = string | number | Phrase | Joined | Listed | Formatted;

/** A message of the catalogue. `values` fill in its $1, $2 and so on. */
export interface Phrase {
  id: string;
  values?: Words[];
}

export interface Joined {
  parts: Words[];
  separator: string;
}

/** Such as "a, b and c". */
export interface Listed {
  items: Words[];
  joint: 'and' | 'or';
}

/** An `amount` always has its thousands set off. A `weekday` counts from Monday, which is 0. */
export interface Formatted {
  format: 'amount' | 'timeOfDay' | 'weekday' | 'clockTime';
  value: number;
}

export function phrase(id: HostKey, ...values: Words[]): Phrase {
  return values.length > 0 ? { id, values } : { id };
}

/** Leaves out the parts that are absent or empty. */
export function joined(parts: (Words | false | null | undefined)[], separator: string): Joined {
  return { parts: parts.filter(Boolean) as Words[], separator };
}

export function sentences(...parts: (Words | false | null | undefined)[]): Joined {
  return joined(parts, ' ');
}

export function listed(items: Words[], joint: Listed['joint']): Listed {
  return { items, joint };
}

export function formatted(format: Formatted['format'], value: number): Formatted {
  return { format, value };
}

export function isPhrase(words: Words | undefined, id: HostKey): words is Phrase {
  return typeof words === 'object' && 'id' in words && words.id === id;
}
