import * as jsonc from 'jsonc-parser';
import { RulieError } from '../../base/errors.ts';
import { phrase, type Words } from '../../words/words.ts';

const CAUSES: Record<string, Words> = {
  InvalidSymbol: phrase('json_quotes'),
  InvalidNumberFormat: phrase('json_number'),
  UnexpectedEndOfNumber: phrase('json_number'),
  PropertyNameExpected: phrase('json_key'),
  ValueExpected: phrase('json_value'),
  ColonExpected: phrase('json_colon'),
  CommaExpected: phrase('json_comma'),
  CloseBraceExpected: phrase('json_brace'),
  CloseBracketExpected: phrase('json_bracket'),
  EndOfFileExpected: phrase('json_afterEnd'),
  UnexpectedEndOfComment: phrase('json_comment'),
  UnexpectedEndOfString: phrase('json_closingQuote'),
  InvalidUnicode: phrase('json_unicode'),
  InvalidEscapeCharacter: phrase('json_backslash'),
  InvalidCharacter: phrase('json_control'),
};

/** JSON, with comments and trailing commas allowed. Any other slip is refused with its line and cause. */
export function parseLenientJson(written: string, remedy: Words): unknown {
  const text = written.replace(/^\uFEFF/, '');
  const refuse = (message: Words): RulieError => new RulieError('BAD_FILE', message, { remedy });
  if (text.trim() === '') {
    throw refuse(phrase('error_fileEmpty'));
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
    throw refuse(phrase('error_jsonTooDeep'));
  }
  const [first] = errors;
  if (first) {
    const line = text.slice(0, first.offset).split(/\r\n|\r|\n/).length;
    const cause = CAUSES[jsonc.printParseErrorCode(first.error)] ?? phrase('json_unreadable');
    throw refuse(phrase('error_json', String(line), cause));
  }
  return content;
}
