import { foldText, indexBeforeFolding, straighten, straightenQuotes } from '../fold-text.ts';
import type { Match } from '../model.ts';
import { withUnicodeDomain } from './address-forms.ts';
import type { Value } from './folded-mail.ts';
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
  return match === 'regex' ? regexTerm(text) : new LiteralTerm(text, match);
}

/** The term as written, and what else it stands for in an address field. */
export function termsForAddresses(term: Term, match: Match): Term[] {
  if (match === 'regex') {
    return [term];
  }
  const { text } = term;
  const spellings = new Set(
    [text, ...splitAddresses(text)].flatMap((each) => [each, withUnicodeDomain(each)]),
  );
  return [...spellings].map((each) => {
    const [, domain] = /^\s*\*(@[^\s,;]+)\s*$/.exec(each) ?? [];
    if (domain) {
      return new LiteralTerm(each, 'endsWith', domain);
    }
    return each === text ? term : new LiteralTerm(each, match);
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
class LiteralTerm implements Term {
  private readonly folded: string;
  private readonly isAnywhere: boolean;
  private readonly letter: RegExp;
  private readonly startsWord: boolean;
  private readonly endsWord: boolean;

  constructor(
    readonly text: string,
    private readonly match: Exclude<Match, 'regex'>,
    sought = text,
  ) {
    const folded = foldText(sought);
    const isWord = match === 'word';
    this.folded = folded;
    this.isAnywhere = isWord || match === 'contains';
    this.letter = isWord ? WORD_CHARACTER : CASED_CHARACTER;
    this.startsWord = (isWord || /^\s/.test(sought)) && this.letter.test(characterAt(folded, 0));
    this.endsWord =
      (isWord || /\s$/.test(sought)) && this.letter.test(characterBefore(folded, folded.length));
  }

  isIn(value: Value): boolean {
    return this.indexIn(value) >= 0;
  }

  placeIn(value: Value): [start: number, end: number] {
    const start = this.indexIn(value);
    const isAligned = value.plain.length === value.folded.length;
    const inPlain = (index: number): number =>
      isAligned ? index : indexBeforeFolding(value.plain, index);
    return [inPlain(start), inPlain(start + this.folded.length)];
  }

  private indexIn({ folded, grams }: Value): number {
    const term = this.folded;
    if (folded.length < term.length || grams?.mayHold(term) === false) {
      return -1;
    }
    if (this.isAnywhere) {
      let index = folded.indexOf(term);
      while (index >= 0 && !this.hasEdgesAt(folded, index)) {
        index = folded.indexOf(term, index + 1);
      }
      return index;
    }
    const index = this.match === 'endsWith' ? folded.length - term.length : 0;
    const isThere = this.match === 'is' ? folded === term : folded.startsWith(term, index);
    return isThere && this.hasEdgesAt(folded, index) ? index : -1;
  }

  private hasEdgesAt(text: string, index: number): boolean {
    return (
      !(this.startsWord && this.letter.test(characterBefore(text, index))) &&
      !(this.endsWord && this.letter.test(characterAt(text, index + this.folded.length)))
    );
  }
}

function characterAt(text: string, index: number): string {
  return [...text.slice(index, index + 2)][0] ?? '';
}

function characterBefore(text: string, index: number): string {
  return [...text.slice(Math.max(0, index - 2), index)].at(-1) ?? '';
}
