import { createHmac } from 'node:crypto';
import { unescape as percentDecode } from 'node:querystring';
import { type Address, isBase64, SECRET_PREFIX } from '../../api/destination-address.ts';
import type { DestinationType } from '../../api/destination-kinds.ts';
import type { NotificationJson } from '../../api/notification-json.ts';
import { VERSION } from '../../api/protocol.ts';
import { SECOND } from '../../base/durations.ts';
import type { OutgoingRequest } from '../../system/network/send-request.ts';

/** A notification with no more in it than its destination may know. */
export interface Content {
  json: NotificationJson;
  isUrgent: boolean;
}

const HEADERS = { 'content-type': 'application/json', 'user-agent': `Rulie/${VERSION}` };

const NTFY_PRIORITY = { usual: 3, high: 4 };

/** ntfy takes 8 KB of JSON in all. */
const LONGEST_LINK = 2000;

/** What comes from a mail stands in the body alone. */
export function sendingRequest(
  type: DestinationType,
  address: Address,
  content: Content,
): OutgoingRequest {
  return type === 'ntfy' ? ntfyRequest(address, content) : webhookRequest(address, content);
}

/** Only ntfy has this. */
export function withdrawingRequest(address: Address, messageId: string): OutgoingRequest {
  const url = new URL(address.url);
  url.pathname += `/${messageId}`;
  return { method: 'DELETE', url: url.href, headers: ntfyHeaders(address) };
}

/** JSON goes to the server's root. Under a `sequence_id`, a repeat replaces the first message. */
function ntfyRequest(address: Address, { json, isUrgent }: Content): OutgoingRequest {
  const url = new URL(address.url);
  const topicStart = url.pathname.lastIndexOf('/') + 1;
  const link = json.kind === 'mail' ? json.mails[0]?.url : null;
  const body = JSON.stringify({
    topic: url.pathname.slice(topicStart),
    sequence_id: json.id,
    // ntfy would decode what looks like an encoded word in a title.
    title: json.title.replaceAll('=?', '=\u200B?'),
    message: json.message,
    priority: isUrgent ? NTFY_PRIORITY.high : NTFY_PRIORITY.usual,
    click: link && link.length <= LONGEST_LINK ? link : undefined,
  });
  url.pathname = url.pathname.slice(0, topicStart);
  return { method: 'POST', url: url.href, headers: ntfyHeaders(address), body };
}

function ntfyHeaders({ url, token }: Address): Record<string, string> {
  if (!token) {
    return { ...HEADERS, ...credentialsIn(url) };
  }
  return { ...HEADERS, authorization: token.includes(':') ? basic(token) : `Bearer ${token}` };
}

/** As Standard Webhooks has it: the id stays, and each attempt has its own time and signature. */
function webhookRequest({ url, token }: Address, { json }: Content): OutgoingRequest {
  const body = JSON.stringify(json);
  const timestamp = String(Math.floor(Date.now() / SECOND));
  const headers = {
    ...HEADERS,
    ...credentialsIn(url),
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

function credentialsIn(url: string): Record<string, string> {
  const { username, password } = new URL(url);
  return username || password
    ? { authorization: basic(percentDecode(`${username}:${password}`)) }
    : {};
}

function basic(credentials: string): string {
  return `Basic ${Buffer.from(credentials).toString('base64')}`;
}
