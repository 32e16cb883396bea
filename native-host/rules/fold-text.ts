const BEYOND_ASCII = /[^\0-\x7F]/;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const WHITE_SPACE_TO_FOLD = /\p{White_Space}{2,}|[^\P{White_Space} ]/gu;

/** Brings text to the form in which it is compared: no case, Unicode form or spacing of its own. */
export function foldText(text: string): string {
  const caseless = BEYOND_ASCII.test(text) ? foldUnicode(text) : text.toLowerCase();
  return caseless.replace(WHITE_SPACE_TO_FOLD, ' ').trim();
}

function foldUnicode(text: string): string {
  const visible = text.replace(INVISIBLE, '').normalize('NFKC');
  // The trip through upper case joins ß with ss. Final sigma and Turkish İ need a step each.
  return visible
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replaceAll('i\u0307', 'i')
    .normalize('NFKC');
}
