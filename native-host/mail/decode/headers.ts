import { addressParser } from 'postal-mime';
import { LIMITS } from '../../base/limits.ts';
import type { Address, MailHeaders, WholeHeader } from '../../rules/mail.ts';
import { findAttachmentNames } from './attachments.ts';
import { findReplyDomain, isForged } from './authenticity.ts';
import { findAuthor } from './author.ts';
import { decodeText } from './charsets.ts';
import { decodeEncodedWords, ENCODED_RUN } from './encoded-words.ts';
import { cutToLimit, DELIVERY_FIELDS, splitHeaderFields } from './header-fields.ts';
import { findTextParts, type MimePart } from './text-parts.ts';
import { readTraits } from './traits.ts';

/** Reads the same in every charset. */
const PLAIN = /^[\t -~]*$/;

/** Private-use characters that stand in for an encoded word while addresses are parsed. */
const MASK = /\uE000(\d+)\uE001/g;

/** Given an empty address, the parser would take a name that holds an @ for the address. */
const NO_ADDRESS = 'no-address@none.invalid';

/** Up to a comma, colon or semicolon that is not within quotes or a comment. */
const MAILBOX = /(?:"[^"]*"|\([^()]*\)|[^,:;])+/g;
const LONGEST_COMMENTED = 8192;
const MOST_DELIVERIES = 20;

export interface DecodedHeaders {
  headers: MailHeaders;
  /** The Date header as written. It only tells copies of a mail from other mails. */
  date: string;
  /** From Delivered-To and X-Original-To. */
  deliveredTo?: string[];
  replyTo?: Address[];
  /** Where its sender takes a wish to unsubscribe. It names the user, and so is not stored. */
  unsubscribeUrl?: string;
  wholeHeader?: WholeHeader;
}

/** `root` is the mail's structure, where that is known. Never throws. */
export function decodeHeaders(
  block: Buffer,
  root?: MimePart,
  { isWhole } = { isWhole: false },
): DecodedHeaders {
  // The best guess for headers with raw 8-bit text.
  const textParts = root ? findTextParts(root) : [];
  const bodyCharset = textParts.map(({ node }) => node.parameters?.charset).find(Boolean);
  const isCut = block.length >= LIMITS.headerBytes;
  const fields = isCut ? cutToLimit(splitHeaderFields(block)) : splitHeaderFields(block);
  const decode = (raw: string): string =>
    PLAIN.test(raw) ? raw : decodeText(Buffer.from(raw, 'latin1'), undefined, bodyCharset);
  const valuesOf = (name: string): string[] =>
    fields.filter((field) => field.name === name).map(({ value }) => decode(value).trim());
  const addressesOf = (name: string): Address[] =>
    valuesOf(name).flatMap((value) => parseAddresses(value, bodyCharset));

  const [subject = ''] = valuesOf('subject');
  const [messageId = ''] = valuesOf('message-id');
  const lists = valuesOf('list-id').map((value) => parseListId(value, bodyCharset));
  const attachments = root ? findAttachmentNames(root) : [];
  const [date = ''] = valuesOf('date');
  const wholeHeader: WholeHeader = {
    names: [...new Set(fields.map(({ name }) => name))],
    valuesOf: (name) =>
      valuesOf(name.toLowerCase()).map((value) => decodeEncodedWords(value, bodyCharset)),
  };
  const from = addressesOf('from');
  const author = findAuthor(from, { valuesOf, addressesOf });
  const stated: MailHeaders = {
    from,
    ...(author && { author }),
    to: addressesOf('to'),
    cc: addressesOf('cc'),
    bcc: addressesOf('bcc'),
    subject: decodeEncodedWords(subject, bodyCharset).trim(),
    messageId: (/<([^<>]*)>/.exec(messageId)?.[1] ?? messageId).trim(),
    references: parseReferences([...valuesOf('references'), ...valuesOf('in-reply-to')]),
    ...(lists.length > 0 && { list: lists }),
    ...(attachments.length > 0 && { attachments }),
    ...(isCut && { isCut }),
  };
  const replyTo = addressesOf('reply-to');
  const replyDomain = findReplyDomain(stated, replyTo);
  const unsubscribeUrl = findUnsubscribeUrl(wholeHeader.valuesOf('list-unsubscribe'));
  const headers: MailHeaders = {
    ...stated,
    ...(unsubscribeUrl && { canUnsubscribe: true }),
    ...(isForged(stated, valuesOf) && { isForged: true }),
    ...(replyDomain && { replyDomain }),
  };
  const deliveredTo = DELIVERY_FIELDS.flatMap(valuesOf)
    .slice(0, MOST_DELIVERIES)
    .flatMap((value) => /[^\s<>]+@[^\s<>]+/.exec(value.slice(0, 400)) ?? []);
  const unstored = { date, deliveredTo, replyTo, unsubscribeUrl };
  if (!isWhole) {
    return { ...unstored, headers };
  }
  const traits = readTraits(headers, wholeHeader, root, deliveredTo);
  return { ...unstored, wholeHeader, headers: { ...headers, traits } };
}

/** A list over the limit keeps both ends: the start of the thread, and the mails that this one answers. */
export function parseReferences(values: string[]): string[] {
  const found = values.flatMap((value) =>
    value.includes('<')
      ? [...value.matchAll(/<([^<>]{1,998})>/g)].map(([, id = '']) => id.replace(/\s/g, ''))
      : value.split(/[\s,]+/).filter((word) => word.includes('@') && word.length < 998),
  );
  const ids = [...new Set(found)].filter(Boolean);
  const half = LIMITS.references / 2;
  return ids.length > LIMITS.references ? [...ids.slice(0, half), ...ids.slice(-half)] : ids;
}

/** A web page goes before a mail address. No other scheme is opened. */
function findUnsubscribeUrl([value = '']: string[]): string | undefined {
  const urls = [...value.slice(0, 8000).matchAll(/<([^<>]+)>/g)]
    .map(([, url = '']) => url.replace(/\s/g, ''))
    .filter((url) => URL.canParse(url));
  return urls.find((url) => /^https?:/i.test(url)) ?? urls.find((url) => /^mailto:/i.test(url));
}

function parseListId(value: string, hint: string | undefined): Address {
  const open = value.lastIndexOf('<');
  const name = value
    .slice(0, Math.max(0, open))
    .trim()
    .replace(/^"(.*)"$/s, '$1');
  const [id = ''] = value.slice(open + 1).split('>');
  return { name: decodeEncodedWords(name, hint), address: id.trim() };
}

/** Encoded words are decoded last, so that what they hold cannot pass for an address or a comma. */
function parseAddresses(value: string, hint: string | undefined): Address[] {
  const runs: string[] = [];
  const masked = value
    .replace(/[\uE000\uE001]/g, '')
    .replace(/<\s*>(?=\s*(,|$))/g, `<${NO_ADDRESS}>`)
    .replace(ENCODED_RUN, (run) => `\uE000${runs.push(run) - 1}\uE001`);
  const unmask = (text: string): string =>
    text.replace(MASK, (_, index: string) => runs[Number(index)] ?? '');
  const decode = (text: string): string => decodeEncodedWords(unmask(text), hint).trim();

  const commented = findCommentedNames(masked);
  return addressParser(masked)
    .flatMap((entry) => (entry.group ? [{ name: entry.name, address: '' }, ...entry.group] : entry))
    .map(({ name, address = '' }) => ({
      name: decode(name),
      address: address === NO_ADDRESS ? '' : unmask(address),
      ...(commented.has(address) && { fullName: decode(commented.get(address) ?? '') }),
    }))
    .filter(({ name, address }) => name !== '' || address !== '');
}

/** The names that have comments, by address. Mail programs show those, while the parser drops them. */
function findCommentedNames(value: string): Map<string, string> {
  const names = new Map<string, string>();
  for (const [mailbox] of value.slice(0, LONGEST_COMMENTED).matchAll(MAILBOX)) {
    const [, before = '', address = '', after = ''] =
      /^([^<>]*)<([^<>]*)>(.*)$/s.exec(mailbox) ?? [];
    if (`${before.replace(/"[^"]*"/g, '')}${after}`.includes('(')) {
      names.set(address.trim(), `${before.trim()} ${after.trim()}`.replaceAll('"', ''));
    }
  }
  return names;
}
