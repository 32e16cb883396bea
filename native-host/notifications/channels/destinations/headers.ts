import { unescape as percentDecode } from 'node:querystring';
import { VERSION } from '../../../api/protocol.ts';

/** The headers of every request to a destination. What comes from a mail stands in the body alone. */
export function headersFor(url: string): Record<string, string> {
  const { username, password } = new URL(url);
  const authorization =
    (username || password) && basicAuth(percentDecode(`${username}:${password}`));
  return {
    'content-type': 'application/json',
    'user-agent': `Rulie/${VERSION}`,
    ...(authorization && { authorization }),
  };
}

export function basicAuth(credentials: string): string {
  return `Basic ${Buffer.from(credentials).toString('base64')}`;
}
