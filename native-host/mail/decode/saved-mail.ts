import { findUtf16 } from '../../base/saved-text.ts';

const FIELD_START = /^[!-9;-~]+[ \t]*:/m;

/** What mail programs put before the first header: a BOM, blank lines, Apple Mail's byte count. */
const PREAMBLE = /^(?:\xEF\xBB\xBF)?\s*(?:\d+ *\r?\n)?(?:>?From [^:\n][^\n]*\n)?/;

/** The source of the mail in a file as it was saved. Gives nothing when the file holds no mail. */
export function sourceOfSavedMail(file: Buffer): Buffer | undefined {
  const utf16 = findUtf16(file);
  const bytes = utf16 ? Buffer.from(new TextDecoder(utf16).decode(file)) : file;
  const text = bytes.toString('latin1');
  const lines = text.includes('\n') ? text : text.replaceAll('\r', '\n');
  const source = lines.replace(PREAMBLE, '');
  const [headerBlock = ''] = source.split(/\r?\n\r?\n/, 1);
  return FIELD_START.test(headerBlock) && !/^[{[<]/.test(source)
    ? Buffer.from(source, 'latin1')
    : undefined;
}
