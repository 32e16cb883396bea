import { BlockList, isIP } from 'node:net';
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
  if (entry.includes('/')) {
    return isInNetwork(host, entry);
  }
  const [, named = entry, onlyPort] = isIP(entry) ? [] : (/^(.*):(\d+)$/.exec(entry) ?? []);
  const name = named.replace(/^\*?\.|\.$|[[\]]/g, '');
  const isNamed =
    name === '*' || (name !== '' && `.${host.replace(/\.$/, '')}`.endsWith(`.${name}`));
  return isNamed && (!onlyPort || Number(onlyPort) === port);
}

function isInNetwork(host: string, network: string): boolean {
  const [address = '', prefix] = network.split('/');
  const familyOf = (text: string): 'ipv4' | 'ipv6' => (isIP(text) === 6 ? 'ipv6' : 'ipv4');
  try {
    const list = new BlockList();
    list.addSubnet(address, Number(prefix), familyOf(address));
    return list.check(host, familyOf(host));
  } catch {
    // An entry that is no network covers nothing.
    return false;
  }
}
