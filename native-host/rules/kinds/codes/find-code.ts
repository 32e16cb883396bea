import type { MailText } from '../../mail.ts';
import { blankOut, type Candidate, findCandidates, tidy } from './candidates.ts';
import {
  AMOUNT,
  DATE_OR_TIME,
  HOUSE_NUMBER,
  LINK_OR_ADDRESS,
  NUMBER_IN_PARTS,
  NUMBERED_ITEM,
} from './other-numbers.ts';
import {
  chooseCode,
  isAboutSigningIn,
  OTHER_CODE_MARK,
  SENTENCE_END,
  type Setting,
} from './signs.ts';
import * as words from './vocabulary.ts';

/** A mail that brings a code does so early. */
const CHARACTERS_READ = 3000;
const MOST_CANDIDATES = 60;
const LONGEST_SUBJECT = 300;

/** How many characters to each side of a candidate count as its sentence, its passage, and near it. */
const REACH = { sentence: 120, passage: 90, before: 300, after: 200 };

/** The one-time sign-in or verification code of a mail, without its spaces and hyphens. */
export function findCode(subject: string, text?: MailText): string | undefined {
  const bodies = [text?.plain, text?.html].filter((body) => body) as string[];
  return chooseCode(
    (bodies.length > 0 ? bodies : ['']).flatMap((body) => settingsIn(subject, body)),
  );
}

/** The subject's code stands so clearly that the text could not hold a better one. */
export function statesCode(subject: string): boolean {
  const line = subject.slice(0, LONGEST_SUBJECT);
  return (
    /\d{3}/.test(line) &&
    /^\d{6}$/.test(findCode(line) ?? '') &&
    !/\d{4}.*\d{6}|\d{6}.*\d{4}/.test(line)
  );
}

/** The line names a code or a password, or speaks of signing in. */
export function speaksOfCode(line: string): boolean {
  return isAboutSigningIn(tidy(line.slice(0, LONGEST_SUBJECT)).replace(words.otherCode(), ''));
}

/** The subject or the sender's mailbox is about an account, or the subject has six unexplained digits. */
export function hintsAtCode(subject: string, mailbox: string): boolean {
  const text = tidy(subject.slice(0, LONGEST_SUBJECT));
  const unexplained = withoutOtherNumbers(text).replace(words.labelledNumber(), '');
  return (
    words.accountMatter().test(`${text} ${mailbox}`) ||
    speaksOfCode(mailbox) ||
    findCandidates(unexplained).some(({ shape }) => shape === 'sixDigits')
  );
}

function settingsIn(subject: string, written: string): Setting[] {
  // A line such as ">> 4821 <<" is no quotation.
  const ownWords = written
    .slice(0, 20 * CHARACTERS_READ)
    .replace(/^ ?>.*$(?<!<)/gm, '')
    .replace(/https?:\/\/\S+/g, '_');
  const firstLine = tidy(subject.slice(0, LONGEST_SUBJECT)).replaceAll('\n', ' ');
  const whole = `${firstLine}\n${tidy(ownWords).slice(0, CHARACTERS_READ)}`;
  const text = blankOut(withoutOtherNumbers(whole), words.otherCode(), OTHER_CODE_MARK);
  const candidates = findCandidates(text).slice(0, MOST_CANDIDATES);
  // The subject is no lead to what starts the text.
  const body = ' '.repeat(firstLine.length) + text.slice(firstLine.length);
  return candidates.map((candidate) => {
    const { start, end } = candidate;
    const near = whole.slice(Math.max(0, start - REACH.before), end + REACH.after);
    return {
      ...candidate,
      ...sentenceOf(candidate, start > firstLine.length ? body : text),
      subject: text.slice(0, firstLine.length),
      passage: text.slice(Math.max(0, start - REACH.passage), end + REACH.passage),
      around: `${firstLine}\n${near}`,
    };
  });
}

function sentenceOf(
  { start, end }: Candidate,
  text: string,
): Pick<Setting, 'lead' | 'rest' | 'sentence' | 'isAloneOnLine' | 'startsClause'> {
  const before = text.slice(Math.max(0, start - REACH.sentence), start);
  const [rest = ''] = text.slice(end, end + REACH.sentence).split(SENTENCE_END);
  const [lineAbove = '', line] = before.split('\n').slice(-2);
  const startsLine = line !== undefined && /^[^\p{L}\d]{0,4}(?:[A-Z]{1,3}-)?$/u.test(line);
  const ownLead = before.split(SENTENCE_END).at(-1) ?? '';
  const lead = startsLine ? `${lineAbove}\n${line}` : ownLead;
  return {
    lead,
    rest,
    sentence: `${lead} ${rest}`,
    isAloneOnLine: startsLine && /^[^\p{L}\d\n]{0,4}(?:\n|$)/u.test(text.slice(end, end + 6)),
    startsClause: startsLine || /(?:^|[,)\]] ?)$/.test(ownLead),
  };
}

function withoutOtherNumbers(text: string): string {
  const forms = [DATE_OR_TIME, AMOUNT, HOUSE_NUMBER, NUMBERED_ITEM, NUMBER_IN_PARTS];
  return [LINK_OR_ADDRESS, ...forms].reduce((rest, pattern) => blankOut(rest, pattern), text);
}
