import { displayLine } from '../../base/display-text.ts';
import type { MailText } from '../../rules/model.ts';

const LONGEST_GIST = 200;
const CHARACTERS_READ = 20_000;

/** What senders fill a preheader up with, to keep the rest of the mail out of a list's preview. */
const PADDING =
  /(?![\u200D\uFE0F])[\p{Default_Ignorable_Code_Point}\u2800]|(?<!\p{Emoji}\uFE0F?)\u200D/gu;

/** The line at which quoted mail or a signature begins. */
const END_OF_OWN_TEXT =
  /^(?:-- ?|[-_]{5,}|-+ ?(?:original|forwarded|ursprüngliche|weitergeleitete) .*|(?:from|von|de|van): .*\n(?:sent|date|to|gesendet|datum|envoyé|enviado|verzonden).*|sent from my .*)$/imu;

/** Such as "On Monday, Ada wrote:", which may be wrapped. */
const ATTRIBUTION =
  /^(?:(?:on|am|le|el|il|op|em|den) .{0,200}\n?.{0,200}(?:wrote|schrieb|a écrit|escribió|ha scritto|schreef|escreveu|skrev).{0,150}|(?=.*(?:\d{4}|\d:\d\d|\n+>)).{0,200}<[^<>\s]+@[^<>\s]+>.{0,40}) ?:$/imu;

const NO_CONTENT = /^>|^[^\p{L}\p{N}\p{Extended_Pictographic}]*$/u;

/** Such as "Not showing? View this email in your browser". */
const POINTER_TO_WEB =
  /^(?:.{0,80}[?.!,|] )?(?:click here to )?(?:view|read|open|display|see) (?:(?:this|the|it|as an?) )?(?:(?:e-?mail|message|newsletter|post) )?(?:online|(?:online|web) version|(?:in|on) (?:(?:your|an?|the) )?(?:web ?)?(?:browser|web))(?: here)?\W{0,5}$/i;

/** One line of what a mail says, without padding, links, quoted mail or a signature. */
export function gistOf({ plain, html }: MailText): string {
  return gistOfText(plain) || gistOfText(html);
}

function gistOfText(whole: string): string {
  const text = whole
    .slice(0, CHARACTERS_READ)
    .replace(PADDING, '')
    .replace(/[<([]? ?https?:\/\/[^\s<>]+ ?[>)\]]?|\[(?:image|cid):[^\]\n]{0,200}\]/g, '')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ ?\n ?/g, '\n');
  const [above = '', ...below] = text.split(ATTRIBUTION);
  // Some people answer below the quote, which then has its marks.
  const answerBelow = /^\s*>/.test(below[0] ?? '') ? below.join('\n') : '';
  const own = [above, answerBelow].map(ownLinesOf).find((lines) => lines.length > 0) ?? [];
  return displayLine(own.join(' '), LONGEST_GIST);
}

function ownLinesOf(text: string): string[] {
  const hasContent = (line: string): boolean =>
    !(NO_CONTENT.test(line) || POINTER_TO_WEB.test(line));
  // A rule of dashes above all text is decoration, and a forward with no word of its own shows what it holds.
  const parts = text.split(END_OF_OWN_TEXT).map((part) => part.split('\n').filter(hasContent));
  return parts.find((lines) => lines.length > 0) ?? [];
}
