import { invalid } from '../base/validation.ts';

export const READER = 'reader';

/** The values of an account's `webmail` that stand alone. */
export const NAMED_WEBMAILS = [
  READER,
  'gmail',
  'gmail-search',
  'outlook',
  'microsoft365',
  'fastmail',
  'yahoo',
  'icloud',
  'zoho',
  'proton',
  'thunderbird',
  'apple-mail',
] as const;

/** These are followed by a colon and their address. */
export const HOSTED_WEBMAILS = ['roundcube', 'sogo'] as const;

const PLACEHOLDERS = ['uid', 'folder', 'messageId', 'email'] as const;

export type NamedWebmail = (typeof NAMED_WEBMAILS)[number];
export type WebmailKind = NamedWebmail | (typeof HOSTED_WEBMAILS)[number] | 'template';

export interface Webmail {
  kind: WebmailKind;
  /** Empty for a named one. */
  address: string;
}

export function splitWebmail(webmail: string): Webmail {
  const named = NAMED_WEBMAILS.find((name) => name === webmail.toLowerCase());
  const hosted = HOSTED_WEBMAILS.find((name) => webmail.toLowerCase().startsWith(`${name}:`));
  if (hosted) {
    return { kind: hosted, address: webmail.slice(hosted.length + 1) };
  }
  return named ? { kind: named, address: '' } : { kind: 'template', address: webmail };
}

export function joinWebmail({ kind, address }: Webmail): string {
  if (kind === 'template') {
    return address;
  }
  return needsAddress(kind) ? `${kind}:${address}` : kind;
}

export function needsAddress(kind: WebmailKind): boolean {
  return !NAMED_WEBMAILS.includes(kind as NamedWebmail);
}

export function isOutlook(webmail: string): boolean {
  return ['outlook', 'microsoft365'].includes(splitWebmail(webmail).kind);
}

/** Says what is wrong with an account's `webmail` value, or nothing when it is usable. */
export function findWebmailFault(webmail: string): string | undefined {
  const { kind, address } = splitWebmail(webmail);
  if (!needsAddress(kind)) {
    return undefined;
  }
  const origin = /^https?:\/\/[^/?#\\]+/i.exec(address)?.[0];
  if (!origin || !URL.canParse(address)) {
    const hosted = HOSTED_WEBMAILS.map((name) => `${name}:https://…`);
    return invalid('invalid_link', [...NAMED_WEBMAILS, ...hosted].join(', '));
  }
  if (origin.includes('{')) {
    return invalid('invalid_linkHost');
  }
  const known = PLACEHOLDERS.map((name) => `{${name}}`);
  const unknown = address.match(/\{[^{}]*\}/g)?.find((found) => !known.includes(found));
  return unknown && invalid('invalid_placeholder', unknown, known.join(', '));
}
