import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { RulieError } from '../../base/errors.ts';
import { isLoopback, isPrivate } from '../../base/host-reach.ts';
import { connectBy, routeTo } from './route.ts';
import { connectDirectly, endpointOf } from './tcp.ts';

export interface OutgoingRequest {
  method: 'POST' | 'DELETE';
  url: string;
  headers: Record<string, string>;
  body?: string;
}

/** All that is read of a reply. Node bounds the size of its header. */
export interface ReplyHead {
  status: number;
  retryAfter: string | undefined;
}

export class PublicAddress extends RulieError {}

/** Plain http takes no proxy, and must lead to a private address. The signal also ends the socket. */
export async function connectFor(url: string, signal: AbortSignal): Promise<Socket> {
  const target = endpointOf(url);
  if (url.startsWith('https:')) {
    const { connectVerified } = await import('./tls.ts');
    const route = await routeTo(target);
    return connectVerified(target.host, () => connectBy(route, target, signal));
  }
  const socket = await connectDirectly(target, signal);
  const { remoteAddress = '0.0.0.0' } = socket;
  if (!isLoopback(remoteAddress) && !isPrivate(remoteAddress)) {
    socket.destroy();
    throw new PublicAddress('INSECURE_CONNECTION', 'The name leads to a public address.');
  }
  return socket;
}

/** Sends one request and closes the socket. It follows no redirect, and reads no body. */
export async function sendRequest(
  socket: Socket,
  { method, url, headers, body }: OutgoingRequest,
  signal: AbortSignal,
): Promise<ReplyHead> {
  const { host, pathname, search } = new URL(url);
  try {
    const sending = request({
      method,
      path: pathname + search,
      headers: { ...headers, host },
      createConnection: () => socket,
    });
    sending.on('error', () => {}).end(body);
    const [reply] = (await once(sending, 'response', { signal })) as [IncomingMessage];
    const status = reply.on('error', () => {}).statusCode ?? 0;
    // A server may say yes before it has the whole body.
    if (status < 300 && !sending.writableFinished) {
      await once(sending, 'finish', { signal });
    }
    return { status, retryAfter: reply.headers['retry-after'] };
  } finally {
    socket.destroy();
  }
}
