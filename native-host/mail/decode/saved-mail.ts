const FIELD_START = /^[!-9;-~]+[ \t]*:/m;

/** What mail programs put before the first header: a BOM, blank lines, Apple Mail's byte count. */
const PREAMBLE = /^(?:\xEF\xBB\xBF)?\s*(?:\d+ *\r?\n)?(?:>?From [^:\n][^\n]*\n)?/;

/** In an mbox file: a line like "From ada Fri Jan  8 09:00:00 2027", with a header after it. */
const MBOX_SEPARATOR = /(?<=\n)From [^\n]* \d\d?:\d\d[^\n]*\n(?=[!-9;-~]+:)/;

/** The sources of the mails in a file as it was saved: one, several for an mbox, or none. */
export function sourcesOfSavedMail(file: Buffer): Buffer[] {
  const text = file.toString('latin1');
  const lines = text.includes('\n') ? text : text.replaceAll('\r', '\n');
  const isMbox = PREAMBLE.exec(lines)?.[0].includes('From ');
  const content = lines.replace(PREAMBLE, '');
  const [headerBlock = ''] = content.split(/\r?\n\r?\n/, 1);
  if (!FIELD_START.test(headerBlock) || /^[{[<]/.test(content)) {
    return [];
  }
  const sources = isMbox ? content.split(MBOX_SEPARATOR) : [content];
  return sources.map((source) => Buffer.from(source, 'latin1'));
}
