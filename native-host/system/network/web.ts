import { setDefaultAutoSelectFamilyAttemptTimeout } from 'node:net';
import { Readable } from 'node:stream';
import { isUnknownIssuer } from './authorities.ts';
import { type Route, raceRoutes, routeTo } from './route.ts';
import { endpointOf } from './tcp.ts';

/** Node's fetch gives an address up after 250 ms, which a slow IPv4 beside a dead IPv6 never meets. */
const ADDRESS_TIMEOUT_MS = 2000;

const WITHOUT_BODY = [204, 205, 304];
const DIRECT: Route = { mayGoDirect: true, proxies: [] };

export type WebRequest = RequestInit & { signal: AbortSignal };

/** `fetch` for an https URL, with the proxy and the system's authorities. It follows no redirect. */
export async function fetchFromWeb(url: string, init: WebRequest): Promise<Response> {
  const { mayGoDirect, proxies } = await routeTo(endpointOf(url));
  const byProxy = (signal: AbortSignal): Promise<Response> =>
    fetchBy({ mayGoDirect: false, proxies }, url, { ...init, signal });
  const directly = (signal: AbortSignal): Promise<Response> =>
    fetchDirectly(url, { ...init, signal });
  if (!mayGoDirect || proxies.length === 0) {
    return (mayGoDirect ? directly : byProxy)(init.signal);
  }
  if ((init.method ?? 'GET') === 'GET') {
    return raceRoutes([directly, byProxy], init.signal);
  }
  // A refresh token may work only once, so a request that may have been sent is not sent again.
  return directly(init.signal).catch((error: unknown) =>
    wasNeverSent(error) ? byProxy(init.signal) : Promise.reject(error),
  );
}

async function fetchDirectly(url: string, init: WebRequest): Promise<Response> {
  setDefaultAutoSelectFamilyAttemptTimeout(ADDRESS_TIMEOUT_MS);
  try {
    return await fetch(url, { ...init, redirect: 'manual' });
  } catch (error) {
    if (isUnknownIssuer(causeOf(error).code)) {
      return fetchBy(DIRECT, url, init);
    }
    throw error;
  }
}

/**
 * Fetches over a socket of Rulie's, since Node's fetch takes neither a socket nor more authorities.
 */
async function fetchBy(route: Route, url: string, init: WebRequest): Promise<Response> {
  const { connectFor, sendRequest } = await import('./send-request.ts');
  const asked = new Request(url, init);
  const body = asked.body ? Buffer.from(await asked.arrayBuffer()) : undefined;
  const request = { url, method: asked.method, headers: Object.fromEntries(asked.headers), body };
  const reply = await sendRequest(await connectFor(url, init.signal, route), request, init.signal);
  const { statusCode: status = 0 } = reply;
  const headers = reply.headers as Record<string, string>;
  const content = WITHOUT_BODY.includes(status) ? null : (Readable.toWeb(reply) as ReadableStream);
  return new Response(content, { status, headers });
}

function causeOf(error: unknown): NodeJS.ErrnoException {
  return ((error as Error).cause ?? error) as NodeJS.ErrnoException;
}

function wasNeverSent(error: unknown): boolean {
  const cause = causeOf(error);
  return (
    cause instanceof AggregateError ||
    cause.code === 'UND_ERR_CONNECT_TIMEOUT' ||
    ['connect', 'getaddrinfo'].includes(cause.syscall ?? '') ||
    /before secure TLS connection/.test(cause.message)
  );
}
