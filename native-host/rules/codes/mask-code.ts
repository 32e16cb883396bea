import { findCandidates } from './candidates.ts';
import { findCode, speaksOfCode, tidy } from './find-code.ts';

const MASK = '••••••';
const DIGITS = /\p{Nd}(?:[ -]?\p{Nd}){3,}/gu;

/** A mail's code, null where it is known to have none, and undefined where that is not known. */
export type KnownCode = string | null | undefined;

export function mayHoldCode(line: string): boolean {
  const text = tidy(line);
  return text.search(DIGITS) >= 0 || findCandidates(text).length > 0;
}

/** Hides what may be the mail's sign-in code in its subject or its sender's name. */
export function maskCode(line: string, known: KnownCode): string {
  const code = known ?? findCode(line) ?? known;
  if (code === null) {
    return line;
  }
  const text = tidy(line);
  const mayBeWord = known === undefined && speaksOfCode(text);
  const masked = findCandidates(text)
    .filter(({ shape, value }) => shape !== 'word' || value === code || mayBeWord)
    .reduceRight((rest, { start, end }) => rest.slice(0, start) + MASK + rest.slice(end), text)
    .replace(DIGITS, MASK);
  const result = maskExactly(masked, code);
  return result === text ? line : result;
}

export function maskExactly(text: string, code: KnownCode): string {
  return code ? text.replaceAll(code, MASK) : text;
}
