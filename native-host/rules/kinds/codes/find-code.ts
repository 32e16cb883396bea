import { straighten } from '../../fold-text.ts';
import type { MailText } from '../../model.ts';
import { blankOut, type Candidate, findCandidates } from './candidates.ts';
import { patterns } from './vocabulary.ts';

/** Only the start of a text is read, since that is where a code stands. */
const CHARACTERS_READ = 3000;

/** A text this short is about its code, even if it names no purpose. */
const SHORT_TEXT = 250;

/** How far from a code its keyword or its purpose may stand. */
const NEAR = { inSentence: 60, aboveLine: 250, purpose: 400 };

const YEAR = /^(19|20)\d\d$/;

const SIX_DIGITS = /(?:\d[\s-]{0,2}){6}/;

const SENTENCE_END = /[.!?。]\s(?=\S)/;

const IS = 'is|ist|lautet|est|es|è|é|er|är|on|to|je|este|adalah|là|هو|הוא|は|为|為|是|는|은';

/** What may stand between "code" and the code itself. */
const LINK = new RegExp(String.raw`^[\s"'(*[「]*(?:(?:${IS})\s*)?[\s:=\-"'(*[「【]*$`, 'iu');

/** What presents a code: a line's start, a colon, a bracket, "is" or "use". */
const LEAD_IN = new RegExp(
  String.raw`(?:^|[\n:=\-[「【\]】]|(?<!\p{sc=Latin})(?:${IS}|use|enter))[\s"'*]*$`,
  'iu',
);

/** The one-time sign-in or verification code of a mail, without its spaces and hyphens. */
export function findCode(subject: string, text?: MailText): string | undefined {
  const bodies = [text?.plain, text?.html].filter((body) => body) as string[];
  for (const body of bodies.length > 0 ? bodies : ['']) {
    const code = findIn(
      tidy(subject.slice(0, 300)).replaceAll('\n', ' '),
      tidy(body.slice(0, 20 * CHARACTERS_READ)),
    );
    if (code) {
      return code;
    }
  }
  return undefined;
}

/** The subject's code stands so clearly that the text could not hold a better one. */
export function statesCode(subject: string): boolean {
  return /^\d{6}$/.test(findCode(subject) ?? '') && !/\d{4}.*\d{6}|\d{6}.*\d{4}/.test(subject);
}

export function speaksOfCode(subject: string): boolean {
  const { code, signingIn, otherCode } = patterns();
  const rest = subject.slice(0, 300).replace(otherCode, '');
  return rest.search(code) >= 0 || signingIn.test(rest);
}

function findIn(subject: string, body: string): string | undefined {
  const { code, otherCode, otherBusiness, signingIn, otherNumber } = patterns();
  const whole = `${subject}\n${body.replace(/https?:\/\/\S+/g, 'www._').slice(0, CHARACTERS_READ)}`;
  // Most mail ends here: with no word for a code, only six digits on a line of their own can be one.
  if (whole.search(code) < 0 && !SIX_DIGITS.test(whole)) {
    return undefined;
  }
  const text = blankOut(whole, otherCode);
  const keywords = [...text.matchAll(code)].map(({ 0: word, index }) => ({
    start: index,
    end: index + word.length,
  }));
  const isOtherBusiness = otherBusiness.test(whole);
  const hasPurposeNear = ({ start, end }: Candidate): boolean => {
    const before = text.slice(Math.max(0, start - NEAR.purpose), start);
    const after = text.slice(end, end + NEAR.purpose);
    // A sale may ask its reader to log in too, but not in the sentence that holds its code.
    const sentence = `${before.split(SENTENCE_END).at(-1)} ${after.split(SENTENCE_END)[0]}`;
    return (
      signingIn.test(subject) || signingIn.test(isOtherBusiness ? sentence : `${before} ${after}`)
    );
  };
  // This also finds codes in languages whose words for signing in are not listed.
  const speaksForItself = ({ shape, value }: Candidate, closeness: Closeness): boolean => {
    const isShort = body.length < SHORT_TEXT;
    const isAnnounced = keywords.some(({ end }) => end <= subject.length);
    const isClear = closeness === 'adjacent' ? shape !== 'word' : closeness === 'ownLine';
    return !isOtherBusiness && !YEAR.test(value) && isClear && (isShort || isAnnounced);
  };

  const scored = findCandidates(text)
    .filter(
      ({ start }) =>
        !otherNumber.test(text.slice(Math.max(0, start - 30), start)) ||
        isRightAfter(text, keywords, start),
    )
    .map((candidate) => {
      const closeness = closenessOf(candidate, text, keywords, subject.length);
      const isPlausible =
        (hasPurposeNear(candidate) || speaksForItself(candidate, closeness)) &&
        !(closeness === 'inSentence' && isMentionedInPassing(candidate, text, subject.length)) &&
        !isPostcode(candidate, text, keywords);
      return { candidate, score: isPlausible ? scoreOf(candidate, closeness) : 0 };
    })
    .filter(({ score }) => score > 0);
  return scored.sort((a, b) => b.score - a.score)[0]?.candidate.value;
}

type Span = Pick<Candidate, 'start' | 'end'>;
type Closeness = 'adjacent' | 'ownLine' | 'inSentence' | 'far';

function closenessOf(
  candidate: Candidate,
  text: string,
  keywords: Span[],
  subjectEnd: number,
): Closeness {
  const { start, end } = candidate;
  const gapTo = (keyword: Span): string =>
    keyword.end <= start
      ? text.slice(keyword.end, start)
      : text.slice(end, Math.max(end, keyword.start));
  const near = keywords.filter(
    (keyword) =>
      (keyword.end <= start || keyword.start >= end) && gapTo(keyword).length <= NEAR.aboveLine,
  );
  const isNamedAfter = (keyword: Span): boolean =>
    keyword.start >= end && /^\W{0,3}(is|as|ist|est|es) [^.\n]{0,50}$/i.test(gapTo(keyword));
  if (isRightAfter(text, keywords, start) || near.some(isNamedAfter)) {
    return 'adjacent';
  }
  const isInSubject = keywords.some((keyword) => keyword.end <= subjectEnd);
  if (candidate.isAloneOnLine && start > subjectEnd && (near.length > 0 || isInSubject)) {
    return 'ownLine';
  }
  // "To confirm your address, enter this:" names no code.
  if (candidate.isAloneOnLine && start > subjectEnd && /^\d{6}$/.test(candidate.value)) {
    return 'inSentence';
  }
  const isInSentence = (keyword: Span): boolean =>
    gapTo(keyword).length <= NEAR.inSentence &&
    !/[.!?。]\s|\n/.test(gapTo(keyword).replace(/:\s*$/, ''));
  const isAnnounced =
    /:\s*$/.test(text.slice(Math.max(0, start - 3), start)) &&
    near.some((keyword) => keyword.end <= start && !gapTo(keyword).trim().includes('\n'));
  return near.some(isInSentence) || isAnnounced ? 'inSentence' : 'far';
}

function isRightAfter(text: string, keywords: Span[], start: number): boolean {
  return keywords.some(
    ({ end }) => end <= start && start - end < 16 && LINK.test(text.slice(end, start)),
  );
}

/** Such as a brand, a ticket's key or a number in a subject, with nothing that leads up to it. */
function isMentionedInPassing(
  { value, start }: Candidate,
  text: string,
  subjectEnd: number,
): boolean {
  const isLedUpTo = LEAD_IN.test(text.slice(Math.max(0, start - 12), start));
  const isName = /^[A-Z]{2,}\d+$/.test(value);
  return !isLedUpTo && (isName || (start < subjectEnd && !/^\d{6}$/.test(value)));
}

/** Digits below the name of a place, in a mail that speaks of no code but a password. */
function isPostcode(
  { value, start, isAloneOnLine }: Candidate,
  text: string,
  keywords: Span[],
): boolean {
  const lineAbove =
    text
      .slice(Math.max(0, start - 100), start)
      .split('\n')
      .at(-2) ?? '';
  return (
    isAloneOnLine &&
    /^\d{4,6}$/.test(value) &&
    /(?:^|, )(?:\p{Lu}[\p{L}.]{1,30} ?){1,3}$/u.test(lineAbove) &&
    !patterns().signingIn.test(lineAbove) &&
    !/one[- ]?time|expire|valid for|\benter\b/i.test(text) &&
    keywords.every((keyword) => /^password$/i.test(text.slice(keyword.start, keyword.end)))
  );
}

/** How much a candidate looks like a code. Zero means that it is none. */
function scoreOf({ value, shape, isAloneOnLine }: Candidate, closeness: Closeness): number {
  const byPlace = { adjacent: 6, ownLine: 5, inSentence: 2, far: 0 }[closeness];
  const isYear = YEAR.test(value);
  if (byPlace === 0 || (isYear && closeness === 'inSentence')) {
    return 0;
  }
  if (shape === 'word') {
    const isSetApart = closeness === 'adjacent' || isAloneOnLine;
    return isSetApart && !looksLikeWord(value) ? byPlace - 3 : 0;
  }
  return byPlace + (shape === 'digits' && value.length === 6 ? 2 : 0) - (isYear ? 3 : 0);
}

/** Such as the SIGN-IN or VERIFY of a button. Letters drawn at random have few vowels. */
function looksLikeWord(value: string): boolean {
  const vowels = value.replace(/[^AEIOUY]/g, '').length;
  return (
    /^[A-Z]+$/.test(value) &&
    (value.length < 5 || (vowels / value.length >= 0.25 && !/[^AEIOUY]{4}|Q[^U]/.test(value)))
  );
}

export function tidy(text: string): string {
  return straighten(text.normalize('NFKC'))
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/^>.*$/gm, '')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ ?\n\s*/g, '\n')
    .trim();
}
