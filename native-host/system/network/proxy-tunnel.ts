import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import type { Socket } from 'node:net';
import { domainToASCII } from 'node:url';
import { SocksClient } from 'socks';
import { RulieError } from '../../base/errors.ts';
import { formatEndpoint, type ProxyAddress } from '../../base/proxy-address.ts';
import { phrase, type Words } from '../../words/words.ts';
import { connectDirectly, type Endpoint } from './tcp.ts';
import { connectVerified } from './tls.ts';

/** The standard's answer is 407. Tinyproxy gives 401 for a wrong password. */
const CREDENTIALS_REFUSED = [401, 407];

/** The proxy was reached, and has said no. */
export class ProxyRefusal extends RulieError {}

/** A connection to the target through the proxy, which also looks the target's name up. */
export async function openTunnel(
  proxy: ProxyAddress,
  { host, port }: Endpoint,
  signal: AbortSignal,
): Promise<Socket> {
  const target = { host: domainToASCII(host) || host, port };
  const socket = await reachProxy(proxy, signal);
  try {
    return await (proxy.scheme === 'socks5' ? askSocks : askHttp)(socket, proxy, target);
  } catch (error) {
    socket.destroy();
    throw error instanceof RulieError
      ? error
      : proxyFault(proxy, phrase('proxy_garbled', proxy.scheme));
  }
}

async function reachProxy(proxy: ProxyAddress, signal: AbortSignal): Promise<Socket> {
  const open = (): Promise<Socket> => connectDirectly(proxy, signal);
  try {
    return await (proxy.scheme === 'https' ? connectVerified(proxy.host, open) : open());
  } catch (error) {
    throw proxyFault(
      proxy,
      phrase('proxy_unreachable', String((error as NodeJS.ErrnoException).code)),
    );
  }
}

async function askHttp(socket: Socket, proxy: ProxyAddress, target: Endpoint): Promise<Socket> {
  const path = formatEndpoint(target);
  const headers: Record<string, string> = { host: path, connection: 'keep-alive' };
  if (proxy.credentials) {
    const { user, password } = proxy.credentials;
    headers['proxy-authorization'] =
      `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
  }
  const asking = request({
    method: 'CONNECT',
    path,
    headers,
    createConnection: () => socket,
  }).end();
  const [{ statusCode = 0 }, , early] = (await once(asking, 'connect')) as [
    IncomingMessage,
    Socket,
    Buffer,
  ];
  if (CREDENTIALS_REFUSED.includes(statusCode)) {
    throw credentialsRefused(proxy);
  }
  if (statusCode < 200 || statusCode > 299) {
    throw targetRefused(proxy, target, `HTTP ${statusCode}`);
  }
  // A server's greeting may have come along with the proxy's answer.
  socket.unshift(early);
  return socket;
}

async function askSocks(socket: Socket, proxy: ProxyAddress, target: Endpoint): Promise<Socket> {
  const { host, port, credentials } = proxy;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      proxy: { type: 5, host, port, userId: credentials?.user, password: credentials?.password },
      destination: target,
    });
    return socket;
  } catch (error) {
    // The library's error holds the credentials, so only its kind is passed on.
    const { message } = error as Error;
    if (/authentication/i.test(message)) {
      throw credentialsRefused(proxy);
    }
    const reason = /rejected connection - (\w+)/i.exec(message)?.[1];
    throw reason ? targetRefused(proxy, target, reason) : new Error('No SOCKS5 answer');
  }
}

function proxyFault(proxy: ProxyAddress, what: Words): RulieError {
  return new RulieError('CONNECTION_FAILED', phrase('error_proxy', formatEndpoint(proxy), what), {
    remedy: phrase('remedy_proxy'),
    command: 'rulie settings get proxy',
  });
}

function credentialsRefused(proxy: ProxyAddress): ProxyRefusal {
  const what = proxy.credentials ? phrase('proxy_refused') : phrase('proxy_wantsCredentials');
  return new ProxyRefusal('CONNECTION_FAILED', phrase('error_proxy', formatEndpoint(proxy), what), {
    remedy: phrase('remedy_proxyCredentials'),
    command: 'rulie settings set proxy -',
  });
}

function targetRefused(proxy: ProxyAddress, target: Endpoint, reason: string): ProxyRefusal {
  const message = phrase(
    'error_proxyTarget',
    formatEndpoint(proxy),
    formatEndpoint(target),
    reason,
  );
  return new ProxyRefusal('CONNECTION_FAILED', message, {
    remedy: phrase('remedy_proxyTarget', String(target.port)),
  });
}
