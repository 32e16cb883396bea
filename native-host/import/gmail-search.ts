import { phrase } from '../words/words.ts';
import { type Condition, Inexpressible } from './condition.ts';
import { conditionOfTerm, isOfAddresses, isOperator, type Scope } from './gmail-terms.ts';

const DEEPEST = 40;
const TOKEN =
  /["“”„]([^"“”]*)["“”]?|[(){}|,;]|(?:(?<![^\s(){}|,;:])-(?=[^\s)}|,;-]))|[a-z_0-9]+:|[^\s(){}|,;"“”„]+/gi;
const SYNTAX = /^([(){}|,;-]|OR|or|AND|NOT|.*:)$/;
const LONGEST_NAME_IN_WORDS = 8;
const CLOSERS: Record<string, string> = { '(': ')', '{': '}' };

interface Token {
  text: string;
  isQuoted: boolean;
  /** Nothing stands between it and the token before. */
  isAttached: boolean;
}

/** Reads Gmail's search syntax, in which OR binds more tightly than the space that means AND. */
export function parseGmailSearch(
  text: string,
  scope: Scope,
  joint: 'all' | 'any' = 'all',
): Condition | undefined {
  const tokens = [...text.matchAll(TOKEN)].map((found) => ({
    text: found[1] ?? found[0],
    isQuoted: found[1] !== undefined,
    isAttached: /\S/.test(text.charAt(found.index - 1)),
  }));
  return new SearchReader(tokens).readList(scope, joint, undefined, 0);
}

/** Like Gmail it forgives unpaired brackets. A part that holds no word gives nothing. */
class SearchReader {
  private position = 0;

  constructor(private readonly tokens: Token[]) {}

  readList(
    scope: Scope,
    joint: 'all' | 'any',
    closer: string | undefined,
    depth: number,
  ): Condition | undefined {
    const parts: (Condition | undefined)[] = [];
    while (this.position < this.tokens.length && !(closer && this.take(closer))) {
      parts.push(this.readConjunction(scope, depth));
    }
    return combine(joint, parts);
  }

  /** A written AND holds also where a space means "or": in braces, and in "Doesn't have". */
  private readConjunction(scope: Scope, depth: number): Condition | undefined {
    const parts = [this.readAlternatives(scope, depth)];
    while (this.take('AND')) {
      if (!this.isAt(')', '}', 'AND')) {
        parts.push(this.readAlternatives(scope, depth));
      }
    }
    return combine('all', parts);
  }

  private readAlternatives(scope: Scope, depth: number): Condition | undefined {
    // Between addresses, there are more ways to write OR.
    const separators = ['OR', '|', ...(isOfAddresses(scope) ? [',', ';', 'or'] : [])];
    const readOne = (): Condition | undefined =>
      this.readMailbox(scope) ?? this.readPart(scope, depth);
    const parts = [readOne()];
    while (this.take(...separators)) {
      if (!this.isAt(')', '}', ...separators)) {
        parts.push(readOne());
      }
    }
    return combine('any', parts);
  }

  /** In a pasted list of `Name <address>`, the name belongs to the address after it. */
  private readMailbox(scope: Scope): Condition | undefined {
    const ahead = this.tokens.slice(this.position, this.position + LONGEST_NAME_IN_WORDS + 1);
    const length = ahead.findIndex(({ text }) => /^<.+>$/.test(text)) + 1;
    const words = ahead.slice(0, length);
    const isName = ({ text, isQuoted }: Token, index: number): boolean =>
      isQuoted || index === length - 1 || !(SYNTAX.test(text) || text.includes('@'));
    if (!isOfAddresses(scope) || length < 2 || !words.every(isName)) {
      return undefined;
    }
    this.position += length;
    return conditionOfTerm(words.map(({ text }) => text).join(' '), scope);
  }

  private readPart(scope: Scope, depth: number): Condition | undefined {
    if (depth > DEEPEST) {
      throw new Inexpressible(phrase('leftOut_tooDeep'));
    }
    const token = this.tokens[this.position];
    this.position += 1;
    if (!token || token.isQuoted) {
      return token && conditionOfTerm(token.text, scope);
    }
    const { text } = token;
    const next = this.tokens[this.position];
    if ((text === '-' && next?.isAttached) || (text === 'NOT' && next && !this.isAt(')', '}'))) {
      const negated = this.readPart({ ...scope, isNegated: !scope.isNegated }, depth + 1);
      return negated && { not: negated };
    }
    if (text === '(' || text === '{') {
      return this.readList(scope, text === '(' ? 'all' : 'any', CLOSERS[text], depth + 1);
    }
    const operator = text.slice(0, -1).toLowerCase();
    if (text.endsWith(':') && isOperator(operator, scope) && !this.isAt(')', '}')) {
      return this.readPart({ ...scope, operator }, depth + 1);
    }
    if (text === 'AROUND') {
      throw new Inexpressible(phrase('leftOut_around'));
    }
    return ['AND', 'OR'].includes(text)
      ? undefined
      : conditionOfTerm(this.completeWord(text), scope);
  }

  /** A word with a colon in it that is no operator, such as a link, was cut there. */
  private completeWord(start: string): string {
    const next = this.tokens[this.position];
    const isCut = start.endsWith(':') && next?.isAttached && !next.isQuoted;
    if (!isCut || this.isAt(...'(){}|,;')) {
      return start;
    }
    this.position += 1;
    return start + next.text;
  }

  private isAt(...texts: string[]): boolean {
    const token = this.tokens[this.position];
    return token !== undefined && !token.isQuoted && texts.includes(token.text);
  }

  private take(...texts: string[]): boolean {
    const isThere = this.isAt(...texts);
    this.position += isThere ? 1 : 0;
    return isThere;
  }
}

function combine(joint: 'all' | 'any', read: (Condition | undefined)[]): Condition | undefined {
  const parts = read.filter((part) => part !== undefined);
  if (parts.length < 2) {
    return parts[0];
  }
  return joint === 'all' ? { all: parts } : { any: parts };
}
