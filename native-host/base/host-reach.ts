import ipaddr from 'ipaddr.js';

const PRIVATE_RANGES = ['private', 'uniqueLocal', 'carrierGradeNat'];
const PRIVATE_NAME = /^[^.:]+\.?$|\.(local|lan|home|internal|home\.arpa|localdomain)\.?$/i;

export function isLoopback(host: string): boolean {
  return /^localhost\.?$/i.test(host) || rangeOf(host) === 'loopback';
}

/** An address or a name of the kind that home and company networks, or a VPN, keep to themselves. */
export function isPrivate(host: string): boolean {
  return PRIVATE_NAME.test(host) || PRIVATE_RANGES.includes(rangeOf(host));
}

/** The URL's host name, without the brackets of an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

function rangeOf(host: string): string {
  return ipaddr.isValid(host) ? ipaddr.process(host).range() : 'none';
}
