/** Something in a text that has the shape of a code. */
export interface Candidate {
  /** Without its spaces and hyphens. */
  value: string;
  start: number;
  end: number;
  /** A `word` could be an ordinary word, since it has only letters or has lower-case ones. */
  shape: 'digits' | 'mixed' | 'word';
  isAloneOnLine: boolean;
}

/** Links, addresses, phone numbers, dates, times and amounts. */
const NO_CODES = [
  /(?:https?:\/\/|www\.)\S+|[\w.+-]{1,64}@[\w.-]+|\b[\w-]{1,63}(?:\.[\w-]{1,63}){1,5}\/\S*/g,
  /\+\d[\d ().-]{6,18}\d|\(\d{2,5}\) ?\d[\d -]{4,10}\d|\b\d{1,4}(?:[-.]\d{3,4}){2,3}\b|\b\d{3,4}(?: \d{3,4}){2,3}\b/g,
  /\b\d{4}[-/.]\d\d?[-/.]\d\d?\b|\b\d\d?[-/.]\d\d?[-/.]\d{4}\b|\b\d\d?:\d\d(?::\d\d)?\b/g,
  /[$€£¥₹₽#*•] ?\d[\d,.]*(?<![.,])(?![\d*])|\b\d[\d,.]{0,12} ?(?:[$€£¥₹₽%年円元원]|(?:usd|eur|kr|zł|руб)(?!\p{L}))|\b\d{1,5}(?:[.,]\d{2,3})+(?![\p{L}\d])/giu,
];

const SHAPES = [
  String.raw`\d(?:\s{1,2}\d){3,7}(?!\s\d\b)`,
  String.raw`\d{3}[ -]\d{3}|\d{4}[ -]\d{4}|\d\d(?: \d\d){2}|\d\d(?:-\d\d){2}`,
  '[A-Z0-9]{3,5}(?:-[A-Z0-9]{3,5}){1,3}|[a-z0-9]{3,6}(?:-[a-z0-9]{3,6}){1,3}',
  '[A-Za-z0-9]{4,10}',
];

/** Google writes G-123456, of which only the digits are typed. */
const CANDIDATE = new RegExp(
  String.raw`(?<=^|[^\p{sc=Latin}\d_/=+&-]|\b[A-Z]{1,2}-|\s-)(?:${SHAPES.join('|')})(?![\p{sc=Latin}\d_/=+&]|-\w)`,
  'gu',
);

/** The same text, as long as before, with what can hold no code blanked out. */
export function blankOut(text: string, more: RegExp): string {
  return [more, ...NO_CODES].reduce(
    (rest, pattern) => rest.replace(pattern, (found) => found.replace(/[^\n]/g, '_')),
    text,
  );
}

export function findCandidates(text: string): Candidate[] {
  return [...text.matchAll(CANDIDATE)].flatMap(({ 0: written, index: start }) => {
    const value = written.replace(/[\s-]/g, '');
    const shape = shapeOf(written, value);
    const end = start + written.length;
    const isAloneOnLine =
      /(?:^|\n)[^\p{L}\p{N}\n]{0,4}(?:[A-Z]-)?$/u.test(text.slice(Math.max(0, start - 8), start)) &&
      /^[^\p{L}\p{N}\n]{0,4}(?:\n|$)/u.test(text.slice(end, end + 6));
    return shape ? [{ value, start, end, shape, isAloneOnLine }] : [];
  });
}

function shapeOf(written: string, value: string): Candidate['shape'] | undefined {
  if (/^\d+$/.test(value)) {
    return value.length <= 9 ? 'digits' : undefined;
  }
  if (!/[a-z]/.test(value)) {
    const isMixed = /\d/.test(value) && value.length > 4;
    return isMixed ? 'mixed' : 'word';
  }
  const hasInnerDigit =
    /\d/.test(value) &&
    value.length > 5 &&
    !/^[a-z]+\d$/.test(value) &&
    !/^\d+(st|nd|rd|th|min\w*|hours?)$/.test(value);
  return hasInnerDigit || written.split('-').length > 2 ? 'word' : undefined;
}
