export const NO_PROXY = 'off';

/** Stands for the credentials of a proxy wherever the setting is shown. */
export const HIDDEN_CREDENTIALS = '***';

const DEFAULT_PORTS = { http: 80, https: 443, socks5: 1080 };

/** The credentials end at the last @, so that a password can be typed as it is. */
const FORM =
  /^(?:([a-z0-9]+):\/\/)?(?:(.*)@)?(\[[0-9a-f:.]+\]|[\p{L}\p{N}._-]+)(?::(\d{1,5}))?\/?$/iu;

export interface ProxyCredentials {
  user: string;
  password: string;
}

export interface ProxyAddress {
  scheme: keyof typeof DEFAULT_PORTS;
  host: string;
  port: number;
  credentials?: ProxyCredentials;
}

/** Reads [scheme://][user:password@]host[:port]. Gives nothing for any other text. */
export function parseProxy(text: string): ProxyAddress | undefined {
  const [, typedScheme, userInfo, host, typedPort] = FORM.exec(text.trim()) ?? [];
  const name = (typedScheme ?? 'http').toLowerCase().replace(/^socks(5h)?$/, 'socks5');
  // A bare word such as "none" or "system" is more likely a mistake than a proxy on port 80.
  if (!host || !(typedScheme || typedPort) || !Object.hasOwn(DEFAULT_PORTS, name)) {
    return undefined;
  }
  const scheme = name as ProxyAddress['scheme'];
  const port = typedPort ? Number(typedPort) : DEFAULT_PORTS[scheme];
  const address = { scheme, host: host.toLowerCase().replace(/^\[|\]$/g, ''), port };
  const credentials = userInfo ? { credentials: parseCredentials(userInfo) } : {};
  return port >= 1 && port <= 65535 ? { ...address, ...credentials } : undefined;
}

/** Formats a proxy for display, with its credentials hidden. */
export function formatProxy({ scheme, credentials, ...endpoint }: ProxyAddress): string {
  return `${scheme}://${credentials ? `${HIDDEN_CREDENTIALS}@` : ''}${formatEndpoint(endpoint)}`;
}

export function formatEndpoint({ host, port }: { host: string; port: number }): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

function parseCredentials(userInfo: string): ProxyCredentials {
  const [user = '', ...password] = userInfo.split(':');
  return { user: percentDecode(user), password: percentDecode(password.join(':')) };
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // It was not encoded, and its % is just a character.
    return text;
  }
}
