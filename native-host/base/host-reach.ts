const PRIVATE_IPV4 =
  /^(::ffff:)?(10\.\d+|192\.168|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.\d+\.\d+$/i;
const PRIVATE_IPV6 = /^f[cd][\da-f]{2}:/i;
const PRIVATE_NAME = /^[^.:]+\.?$|\.(local|lan|home|internal|home\.arpa|localdomain)\.?$/i;

export function isLoopback(host: string): boolean {
  return /^(localhost\.?|[0:]+:0*1|(::ffff:)?127(\.\d{1,3}){3})$/i.test(host);
}

/** An address or a name of the kind that home and company networks, or a VPN, keep to themselves. */
export function isPrivate(host: string): boolean {
  return [PRIVATE_IPV4, PRIVATE_IPV6, PRIVATE_NAME].some((pattern) => pattern.test(host));
}

/** Without the brackets of an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}
