import { LIMITS } from '../../base/limits.ts';
import { AUTHENTICITY_FIELDS } from './authenticity.ts';
import { AUTHOR_FIELDS } from './author.ts';

/** A header field with its folding removed. The value still holds raw bytes, one per character. */
export interface HeaderField {
  name: string;
  value: string;
}

export const DELIVERY_FIELDS = ['delivered-to', 'x-original-to'];

/** The fields that Rulie asks a server for. */
export const WANTED_FIELDS = [
  'from',
  'to',
  'cc',
  'bcc',
  'subject',
  'date',
  'message-id',
  'references',
  'in-reply-to',
  'list-unsubscribe',
  ...DELIVERY_FIELDS,
  ...new Set([...AUTHOR_FIELDS, ...AUTHENTICITY_FIELDS]),
];

/** The fields by which a mail is known, and how much of each is read in a header that is over the limit. */
export const NAMING = { fields: ['from', 'subject', 'date', 'message-id'], bytes: 16 * 1024 };

/** The fields of a header over the limit that are read: those that name the mail, and then the wanted ones first. */
export function cutToLimit(fields: HeaderField[]): HeaderField[] {
  const naming = NAMING.fields
    .flatMap((name) => fields.find((field) => field.name === name) ?? [])
    .map(({ name, value }) => ({ name, value: value.slice(0, NAMING.bytes) }));
  const rank = ({ name }: HeaderField): number => (WANTED_FIELDS.includes(name) ? 0 : 1);
  const others = fields.filter(({ name }) => !NAMING.fields.includes(name));
  const block = joinHeaderFields([...naming, ...others.sort((a, b) => rank(a) - rank(b))]);
  return splitHeaderFields(block.subarray(0, LIMITS.headerBytes));
}

export function splitHeaderFields(block: Buffer): HeaderField[] {
  const fields: HeaderField[] = [];
  for (const line of block.toString('latin1').split(/\r?\n(?![ \t])/)) {
    const colon = line.indexOf(':');
    if (colon > 0) {
      const name = line.slice(0, colon).trim().toLowerCase();
      const unfolded = line.slice(colon + 1).replace(/\r?\n/g, '');
      fields.push({ name, value: unfolded.replace(/^[ \t]+/, '') });
    }
  }
  return fields;
}

export function joinHeaderFields(fields: HeaderField[]): Buffer {
  return Buffer.from(fields.map(({ name, value }) => `${name}: ${value}\r\n`).join(''), 'latin1');
}
