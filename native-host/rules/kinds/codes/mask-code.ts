import { findCandidates } from './candidates.ts';
import { findCode, speaksOfCode, tidy } from './find-code.ts';
import { patterns } from './vocabulary.ts';

const MASK = '••••••';
const DIGITS = /\p{Nd}(?:[ -]?\p{Nd}){3,}/gu;

/** A mail's code, null where it is known to have none, and undefined where that is not known. */
export type KnownCode = string | null | undefined;

export function mayHoldCode(line: string): boolean {
  const text = tidy(line);
  return text.search(DIGITS) >= 0 || findCandidates(text).length > 0 || speaksOfCode(text);
}

/**
 * Hides what may be the mail's sign-in code in its subject or its sender's name. Hiding too much costs less
 * than offering a wrong code does, so this goes further than `findCode`.
 */
export function maskCode(line: string, known: KnownCode): string {
  const text = tidy(line);
  const isAnnounced = announcesCode(text);
  const code = known ?? findCode(line) ?? known;
  if (code === null && !isAnnounced) {
    return line;
  }
  const mayBeWord = !code && speaksOfCode(text);
  const masked = findCandidates(text)
    .filter(({ shape, value }) => shape !== 'word' || value === code || mayBeWord)
    .reduceRight((rest, { start, end }) => rest.slice(0, start) + MASK + rest.slice(end), text)
    .replace(DIGITS, MASK);
  const result = maskExactly(isAnnounced && !code ? maskStatedWord(masked) : masked, code);
  return result === text ? line : result;
}

export function maskExactly(text: string, code: KnownCode): string {
  return code ? text.replaceAll(code, MASK) : text;
}

/** It names a code and signing in, as "Your login code" does. */
function announcesCode(text: string): boolean {
  const { code, signingIn, otherCode } = patterns();
  const rest = text.slice(0, 300).replace(otherCode, '');
  return rest.search(code) >= 0 && signingIn.test(rest);
}

/** For a code of any shape in "Your code is x7k2m", or in "x7k2m is your code". */
function maskStatedWord(text: string): string {
  return text
    .replace(/(?<=(?:\bis|:) )[^\s•]{4,24}(?=\.?$)/i, MASK)
    .replace(/^(?!this |here )[^\s•]{4,24}(?= is your )/i, MASK);
}
