/** A header field with its folding removed. The value still holds raw bytes, one per character. */
export interface HeaderField {
  name: string;
  value: string;
}

/** The fields that Rulie asks a server for. */
export const WANTED_FIELDS = [
  'from',
  'to',
  'cc',
  'bcc',
  'subject',
  'date',
  'message-id',
  'list-id',
  'references',
  'in-reply-to',
];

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
