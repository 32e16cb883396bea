import * as jsonc from 'jsonc-parser';
import { RulieError } from '../../base/errors.ts';

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'text must stand in straight double quotes',
  InvalidNumberFormat: 'a number is malformed',
  UnexpectedEndOfNumber: 'a number is malformed',
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this, or a value lacks its quotes',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'there is more after the end; several rules belong within one [ ]',
  UnexpectedEndOfComment: 'a comment never ends',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidUnicode: 'a \\u lacks its four digits',
  InvalidEscapeCharacter: 'a backslash must be written twice, as in \\\\d',
  InvalidCharacter: 'a text holds a tab or another control character',
};

/** JSON, with comments and trailing commas allowed. Any other slip is refused with its line and cause. */
export function parseLenientJson(written: string, remedy: string): unknown {
  const text = written.replace(/^\uFEFF/, '');
  const refuse = (fault: string): RulieError =>
    new RulieError('BAD_FILE', `The file ${fault}.`, { remedy });
  if (text.trim() === '') {
    throw refuse('is empty');
  }
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser below allows comments and trailing commas, and names the line of a slip.
  }
  const errors: jsonc.ParseError[] = [];
  let content: unknown;
  try {
    const tree = jsonc.parseTree(text, errors, { allowTrailingComma: true });
    content = tree && jsonc.getNodeValue(tree);
  } catch {
    throw refuse('is not valid JSON: its brackets are nested too deeply');
  }
  const [first] = errors;
  if (first) {
    const line = text.slice(0, first.offset).split(/\r\n|\r|\n/).length;
    const cause = CAUSES[jsonc.printParseErrorCode(first.error)] ?? 'it cannot be read';
    throw refuse(`is not valid JSON at line ${line}: ${cause}`);
  }
  return content;
}
