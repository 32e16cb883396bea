import type { Candidate, Shape } from './candidates.ts';
import * as words from './vocabulary.ts';

/** A candidate with the text around it. */
export interface Setting extends Candidate {
  subject: string;
  /** Its sentence up to it. For a candidate that starts a line, that is the line above. */
  lead: string;
  /** The rest of its sentence. */
  rest: string;
  /** The lead and the rest together. */
  sentence: string;
  /** Its sentence, and about one more to each side. */
  passage: string;
  /** The subject, and a few sentences before and after it. */
  around: string;
  isAloneOnLine: boolean;
  startsClause: boolean;
}

type Sign = [weight: number, applies: boolean];

/** Stands in the text in place of the name of another kind of code, such as "promo code". */
export const OTHER_CODE_MARK = '№';

export const SENTENCE_END = /(?<!\b(?:[Nn][or]|[Rr][eé]f))[.!?]\s|[。\n]/;

/** The line above a postcode. */
const ENDS_IN_TOWN = /(?:^|, )(?:\p{Lu}[\p{L}.]{1,30}[ \n]){1,3}(?<=\n)$/u;

const SHAPE_WEIGHTS: Record<Shape, number> = {
  sixDigits: 5,
  digits: 2,
  mixed: 2,
  letters: 2,
  year: 0,
  word: 0,
  name: -2,
};

/** A candidate of this weight is a code. No single sign comes near it. */
const ENOUGH = 11;
const MOST_WEIGHED = 16;

/** A terse mail has no room to say what its code is for, and a long one has. A label is no sentence. */
const LENGTH = { terse: 70, long: 400, label: 40 };

/** The weightiest of the candidates that the mail presents, if it weighs enough. */
export function chooseCode(settings: Setting[]): string | undefined {
  const isOtherNumber = ({ value }: Setting): boolean =>
    settings.some((each) => each.value === value && isCalledOtherwise(each));
  const weighed = settings
    .filter((setting) => weighPlace(setting) > 0 && !isOtherNumber(setting))
    .slice(0, MOST_WEIGHED)
    .map((setting) => ({ value: setting.value, weight: weigh(setting) }));
  return weighed.sort((a, b) => b.weight - a.weight).find(({ weight }) => weight >= ENOUGH)?.value;
}

function weigh(setting: Setting): number {
  const purpose = weighPurpose(setting);
  const isInPassing = purpose === 0 && setting.around.length > LENGTH.long;
  const inFavour = SHAPE_WEIGHTS[setting.shape] + weighPlace(setting) + weighName(setting);
  return inFavour + (isInPassing ? -2 : purpose) - weighSignsAgainst(setting);
}

/** How clearly the mail presents the candidate. Zero is for one that it merely mentions. */
function weighPlace(setting: Setting): number {
  const { lead, rest, sentence, shape, isAloneOnLine, startsClause } = setting;
  if (SHAPE_WEIGHTS[shape] <= 0) {
    // A logo or a button has a line of its own too, and a heading in capitals may go on after "CODE".
    const isAnnounced = isAloneOnLine && /:\n/.test(lead) && pointsAtCode(lead);
    return isAnnounced || (isCalledCode(setting) && !/\n|CODE $/.test(lead)) ? 4 : 0;
  }
  const isNumber = shape === 'sixDigits' || shape === 'digits';
  const beside = `${lead.slice(-25)} ${rest.slice(0, startsClause ? 40 : 12)}`;
  const opensSentence = startsClause && (rest.startsWith(' ') || lead + rest === '');
  return heaviest([
    [4, isCalledCode(setting) || isAloneOnLine || has(lead, words.endsInEntering)],
    [3, has(lead, words.endsInLeadIn) || isToBeEntered(setting)],
    // In many languages the verb or the word for code comes after it.
    [3, has(rest.slice(0, 14), words.entering) || has(rest.slice(0, 6), words.codeWord)],
    [2, isNumber ? pointsAtCode(beside) : has(lead.slice(-25), words.entering)],
    [3, shape === 'sixDigits' && has(lead.slice(-LENGTH.label), words.entering)],
    [1, isNumber && (has(sentence, words.entering) || expiresSoon(rest))],
    [2, shape === 'sixDigits' && opensSentence],
    [1, shape === 'sixDigits' && has(rest, words.onScreen, words.signingIn)],
  ]);
}

/** Whether the mail speaks of a code, or says to enter something. */
function weighName(setting: Setting): number {
  const { subject, lead, sentence, passage, around, shape } = setting;
  const isTerse = around.length <= LENGTH.terse && /^(?:\S+ ){1,2}$/.test(lead);
  return heaviest([
    [5, has(subject, words.codeWord) || has(lead, words.plainCode) || has(sentence, words.branded)],
    [5, isTerse && isCalledCode(setting)],
    [3, has(`${sentence} ${passage}`, words.codeWord, words.entering) || isToBeEntered(setting)],
    [3, SHAPE_WEIGHTS[shape] > 0 && has(sentence, words.passwordWord)],
    [1, pointsAtCode(around)],
  ]);
}

/** What shows that it serves to sign in or to confirm. Words count for more the nearer they stand. */
function weighPurpose(setting: Setting): number {
  const { subject, sentence, passage, around } = setting;
  // Any mail may end in "Never share your verification code".
  const sentences = `${subject}\n${passage}`.split(SENTENCE_END);
  const context = [sentence, ...sentences.filter((each) => !has(each, words.caution))].join('\n');
  const stated = heaviest([
    [4, has(context, words.signingIn) || has(sentence, words.confirming)],
    [3, has(context, words.confirming)],
    [3, has(subject, words.passwordWord) && pointsAtCode(sentence)],
    [1, has(around, words.signingIn, words.confirming)],
  ]);
  return sum([
    [stated, true],
    [3, expiresSoon(around)],
    [3, (has(passage, words.entering) || isToBeEntered(setting)) && has(context, words.onScreen)],
    [2, has(passage, words.caution) || (stated > 1 && has(around, words.caution))],
  ]);
}

function weighSignsAgainst(setting: Setting): number {
  const { subject, lead, rest, sentence, passage, around, value } = setting;
  const topic = `${subject} ${sentence}`;
  const isForSigningIn = has(sentence, words.signingIn) && pointsAtCode(sentence);
  const isAskedFor = pointsAtCode(lead) || (lead.length > LENGTH.label && isAboutSigningIn(lead));
  const otherMatter = heaviest([
    [8, has(topic, words.otherUse)],
    [6, has(topic, words.otherBusiness) || has(passage, words.otherUse)],
    [3, has(around, words.otherUse, words.otherBusiness)],
  ]);
  const allowance = has(`${subject} ${passage}`, words.signingIn) ? 2 : 0;
  return sum([
    [otherMatter - allowance, otherMatter > 0 && !isForSigningIn],
    [5, isForSigningIn && has(topic, words.otherUse) && !isAboutSigningIn(subject)],
    [6, has(lead, words.endsInLabel) && !isAskedFor && !has(rest, words.entering)],
    [5, isOtherKindOfCode(setting)],
    [4, /^\d{4,6}$/.test(value) && ENDS_IN_TOWN.test(lead) && !pointsAtCode(passage)],
    [4, /^(?:re|fwd?|aw|wg):/i.test(subject)],
  ]);
}

/** The small words beside it show that, as in "confirm with 4821" or "Pop 4821 into the app". */
function isToBeEntered({ lead, rest, value }: Setting): boolean {
  const followsVerb = /(?:^|, )\p{L}{2,16}(?: \p{Ll}{2,5})? $/u.test(lead);
  const isInstruction =
    followsVerb &&
    has(rest, words.startsAsInstruction) &&
    (isAboutSigningIn(rest) || has(rest, words.onScreen));
  return (
    !/[a-z]/.test(value) && (isInstruction || /\b(?:with|mit|avec|co[nm]|me[dt]) $/i.test(lead))
  );
}

/** As a "project code", unless its name, the subject or its short life shows it to be a sign-in code. */
function isOtherKindOfCode({ subject, lead, around }: Setting): boolean {
  const isExplained =
    has(lead.slice(-LENGTH.label), words.signingIn, words.confirming, words.plainCode) ||
    has(lead, words.branded, words.passwordWord) ||
    (has(subject, words.signingIn) && has(subject, words.codeWord)) ||
    (around.length <= LENGTH.terse && /^[A-Z]\w+ code/.test(lead));
  return has(lead, words.endsInCodeName) && !isExplained && !expiresSoon(around);
}

function expiresSoon(text: string): boolean {
  const sentences = text.split(SENTENCE_END);
  return sentences.some((each) => has(each, words.shortTime) && has(each, words.expiring));
}

function isCalledCode({ lead, rest }: Setting): boolean {
  return has(lead, words.endsInCodeWord) || has(rest, words.startsAsCode);
}

/** As after "promo code" or "order no.", though not after "the code for your order is". */
function isCalledOtherwise({ lead }: Setting): boolean {
  const sinceOtherCode = lead.slice(lead.lastIndexOf(OTHER_CODE_MARK) + 1);
  if (has(sinceOtherCode, words.codeWord, words.passwordWord)) {
    return has(lead, words.endsInOtherLabel) && !/(?::|\bis|\n)\s?$/.test(lead);
  }
  const isAnnouncement = lead.length > LENGTH.label && lead.endsWith(':\n');
  return sinceOtherCode !== lead || (has(lead, words.endsInOtherLabel) && !isAnnouncement);
}

function pointsAtCode(text: string): boolean {
  return has(text, words.codeWord, words.passwordWord, words.entering);
}

export function isAboutSigningIn(text: string): boolean {
  return has(text, words.codeWord, words.passwordWord, words.signingIn, words.confirming);
}

function has(text: string, ...lists: (() => RegExp)[]): boolean {
  return lists.some((list) => list().test(text));
}

function sum(signs: Sign[]): number {
  return signs.reduce((total, [weight, applies]) => total + (applies ? weight : 0), 0);
}

function heaviest(signs: Sign[]): number {
  return Math.max(...signs.map(([weight, applies]) => (applies ? weight : 0)));
}
