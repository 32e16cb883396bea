import { addressParser } from 'postal-mime';
import { LIMITS } from '../../api/limits.ts';
import type { Address, MailHeaders } from '../../rules/model.ts';
import { decodeText } from './charsets.ts';
import { decodeEncodedWords, ENCODED_RUN } from './encoded-words.ts';
import { splitHeaderFields } from './header-fields.ts';

/** Private-use characters that stand in for an encoded word while addresses are parsed. */
const MASK = /\uE000(\d+)\uE001/g;

export interface DecodedHeaders {
  headers: MailHeaders;
  /** As written. It only tells copies of a mail from other mails. */
  date: string;
}

/** `bodyCharset` is the best guess for headers with raw 8-bit text. Never throws. */
export function decodeHeaders(block: Buffer, bodyCharset?: string): DecodedHeaders {
  const fields = splitHeaderFields(block.subarray(0, LIMITS.headerBytes));
  const valuesOf = (name: string): string[] =>
    fields
      .filter((field) => field.name === name)
      .map(({ value }) => decodeText(Buffer.from(value, 'latin1'), undefined, bodyCharset).trim());
  const addressesOf = (name: string): Address[] =>
    valuesOf(name).flatMap((value) => parseAddresses(value, bodyCharset));

  const [subject = ''] = valuesOf('subject');
  const [messageId = ''] = valuesOf('message-id');
  const [date = ''] = valuesOf('date');
  return {
    date,
    headers: {
      from: addressesOf('from'),
      to: addressesOf('to'),
      cc: addressesOf('cc'),
      bcc: addressesOf('bcc'),
      subject: decodeEncodedWords(subject, bodyCharset).trim(),
      messageId: (/<([^<>]*)>/.exec(messageId)?.[1] ?? messageId).trim(),
    },
  };
}

/** Encoded words are decoded last, so that what they hold cannot pass for an address or a comma. */
function parseAddresses(value: string, hint: string | undefined): Address[] {
  const runs: string[] = [];
  const masked = value
    .replace(/[\uE000\uE001]/g, '')
    .replace(ENCODED_RUN, (run) => `\uE000${runs.push(run) - 1}\uE001`);
  const unmask = (text: string): string =>
    text.replace(MASK, (_, index: string) => runs[Number(index)] ?? '');
  const decode = (text: string): string => decodeEncodedWords(unmask(text), hint).trim();

  return addressParser(masked)
    .flatMap((entry) => (entry.group ? [{ name: entry.name, address: '' }, ...entry.group] : entry))
    .map(({ name, address }) => ({ name: decode(name), address: unmask(address ?? '') }))
    .filter(({ name, address }) => name !== '' || address !== '');
}
