import type { Candidate, Shape } from './candidates.ts';
import * as words from './vocabulary.ts';

/** A candidate with the text around it. */
export interface Setting extends Candidate {
  subject: string;
  /** Its sentence up to it. For a candidate that starts a line, that is the line above. */
  lead: string;
  /** The rest of its sentence. */
  rest: string;
  /** The subject, and a few sentences before and after it. */
  around: string;
  isAloneOnLine: boolean;
  startsClause: boolean;
}

/** Stands in the text in place of the name of another kind of code, such as "promo code". */
export const OTHER_CODE_MARK = '№';

const SHAPE_WEIGHTS: Record<Shape, number> = {
  sixDigits: 4,
  digits: 2,
  mixed: 2,
  letters: 2,
  year: 0,
  word: 0,
  name: -2,
};

/** A candidate of this weight is a code. No single sign comes near it. */
const ENOUGH = 9;

/** A text this short is about its code, even if it names no purpose. */
const SHORT_TEXT = 250;

/** The weightiest of the candidates that the mail presents, if it weighs enough. */
export function chooseCode(settings: Setting[]): string | undefined {
  const presented = settings
    .map((setting) => ({ ...setting, place: weighPlace(setting) }))
    .filter((setting) => setting.place > 0 && !isCalledOtherwise(setting));
  const weighed = presented.map((setting) => {
    const { value, shape, place } = setting;
    const hasRival = presented.some(
      (other) => other.value !== value && SHAPE_WEIGHTS[other.shape] >= SHAPE_WEIGHTS[shape],
    );
    const inFavour = SHAPE_WEIGHTS[shape] + place + weighWording(setting) + (hasRival ? 0 : 1);
    return { value, weight: inFavour - weighSignsAgainst(setting) };
  });
  return weighed.sort((a, b) => b.weight - a.weight).find(({ weight }) => weight >= ENOUGH)?.value;
}

/** How clearly the mail presents the candidate. Zero is for one that it merely mentions. */
function weighPlace(setting: Setting): number {
  const { lead, rest, shape, isAloneOnLine, startsClause } = setting;
  if (SHAPE_WEIGHTS[shape] <= 0) {
    // A logo or a button has a line of its own too, and a heading in capitals may go on after "CODE".
    const isAnnounced = isAloneOnLine && /:\n/.test(lead) && words.codeWord().test(lead);
    return isAnnounced || (isCalledCode(setting) && !/\n|CODE $/.test(lead)) ? 3 : 0;
  }
  if (isCalledCode(setting) || isAloneOnLine || words.endsInEntering().test(lead)) {
    return 3;
  }
  // In many languages the verb comes after what is to be entered.
  if (words.endsInLeadIn().test(lead) || words.entering().test(rest.slice(0, 14))) {
    return 2;
  }
  const isPointedAt = [words.codeWord, words.passwordWord, words.entering].some((each) =>
    each().test(`${lead.slice(-25)} ${rest.slice(0, startsClause ? 40 : 12)}`),
  );
  const standsOut = isPointedAt || (shape === 'sixDigits' && startsClause);
  return standsOut && (shape === 'sixDigits' || shape === 'digits') ? 1 : 0;
}

/** What the mail says near the candidate. */
function weighWording({ subject, lead, rest, around, shape }: Setting): number {
  const sentence = `${lead} ${rest}`;
  const isNamed =
    words.codeWord().test(`${subject} ${sentence}`) ||
    (SHAPE_WEIGHTS[shape] > 0 && words.passwordWord().test(sentence));
  return sum([
    [3, isNamed],
    [2, !isNamed && words.codeWord().test(around)],
    [2, words.signingIn().test(around)],
    [2, words.caution().test(around)],
    [1, words.entering().test(sentence)],
  ]);
}

function weighSignsAgainst({ subject, lead, rest, around, value }: Setting): number {
  const sentence = `${lead} ${rest}`;
  const topic = `${subject} ${sentence}`;
  const isForSigningIn = words.signingIn().test(topic) && words.codeWord().test(topic);
  const isInPassing =
    around.length > SHORT_TEXT &&
    !isAboutSigningIn(subject) &&
    !words.signingIn().test(around) &&
    !words.caution().test(around);
  const isField = /^[^\s:]{1,20}(?: [^\s:]{1,20})? ?:\s/.test(lead);
  const isPostcode =
    /^\d{4,6}$/.test(value) && /(?:^|, )(?:\p{Lu}[\p{L}.]{1,30}[ \n]){1,3}(?<=\n)$/u.test(lead);
  return sum([
    [4, words.otherBusiness().test(topic)],
    [6, !isForSigningIn && words.otherBusiness().test(around)],
    [3, isInPassing],
    [4, isField && !isExplained(sentence)],
    [3, isPostcode && !isExplained(sentence)],
  ]);
}

function isExplained(sentence: string): boolean {
  return isAboutSigningIn(sentence) || words.entering().test(sentence);
}

function isCalledCode({ lead, rest }: Setting): boolean {
  return words.endsInCodeWord().test(lead) || words.startsAsCode().test(rest);
}

/** As after "promo code" or "order no.", though not after "the code for your order is". */
function isCalledOtherwise({ lead }: Setting): boolean {
  const sinceOtherCode = lead.slice(lead.lastIndexOf(OTHER_CODE_MARK) + 1);
  if (words.codeWord().test(sinceOtherCode) || words.passwordWord().test(sinceOtherCode)) {
    return words.endsInOtherLabel().test(lead) && !/(?::|\bis|\n)\s?$/.test(lead);
  }
  return sinceOtherCode !== lead || words.endsInOtherLabel().test(lead);
}

export function isAboutSigningIn(text: string): boolean {
  return [words.codeWord, words.passwordWord, words.signingIn].some((each) => each().test(text));
}

function sum(signs: [weight: number, applies: boolean][]): number {
  return signs.reduce((total, [weight, applies]) => total + (applies ? weight : 0), 0);
}
