import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { RulieError } from '../../base/errors.ts';
import { isLoopback, isPrivate } from '../../base/host-reach.ts';
import { phrase } from '../../words/words.ts';
import { connectBy, type Route, routeTo } from './route.ts';
import { connectDirectly, endpointOf } from './tcp.ts';

export interface OutgoingRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string | Buffer;
}

export class PublicAddress extends RulieError {}

/** Plain http takes no proxy, and must lead to a private address. The signal also ends the socket. */
export async function connectFor(url: string, signal: AbortSignal, by?: Route): Promise<Socket> {
  const target = endpointOf(url);
  if (url.startsWith('https:')) {
    const { connectVerified } = await import('./tls.ts');
    const route = by ?? (await routeTo(target));
    return connectVerified(target.host, () => connectBy(route, target, signal));
  }
  const socket = await connectDirectly(target, signal);
  const { remoteAddress = '0.0.0.0' } = socket;
  if (!isLoopback(remoteAddress) && !isPrivate(remoteAddress)) {
    socket.destroy();
    throw new PublicAddress('INSECURE_CONNECTION', phrase('error_publicAddress'));
  }
  return socket;
}

/** Sends one request on a socket, which the caller closes. It follows no redirect. */
export async function sendRequest(
  socket: Socket,
  { method, url, headers, body }: OutgoingRequest,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const { host, pathname, search } = new URL(url);
  const sending = request({
    method,
    path: pathname + search,
    headers: { ...headers, host },
    createConnection: () => socket,
  });
  // An error after the reply has begun reaches whoever reads its body.
  sending.on('error', () => {}).end(body);
  const [reply] = (await once(sending, 'response', { signal })) as [IncomingMessage];
  reply.on('error', () => {});
  // A server may say yes before it has the whole body.
  if (Number(reply.statusCode) < 300 && !sending.writableFinished) {
    await once(sending, 'finish', { signal });
  }
  return reply;
}
