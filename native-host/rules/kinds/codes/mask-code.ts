import type { Address } from '../../mail.ts';
import { blankOut, type Candidate, findCandidates, tidy } from './candidates.ts';
import { speaksOfCode } from './find-code.ts';
import { AMOUNT, DATE_OR_TIME, NUMBERED_ITEM } from './other-numbers.ts';
import { codeWord, labelledNumber, passwordWord } from './vocabulary.ts';

const MASK = '••••••';
const DIGITS = /\p{Nd}(?:(?: ?- ?| )?\p{Nd}){3,}|\b\d{3}[.,]\d{3}\b/gu;

/** In a mail that speaks of a code, any sign may stand between its digits. */
const DIGITS_WITH_SIGNS = /\p{Nd}(?:[._·•∙]?\p{Nd}){3,}/gu;
const TO_BE_ENTERED = /\b(?:enter|type|use) #?\d/i;

/** A year has a word beside it, or a month and a day. */
const YEAR =
  /(?<=\p{L}[,:]? ?|\p{L} [0-3]?\d, )(?:19[5-9]|20[0-4])\d(?![ -]?\d|\w)|^(?:19[5-9]|20[0-4])\d(?= \p{L})/gu;

/** A code of any shape in "Your code is tulip", or in "tulip is your code". */
const STATED =
  /(?<=(?:\bis|:) )[a-z\d-]{4,40}(?=$|[.,;!)]| [([–—-])|^(?!this |here |what |[a-z]-\d)[a-z\d-]{4,40}(?= is your )/gi;

type Span = Pick<Candidate, 'start' | 'end'>;

interface Heading {
  subject: string;
  from: Address;
}

/**
 * Hides all that has the shape of a code, whether or not `findCode` takes it for one: hiding too much costs
 * little. More is hidden in a mail that speaks of a code, or is known to hold one.
 */
export function maskCodes({ subject, from }: Heading, hasCode: boolean): Heading {
  const isSuspect =
    hasCode || [subject, from.name].some(speaksOfCode) || TO_BE_ENTERED.test(subject);
  // The last two labels of a domain are registered, and so cannot change from mail to mail.
  const domain =
    /(?<=[@.])[^@.]+\.[^@.]+$/.exec(from.address.includes('@') ? from.address : '')?.[0] ?? '';
  const mask = (line: string): string => maskLine(line, isSuspect, domain.toLowerCase());
  const mailbox = from.address.slice(0, from.address.length - domain.length);
  return {
    subject: mask(subject),
    from: { name: mask(from.name), address: mask(mailbox) + domain },
  };
}

function maskLine(line: string, isSuspect: boolean, domain: string): string {
  const text = tidy(line);
  const plain = [
    DATE_OR_TIME,
    ...(isSuspect ? [] : [AMOUNT, labelledNumber(), NUMBERED_ITEM, YEAR]),
  ];
  const rest = plain.reduce((open, pattern) => blankOut(open, pattern, '|'), text);
  // A code may be joined to other words, as in login+K7P2QX@ or login-K7P2QX@.
  const candidates = [/[_/=+&]/g, /[_/=+&-]/g]
    .flatMap((joiners) => findCandidates(blankOut(rest, joiners, '|')))
    .filter(({ value }) => !domain.startsWith(`${value.toLowerCase()}.`));
  const likely = [
    ...spansOf(DIGITS, rest),
    ...(isSuspect ? spansOf(DIGITS_WITH_SIGNS, rest) : []),
    ...candidates.filter((candidate) => isCodeShaped(candidate, isSuspect)),
    ...(codeWord().test(text) || passwordWord().test(text) ? spansOf(STATED, rest) : []),
  ];
  const spans = likely.length === 0 && isSuspect ? candidates : likely;
  return spans.length === 0 ? line : hide(text, spans);
}

/** Abbreviations such as HTML look drawn at random too, so four letters count only in a suspect mail. */
function isCodeShaped({ shape, value }: Candidate, isSuspect: boolean): boolean {
  if (shape === 'word' || shape === 'name') {
    return isSuspect && shape === 'name';
  }
  return isSuspect || value.length > 4 || shape === 'mixed';
}

function spansOf(pattern: RegExp, text: string): Span[] {
  return [...text.matchAll(pattern)].map(({ 0: found, index }) => ({
    start: index,
    end: index + found.length,
  }));
}

/** Spans that overlap get one mask. */
function hide(text: string, spans: Span[]): string {
  let result = '';
  let position = 0;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    result += start >= position ? text.slice(position, start) + MASK : '';
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}
