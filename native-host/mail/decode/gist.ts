import { displayLine } from '../../base/display-text.ts';
import { findUnsubscribeNotice } from '../../rules/kinds/authorship/vocabulary.ts';
import type { MailText } from '../../rules/mail.ts';
import { belowMasthead, isFiller, withoutMarkedBanner, withoutNotices } from './boilerplate.ts';
import { withoutMarkup } from './markup.ts';

const LONGEST_GIST = 200;
const CHARACTERS_READ = 20_000;
const LONGEST_PLACEHOLDER = 300;

/** The line at which quoted mail or a signature begins. */
const END_OF_OWN_TEXT =
  /^(?:-- ?|[-_]{5,}|-+ ?(?:original|forwarded|ursprüngliche|weitergeleitete) .*|(?:from|von|de|van): .*\n(?:sent|date|to|gesendet|datum|envoyé|enviado|verzonden).*|sent from my .*)$/imu;

/** Such as "On Monday, Ada wrote:", which may be wrapped. */
const ATTRIBUTION =
  /^(?:(?:on|am|le|el|il|op|em|den) .{0,200}\n?.{0,200}(?:wrote|schrieb|a écrit|escribió|ha scritto|schreef|escreveu|skrev).{0,150}|(?=.*(?:\d{4}|\d:\d\d|\n+>)).{0,200}<[^<>\s]+@[^<>\s]+>.{0,40}) ?:$/imu;

/** The line at which a mail that is passed on begins. */
const FOREIGN_TEXT =
  /^(?:-+ ?(?:original|forwarded|ursprüngliche|weitergeleitete|message (?:d'origine|transféré)|mensaje (?:original|reenviado))|begin forwarded|(?:from|von|de) ?: .*\n(?:sent|date|to|gesendet|envoyé|enviado))/imu;

const QUOTED_FROM = /^[ \t>]*(?:from|von|de|van) ?:\s.{1,200}/imu;
const SENTENCE = /^(?:\S+ ){3,}\S*[.!?]$/;
const DECORATION = / ?(?:[-=*_~] ?){4,}/g;
const NO_CONTENT = /^>|^[^\p{L}\p{N}\p{Extended_Pictographic}]*$/u;

/** One line of what a mail says, without markup, links, banners, quoted mail or a signature. */
export function gistOf({ plain, html, preheader = '' }: MailText): string {
  const texts = isPlaceholder(plain, html) ? [html, plain] : [plain, html];
  const own = texts.map((text) => linesOf(text)).find((lines) => lines.length > 0) ?? [];
  const isBulk = preheader !== '' || findUnsubscribeNotice(plain + html) !== undefined;
  const body = belowMasthead(own, isBulk);
  const preview = linesOf(preheader).join(' ');
  // Most preheaders are teasers of a few words, which say less than the text does.
  const isWanted = SENTENCE.test(preview) || body.length < own.length || body.length === 0;
  const line = body.join(' ').replace(DECORATION, ' ').trim();
  const parts = isWanted && !line.includes(preview) ? [preview, line] : [line];
  return displayLine(parts.filter(Boolean).join(' · '), LONGEST_GIST);
}

/** The lines that the sender has written for this mail, without what it quotes or passes on. */
export function newLinesOf(text: MailText): string[] {
  return linesOf(textToRead(text), { isOwnOnly: true });
}

/** The plain text, unless that only stands in for the HTML. */
export function textToRead({ plain, html }: MailText): string {
  return isPlaceholder(plain, html) || !plain ? html || plain : plain;
}

/** The line that says who wrote the first mail that this one quotes. */
export function findQuoteHeading({ plain, html }: MailText): string {
  const text = (plain || html).slice(0, CHARACTERS_READ);
  const found = [ATTRIBUTION, QUOTED_FROM]
    .map((pattern) => pattern.exec(text))
    .filter((each) => each !== null);
  return found.sort((a, b) => a.index - b.index)[0]?.[0] ?? '';
}

/** A short plain part stands in for the HTML, in whatever language, if that has few of its words. */
function isPlaceholder(plain: string, html: string): boolean {
  const words = plain.length < LONGEST_PLACEHOLDER ? (plain.match(/\p{L}{3,}/gu) ?? []) : [];
  return words.filter((word) => html.includes(word)).length < words.length / 2;
}

function linesOf(whole: string, { isOwnOnly = false } = {}): string[] {
  const text = withoutNotices(withoutMarkup(withoutMarkedBanner(whole.slice(0, CHARACTERS_READ))));
  const [above = '', ...below] = text.split(ATTRIBUTION);
  // Some people answer below the quote, which then has its marks.
  const answerBelow = /^\s*>/.test(below[0] ?? '') ? below.join('\n') : '';
  const parts = [above, answerBelow].map((part) =>
    isOwnOnly ? (part.split(FOREIGN_TEXT, 1)[0] ?? '') : part,
  );
  return parts.map(ownLinesOf).find((lines) => lines.length > 0) ?? [];
}

function ownLinesOf(text: string): string[] {
  const hasContent = (line: string): boolean => !(NO_CONTENT.test(line) || isFiller(line));
  // A rule of dashes above all text is decoration, and a forward with no word of its own shows what it holds.
  const parts = text.split(END_OF_OWN_TEXT).map((part) => part.split('\n').filter(hasContent));
  return parts.find((lines) => lines.length > 0) ?? [];
}
