import { flatten } from '../../base/word-list.ts';
import type { Address } from '../mail.ts';

const MOST_ADDRESSEES = 12;
const NAME = String.raw`(\p{L}{2,20})`;
const CAPITALISED = String.raw`(\p{Lu}\p{L}{1,19})`;

/** The places in a text where a word addresses someone, in any language that has capitals. */
const VOCATIVES = [
  // "Ada, can you" and "Ada - can you"
  String.raw`(?:^|[.!?] )${CAPITALISED}(?: \p{Lu}\p{L}+)? ?(?:[,:–—]|-+ |$)`,
  // "can you, Ada?"
  `, ${CAPITALISED} ?[,.!?]`,
  `(?:^| )@${NAME}`,
  String.raw`${CAPITALISED} (?:can you|could you|please|kannst du|peux-tu|puedes)\b`,
].join('|');

let vocative: RegExp | undefined;

/** The words by which a text addresses people. Those that are no one's name do no harm. */
export function findAddressees(lines: string[]): number[] {
  vocative ??= new RegExp(VOCATIVES, 'gmu');
  const [opening = ''] = (lines[0] ?? '').split(/[,:!?–—]|\s-|(?<=\p{L}{4})\./u, 1);
  const greeted = opening.split(' ').length <= 5 ? wordsOf(opening) : [];
  const found = [...lines.join('\n').matchAll(vocative)].flatMap((match) =>
    wordsOf(match.slice(1).join(' ')),
  );
  return [...new Set([...greeted, ...found])].slice(0, MOST_ADDRESSEES).map(hashOfName);
}

/** The names that this mailbox may be addressed by. */
export function namesOf({ name, address }: Address): number[] {
  const [mailbox = ''] = address.split(/[@+]/, 1);
  return wordsOf(`${name.includes('@') ? '' : name} ${mailbox}`.slice(0, 200))
    .filter((word) => !NO_NAMES.includes(word))
    .map(hashOfName);
}

/** The words of a line that may be names. */
export function namesIn(line: string): number[] {
  const capitalised = line.match(/\p{Lu}\p{L}{1,19}/gu) ?? [];
  return wordsOf(capitalised.join(' ')).slice(-MOST_ADDRESSEES).map(hashOfName);
}

/** The same for "Lovelace, Ada" and "Ada Lovelace". A single word tells no one apart, and gives nothing. */
export function fullNameOf({ name }: Pick<Address, 'name'>): string | undefined {
  const words = name.includes('@') ? [] : wordsOf(name.slice(0, 200));
  return words.length > 1 ? words.sort().join(' ') : undefined;
}

const NO_NAMES = 'de la le van von der me my the all team info mail hello hi hallo hola'.split(' ');

function wordsOf(text: string): string[] {
  return flatten(text).match(/\p{L}{2,}/gu) ?? [];
}

/** Enough to know a name again, so that no word of a mail's text has to be stored. */
function hashOfName(word: string): number {
  return [...word].reduce(
    (hash, letter) => (hash * 131 + (letter.codePointAt(0) ?? 0)) % 1_000_003,
    0,
  );
}
