const BEYOND_ASCII = /[^\0-\x7F]/;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const WHITE_SPACE_TO_FOLD = /\p{White_Space}{2,}|[^\P{White_Space} ]/gu;
const SINGLE_QUOTES = /[\u2018-\u201B\u02BC\u2032]/g;
const DOUBLE_QUOTES = /[\u201C-\u201F]/g;
const DASHES = /[\u2010-\u2015\u2212\u2E3A\u2E3B]/g;

/** Brings text to the form in which it is compared: no case, Unicode form or spacing of its own. */
export function foldText(text: string): string {
  return foldCase(plainText(text));
}

/** Text with its Unicode form and spacing evened out, and its case kept. A regex runs on it, and a preview shows it. */
export function plainText(text: string): string {
  const normal = BEYOND_ASCII.test(text) ? text.replace(INVISIBLE, '').normalize('NFKC') : text;
  return normal.replace(WHITE_SPACE_TO_FOLD, ' ').trim();
}

export function foldCase(plain: string): string {
  if (!BEYOND_ASCII.test(plain)) {
    return plain.toLowerCase();
  }
  // The trip through upper case joins ß with ss. Final sigma and Turkish İ need a step each.
  return straighten(plain)
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replaceAll('i\u0307', 'i')
    .normalize('NFKC');
}

/** Quotes and dashes as a keyboard types them. The length stays the same. */
export function straighten(text: string): string {
  return straightenQuotes(text).replace(DASHES, '-');
}

export function straightenQuotes(text: string): string {
  return text.replace(SINGLE_QUOTES, "'").replace(DOUBLE_QUOTES, '"');
}

/** Where an index into the folded text lies in the plain one. Folding can change the length. */
export function indexBeforeFolding(plain: string, foldedIndex: number): number {
  let low = 0;
  let high = plain.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (foldCase(plain.slice(0, middle)).length < foldedIndex) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
