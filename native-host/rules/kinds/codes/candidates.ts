import { straighten } from '../../fold-text.ts';

/** `letters` look drawn at random. A `word` can be read out, and a `name` is one with a number: SAVE20. */
export type Shape = 'sixDigits' | 'digits' | 'year' | 'mixed' | 'letters' | 'word' | 'name';

/** Something in a text that has the shape of a code. */
export interface Candidate {
  /** Without its spaces and hyphens. */
  value: string;
  start: number;
  end: number;
  shape: Shape;
}

const SHAPES = [
  String.raw`\d(?:\s{1,2}\d){3,7}(?!\s\d\b)|[A-Z\d](?: [A-Z\d]){4,7}`,
  String.raw`\d{3}(?: ?- ?| )\d{3}|\d{4}[ -]\d{4}|\d\d(?: \d\d){2,3}|\d\d(?:-\d\d){2}`,
  String.raw`[A-Z\d]{3,5}(?:-[A-Z\d]{3,5}){1,3}|[a-z\d]{3,6}(?:-[a-z\d]{3,6}){1,3}`,
  String.raw`(?=\w{0,2}\d)[A-Z\d]{3} (?=\w{0,2}\d)(?!\d{3})[A-Z\d]{3}`,
  String.raw`[A-Za-z\d]{4,10}`,
];

/** A prefix such as the G of G-123456 is not typed in. */
const CANDIDATE = new RegExp(
  String.raw`(?<=^|[^\p{sc=Latin}\d_/+&-]|\b[A-Z]{1,3}-(?=\d{6})|[^\w-]-)(?:${SHAPES.join('|')})(?![\p{sc=Latin}\d_/=+&]|-\w)`,
  'gu',
);

export function findCandidates(text: string): Candidate[] {
  return [...text.matchAll(CANDIDATE)].flatMap(({ 0: written, index: start }) => {
    const value = written.replace(/[\s-]/g, '');
    const end = start + written.length;
    const isSetApart = /:\s$/.test(text.slice(start - 2, start)) && (text[end] ?? '\n') === '\n';
    const shape =
      shapeOf(written, value) ?? (isSetApart && !/^[A-Z][a-z]+$|^\d/.test(value) && 'word');
    return shape ? [{ value, start, end, shape }] : [];
  });
}

function shapeOf(written: string, value: string): Shape | undefined {
  if (/^(?:19[5-9]|20[0-4])\d$/.test(written)) {
    return 'year';
  }
  if (/^\d+$/.test(value)) {
    return value.length > 9 ? undefined : value.length === 6 ? 'sixDigits' : 'digits';
  }
  if (
    /^\d+-?(?:st|nd|rd|th|[ap]m|min\w*|hours?|days?|years?|pages?|digits?|bit|[kmg]b)$/i.test(
      written,
    )
  ) {
    return undefined;
  }
  if (/\d/.test(value)) {
    const name = /^([A-Z]{4,}|[A-Z]{0,2}[a-z]{3,})\d+$/.exec(value)?.[1];
    return name && !looksRandom(name) ? 'name' : 'mixed';
  }
  if (/^[A-Z]+$/.test(value)) {
    return looksRandom(value) ? 'letters' : 'word';
  }
  const keepsChangingCase = /(?:[a-z][A-Z].*){2}/.test(value) && !/[a-z]{4}/.test(value);
  if (keepsChangingCase || /^[^aeiouy]{5,}$|q[^ua-e][^aeiou]{2}/.test(written)) {
    return 'letters';
  }
  return written.split('-').length > 2 || /[a-z][A-Z]/.test(value) ? 'word' : undefined;
}

function looksRandom(letters: string): boolean {
  return /^[^aeiouy]+$|[^aeiouy]{4}|q[^u]/i.test(letters);
}

/** The text with plain digits, quotes and spaces, and without empty lines. */
export function tidy(text: string): string {
  return straighten(text.replace(/，(?=\d\d?\D)/g, ', ').normalize('NFKC'))
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[٠-٩۰-۹๐-๙]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[०-९০-৯]/g, (digit) => String((digit.charCodeAt(0) % 16) - 6))
    .replace(/\b(\d{6})(?=[A-Z][a-z]{2,20} )/g, '$1 ')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ ?\n\s*/g, '\n')
    .trim();
}

/** Overwrites what the pattern finds, so that all else keeps its place in the text. */
export function blankOut(text: string, pattern: RegExp, filler = '_'): string {
  return text.replace(pattern, (found) => found.replace(/[^\n]/g, filler));
}
