import { withUnicodeDomain } from './address-forms.ts';
import { foldText, indexBeforeFolding, straighten, straightenQuotes } from './fold-text.ts';
import type { Value } from './folded-mail.ts';
import type { Match } from './model.ts';
import { compileRegex, findRegexFault } from './regex.ts';
import { splitAddresses } from './typed-addresses.ts';

/** Letters with case, and digits. */
const CASED_CHARACTER = /[\p{Ll}\p{N}]/u;

/** A character of any script in which words stand apart. In the others, a word may end anywhere. */
const WORD_CHARACTER =
  /(?![\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}])[\p{L}\p{M}\p{N}]/u;

/** One term of a filter, ready to be compared. */
export interface Term {
  /** As written. */
  text: string;
  isIn(value: Value): boolean;
  /** For a value that it is in: where, in the value's plain text. */
  placeIn(value: Value): [start: number, end: number];
}

export function compileTerm(text: string, match: Match): Term {
  return match === 'regex' ? regexTerm(text) : literalTerm(text, match);
}

/** The term as written, and what else it stands for in an address field. */
export function compileAddressTerms(text: string, match: Match): Term[] {
  if (match === 'regex') {
    return [regexTerm(text)];
  }
  const spellings = new Set(
    [text, ...splitAddresses(text)].flatMap((each) => [each, withUnicodeDomain(each)]),
  );
  return [...spellings].map((each) => {
    const [, domain] = /^\s*\*(@[^\s,;]+)\s*$/.exec(each) ?? [];
    return domain ? { ...literalTerm(domain, 'endsWith'), text: each } : literalTerm(each, match);
  });
}

/** A pattern that finds nothing as written is tried with straight quotes and dashes too. */
function regexTerm(text: string): Term {
  const regex = compileRegex(text);
  const straightText = straightenQuotes(text);
  const straightRegex =
    straightText === text || findRegexFault(straightText) ? regex : compileRegex(straightText);
  const isInStraightened = (plain: string): boolean => {
    const straight = straighten(plain);
    return (straight !== plain || straightRegex !== regex) && straightRegex.test(straight);
  };
  return {
    text,
    isIn: ({ plain, isRespelt }) => !isRespelt && (regex.test(plain) || isInStraightened(plain)),
    placeIn({ plain }) {
      const matchers = [regex.matcher(plain), straightRegex.matcher(straighten(plain))];
      const matcher = matchers.find((each) => each.find());
      return matcher ? [matcher.start(), matcher.end()] : [0, 0];
    },
  };
}

/** A space at either end of a term asks for the edge of a word there: " ai " is not in "mail". */
function literalTerm(text: string, match: Exclude<Match, 'regex'>): Term {
  const term = foldText(text);
  const isWord = match === 'word';
  const letter = isWord ? WORD_CHARACTER : CASED_CHARACTER;
  const startsWord = (isWord || /^\s/.test(text)) && letter.test(characterAt(term, 0));
  const endsWord = (isWord || /\s$/.test(text)) && letter.test(characterBefore(term, term.length));
  const hasEdgesAt = (folded: string, index: number): boolean =>
    !(startsWord && letter.test(characterBefore(folded, index))) &&
    !(endsWord && letter.test(characterAt(folded, index + term.length)));

  function indexIn({ folded, grams }: Value): number {
    if (match === 'contains' || isWord) {
      let index = grams?.mayHold(term) === false ? -1 : folded.indexOf(term);
      while (index >= 0 && !hasEdgesAt(folded, index)) {
        index = folded.indexOf(term, index + 1);
      }
      return index;
    }
    const index = match === 'endsWith' ? folded.length - term.length : 0;
    const isThere = match === 'is' ? folded === term : folded.startsWith(term, index);
    return isThere && hasEdgesAt(folded, index) ? index : -1;
  }

  return {
    text,
    isIn: (value) => indexIn(value) >= 0,
    placeIn(value) {
      const start = indexIn(value);
      const isAligned = value.plain.length === value.folded.length;
      const inPlain = (index: number): number =>
        isAligned ? index : indexBeforeFolding(value.plain, index);
      return [inPlain(start), inPlain(start + term.length)];
    },
  };
}

function characterAt(text: string, index: number): string {
  return [...text.slice(index, index + 2)][0] ?? '';
}

function characterBefore(text: string, index: number): string {
  return [...text.slice(Math.max(0, index - 2), index)].at(-1) ?? '';
}
