export const READER = 'reader';

export const PLACEHOLDERS = ['uid', 'folder', 'messageId', 'email'] as const;
export type Placeholder = (typeof PLACEHOLDERS)[number];

/** Says what is wrong with an account's `webmail` value, or nothing when it is usable. */
export function findWebmailFault(webmail: string): string | undefined {
  if (webmail === READER) {
    return undefined;
  }
  const origin = /^https?:\/\/[^/?#\\]+/i.exec(webmail)?.[0];
  if (!origin || !URL.canParse(webmail)) {
    return `must be "${READER}" or a link that starts with https://`;
  }
  if (origin.includes('{')) {
    return 'may not have a placeholder in its host name, where a mail could redirect it';
  }
  const known = PLACEHOLDERS.map((name) => `{${name}}`);
  const unknown = webmail.match(/\{[^{}]*\}/g)?.find((found) => !known.includes(found));
  return unknown && `has the unknown placeholder ${unknown}; use ${known.join(', ')}`;
}
