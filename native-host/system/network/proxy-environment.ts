import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { isLoopback } from '../../base/host-reach.ts';
import { formatProxy, type ProxyAddress, parseProxy } from '../../base/proxy-address.ts';
import type { Endpoint } from './tcp.ts';

const PROXY_VARIABLES = ['https_proxy', 'all_proxy', 'http_proxy'];

/** The proxies that the environment names, each once. */
export function environmentProxies(env = process.env): ProxyAddress[] {
  const proxies = PROXY_VARIABLES.flatMap((name) => parseProxy(readVariable(env, name)) ?? []);
  return [...new Map(proxies.map((proxy) => [formatProxy(proxy), proxy])).values()];
}

/** True for this machine itself, and for what NO_PROXY names. */
export function mustBypassProxy(endpoint: Endpoint, env = process.env): boolean {
  const entries = readVariable(env, 'no_proxy')
    .toLowerCase()
    .split(/[\s,;]+/);
  return isLoopback(endpoint.host) || entries.some((entry) => covers(entry, endpoint));
}

function readVariable(env: NodeJS.ProcessEnv, name: string): string {
  return env[name] || env[name.toUpperCase()] || '';
}

/** An entry is *, a network like 10.0.0.0/8, or a name with all below it and perhaps a port. */
function covers(entry: string, { host, port }: Endpoint): boolean {
  if (isIP(host) && ipaddr.isValidCIDR(entry)) {
    return ipaddr.subnetMatch(ipaddr.process(host), { named: ipaddr.parseCIDR(entry) }) === 'named';
  }
  const [, named = entry, onlyPort] = isIP(entry) ? [] : (/^(.*):(\d+)$/.exec(entry) ?? []);
  const name = named.replace(/^\*?\.|\.$|[[\]]/g, '');
  const isNamed =
    name === '*' || (name !== '' && `.${host.replace(/\.$/, '')}`.endsWith(`.${name}`));
  return isNamed && (!onlyPort || Number(onlyPort) === port);
}
