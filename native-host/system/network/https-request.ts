import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';

const WITHOUT_BODY = [204, 205, 304];

/** Sends one request on a socket that is ready. It follows no redirect. */
export async function requestOn(socket: Socket, asked: Request): Promise<Response> {
  const { host, pathname, search } = new URL(asked.url);
  const content = asked.body ? Buffer.from(await asked.arrayBuffer()) : undefined;
  const sending = request({
    method: asked.method,
    path: pathname + search,
    headers: { ...Object.fromEntries(asked.headers), host },
    createConnection: () => socket,
  });
  // A later error reaches the reader of the body.
  sending.on('error', () => {}).end(content);
  const [answer] = (await once(sending, 'response')) as [IncomingMessage];
  const status = answer.statusCode ?? 0;
  const headers = Object.entries(answer.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  const body = WITHOUT_BODY.includes(status) ? null : (Readable.toWeb(answer) as ReadableStream);
  return new Response(body, { status, headers });
}
