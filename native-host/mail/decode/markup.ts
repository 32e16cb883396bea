import { htmlToText } from './html-text.ts';

/** What senders fill a preheader up with, to keep the rest of the mail out of a list's preview. */
const PADDING =
  /(?![\u200D\uFE0F])[\p{Default_Ignorable_Code_Point}\u2800]|(?<!\p{Emoji}\uFE0F?)\u200D/gu;

/** People write of tags too, so it takes a page's start, or a line that starts or ends with a tag. */
const HTML =
  /^\s*<(?:!doctype|\?xml|html|head|body|meta|style|table|div|p|span|font|center|h\d)[\s>]|(?:<\/(?:p|div|td|a|span|b|strong)>|<br ?\/?>)$/im;
const ENTITY = /&(?:[a-z]{2,8}|#x?[\da-f]{2,6});/gi;

/** Rules that were left when a page was turned into text. */
const STYLE_RULES =
  /^ ?(?:@media[^{}]{0,200}\{\s*)?(?:[^{}\n]{1,200},\n){0,20}[^{}\n]{1,200}\{\s*(?:[\w-]{1,40} ?:[^{};]{1,200};?\s*){1,30}\}/gm;

/** Pictures, and the fields of a template that were not filled in. */
const PLACEHOLDER =
  /!\[[^\]\n]{0,200}\]\([^()\s]{0,2000}\)|\[(?:image|cid|logo|img)\b[^\]\n]{0,200}\]|\*\|\w{1,40}\|\*|\{\{[^{}\n]{1,60}\}\}|%%\w{1,40}%%|\uFFFC/gi;

const MARKDOWN_LINK = /\[([^[\]]{0,300})\] ?\((?:https?:|mailto:|tel:|[#/])[^()]{0,2000}\)/g;

const BRACKETED_LINK =
  /< ?(?:https?|mailto|tel):[^\s<>]+ ?>|[([] ?(?:https?|mailto|tel):[^\s<>()[\]]+ ?[)\]]/g;
/** The marks that end a sentence are no part of a link, and Chinese and Japanese go on with no space. */
const BARE_LINK = /https?:\/\/[^\s<>\u3000-\u9FFF\uFF00-\uFFEF]*[\w/=#&%~+-]/g;
const LINK = new RegExp(` ?(?:${BRACKETED_LINK.source}|${BARE_LINK.source})([.,;:!?]*)`, 'g');

const EMPHASIS =
  /(?<![\p{L}\p{N}*_])(\*{1,3}|_{1,2}|`)([^\s*_`](?:[^\n*_`]{0,200}[^\s*_`])?)\1(?![\p{L}\p{N}*_])/gu;
const HEADING_OR_FRAME = /^(?:#{1,6}|\*{2,}|={2,}|\|) | (?:\*{2,}|={2,}|\|)$/gm;

/** A text's words, line by line, without HTML, Markdown, links, pictures or padding. */
export function withoutMarkup(source: string): string {
  return (
    HTML.test(source)
      ? htmlToText(source)
      : source.replace(ENTITY, (entity) => htmlToText(entity) || ' ')
  )
    .replace(PADDING, '')
    .replace(/\n\s*\n/g, '\n\n')
    .replace(/[^\S\n]+/g, ' ')
    .replace(STYLE_RULES, '')
    .replace(PLACEHOLDER, ' ')
    .replace(MARKDOWN_LINK, '$1')
    .replace(LINK, (_, marks: string) => marks || ' ')
    .replace(EMPHASIS, '$2')
    .replace(/ +/g, ' ')
    .replace(/^ | $/gm, '')
    .replace(HEADING_OR_FRAME, '');
}
