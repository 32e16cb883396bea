import { Parser } from 'htmlparser2';
import { displayLine } from '../../base/display-text.ts';
import type { Link } from '../../rules/mail.ts';
import { htmlToText } from './html-text.ts';

const MOST_LINKS = 200;
const LONGEST_URL = 4000;
const ANCHOR = /<a\s[^<>]{0,5000}>/gi;

/** Each link's words and where it really leads. */
export function findLinks(html: string): Link[] {
  const links = new Map<string, Link>();
  for (const { 0: tag, index } of html.matchAll(ANCHOR)) {
    const [content = ''] = html
      .slice(index + tag.length, index + tag.length + 3000)
      .split(/<\/?a[\s>]/i);
    const url = attributeOf(tag, 'href').trim();
    if (url && !url.startsWith('#') && url.length <= LONGEST_URL) {
      const text = displayLine(htmlToText(content) || attributeOf(content, 'alt'), 200);
      links.set(`${text} ${url}`, { text, url });
    }
    if (links.size >= MOST_LINKS) {
      break;
    }
  }
  return [...links.values()];
}

function attributeOf(markup: string, wanted: string): string {
  const values: string[] = [];
  new Parser({ onattribute: (name, value) => name === wanted && values.push(value) }).end(markup);
  return values[0] ?? '';
}
