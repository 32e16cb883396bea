import dns, { type LookupAddress } from 'node:dns';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { hasCode } from '../../base/errors.ts';
import { hostOf } from '../../base/host-reach.ts';
import { raceInTurn } from './race.ts';

/** How long one address is tried before the next is tried too, as RFC 8305 advises. */
const HEAD_START_MS = 250;

export interface Endpoint {
  host: string;
  port: number;
}

export function endpointOf(address: string): Endpoint {
  const url = new URL(address);
  return { host: hostOf(url), port: Number(url.port || (url.protocol === 'http:' ? 80 : 443)) };
}

/**
 * Races the host's addresses. Node's own connect gives each one up as it starts the next, and so
 * never gets through on a slow IPv4 beside a dead IPv6. The signal also ends the socket later.
 */
export async function connectDirectly(
  { host, port }: Endpoint,
  signal: AbortSignal,
): Promise<Socket> {
  const attempts = alternateFamilies(await lookUp(host, signal)).map(
    ({ address }) =>
      (own: AbortSignal) =>
        connectTo({ host: address, port }, own),
  );
  // On a machine without IPv6 such an address fails at once, which says nothing about the server.
  const isTelling = (error: unknown): boolean => !hasCode(error, 'ENETUNREACH', 'EADDRNOTAVAIL');
  return raceInTurn(attempts, { headStart: HEAD_START_MS, isTelling }, signal);
}

function lookUp(host: string, signal: AbortSignal): Promise<LookupAddress[]> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
    dns.lookup(host, { all: true }, (error, found) => (error ? reject(error) : resolve(found)));
  });
}

function alternateFamilies(addresses: LookupAddress[]): LookupAddress[] {
  const rankInFamily = (each: LookupAddress): number =>
    addresses.filter(({ family }) => family === each.family).indexOf(each);
  return addresses.toSorted((a, b) => rankInFamily(a) - rankInFamily(b));
}

async function connectTo(endpoint: Endpoint, signal: AbortSignal): Promise<Socket> {
  const socket = connect({ ...endpoint, noDelay: true, signal });
  // An error with no listener would end the process, and the caller has not added its own yet.
  socket.on('error', () => {});
  await once(socket, 'connect');
  return socket;
}
