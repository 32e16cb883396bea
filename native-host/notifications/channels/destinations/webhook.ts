import { createHmac } from 'node:crypto';
import { type Address, isBase64, SECRET_PREFIX } from '../../../api/destination-address.ts';
import { SECOND } from '../../../base/durations.ts';
import type { OutgoingRequest } from '../../../system/network/send-request.ts';
import type { Content } from './content.ts';
import { headersFor } from './headers.ts';

/** As Standard Webhooks has it: the id stays, and each attempt has its own time and signature. */
export function webhookRequest(
  { url, token }: Address,
  { json }: Content,
  now: number,
): OutgoingRequest {
  const body = JSON.stringify(json);
  const timestamp = String(Math.floor(now / SECOND));
  const headers = {
    ...headersFor(url),
    'webhook-id': json.id,
    'webhook-timestamp': timestamp,
    ...(token && { 'webhook-signature': sign(`${json.id}.${timestamp}.${body}`, token) }),
  };
  return { method: 'POST', url, headers, body };
}

/** The standard's libraries read a secret as Base64, with its prefix or without. */
function sign(text: string, secret: string): string {
  const encoded = secret.startsWith(SECRET_PREFIX) ? secret.slice(SECRET_PREFIX.length) : secret;
  const key = isBase64(encoded) ? Buffer.from(encoded, 'base64') : secret;
  return `v1,${createHmac('sha256', key).update(text).digest('base64')}`;
}
