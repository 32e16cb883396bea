import type { Socket } from 'node:net';
import type { ProxyAddress } from '../../base/proxy-address.ts';
import { environmentProxies, mustBypassProxy } from './proxy-environment.ts';
import { type Attempt, raceInTurn } from './race.ts';
import { connectDirectly, type Endpoint } from './tcp.ts';

/** A firewall may drop a direct connection silently, so the proxies are tried after this long. */
const DIRECT_HEAD_START_MS = 2500;

export interface Route {
  /** A direct connection is tried first. False when the user has set a proxy. */
  mayGoDirect: boolean;
  proxies: ProxyAddress[];
}

let readProxySetting = async (): Promise<ProxyAddress | undefined> => undefined;

/** The setting holds for the whole process. It is read for each connection that may need it. */
export function useProxySetting(read: typeof readProxySetting): void {
  readProxySetting = read;
}

export async function routeTo(target: Endpoint): Promise<Route> {
  if (mustBypassProxy(target)) {
    return { mayGoDirect: true, proxies: [] };
  }
  const chosen = await readProxySetting();
  return chosen
    ? { mayGoDirect: false, proxies: [chosen] }
    : { mayGoDirect: true, proxies: environmentProxies() };
}

/** A TCP connection to the target. The signal also ends it later. */
export async function connectBy(
  route: Route,
  target: Endpoint,
  signal: AbortSignal,
): Promise<Socket> {
  if (route.proxies.length === 0) {
    return connectDirectly(target, signal);
  }
  const { openTunnel } = await import('./proxy-tunnel.ts');
  const attempts = route.proxies.map(
    (proxy) => (own: AbortSignal) => openTunnel(proxy, target, own),
  );
  if (route.mayGoDirect) {
    attempts.unshift((own) => connectDirectly(target, own));
  }
  return raceRoutes(attempts, signal);
}

/** Tries the ways to a server in turn. If all fail, a proxy's refusal explains that best. */
export async function raceRoutes<Result>(
  attempts: Attempt<Result>[],
  signal: AbortSignal,
): Promise<Result> {
  const { ProxyRefusal } = await import('./proxy-tunnel.ts');
  const isTelling = (error: unknown): boolean => error instanceof ProxyRefusal;
  return raceInTurn(attempts, { headStart: DIRECT_HEAD_START_MS, isTelling }, signal);
}
