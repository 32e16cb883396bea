import libmime from 'libmime';
import { LIMITS } from '../../base/limits.ts';
import type { MailText } from '../../rules/mail.ts';
import { CALENDAR_BYTES, listCalendars, readCalendar } from './calendar.ts';
import { decodeText } from './charsets.ts';
import { findLinks } from './html-links.ts';
import { readHtml } from './html-text.ts';
import { findTextParts, type MimePart, type TextPart } from './text-parts.ts';
import { decodeTransfer } from './transfer-encoding.ts';

const META_CHARSET = /<meta[^<>]{0,200}charset\s*=\s*["']?([\w.:-]+)/i;

export type BodyPart = TextPart | (Omit<TextPart, 'alternative'> & { alternative: 'calendar' });

/** The parts from which a mail's text is decoded. */
export function findBodyParts(root: MimePart): BodyPart[] {
  const [node] = listCalendars(root);
  const texts = findTextParts(root);
  return node ? [...texts, { node, alternative: 'calendar', maxBytes: CALENDAR_BYTES }] : texts;
}

/** `contentOf` gives a part's bytes as they stand in the mail. */
export function decodeBodyText(
  parts: BodyPart[],
  contentOf: (part: BodyPart) => Buffer | undefined,
  { withLinks } = { withLinks: false },
): MailText {
  const room = { plain: LIMITS.textBytes, html: LIMITS.textBytes };
  const texts = { plain: [] as string[], html: [] as string[] };
  let calendar = {};
  let isCut = false;
  for (const part of parts) {
    const encoded = contentOf(part)?.subarray(0, part.maxBytes) ?? Buffer.alloc(0);
    if (part.alternative === 'calendar') {
      calendar = readCalendar(part.node, encoded);
      continue;
    }
    const decoded = decodeTransfer(encoded, part.node.encoding);
    const bytes = decoded.subarray(0, room[part.alternative]);
    isCut ||= bytes.length < decoded.length || (part.node.size ?? 0) > part.maxBytes;
    room[part.alternative] -= bytes.length;
    texts[part.alternative].push(decodePart(part, bytes));
  }
  const pages = texts.html.map((html) => readHtml(html, { marksStruck: withLinks }));
  const preheader = pages[0]?.preheader;
  return {
    plain: texts.plain.join('\n').trim(),
    html: pages
      .map(({ text }) => text)
      .join('\n')
      .trim(),
    ...(preheader && { preheader }),
    ...(isCut && { isCut }),
    ...calendar,
    ...(withLinks && { links: findLinks(texts.html.join('\n')) }),
  };
}

function decodePart({ node, alternative }: TextPart, bytes: Buffer): string {
  const { charset, format, delsp } = node.parameters ?? {};
  if (alternative === 'html') {
    const metaCharset = META_CHARSET.exec(bytes.toString('latin1', 0, 2048))?.[1];
    return decodeText(bytes, charset, metaCharset);
  }
  const text = decodeText(bytes, charset).replace(/\r\n?/g, '\n');
  const isFlowed = format?.toLowerCase() === 'flowed';
  return isFlowed ? libmime.decodeFlowed(text, delsp?.toLowerCase() === 'yes') : text;
}
