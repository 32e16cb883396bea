import { DomUtils, parseDocument } from 'htmlparser2';
import { getDomain } from 'tldts';
import { type FoundServer, foundServerSchema } from '../../api/account.ts';
import { domainOf } from '../../api/providers.ts';
import { fetchFromWeb } from '../../system/network/web.ts';

const LARGEST_FILE_BYTES = 256 * 1024;
const MOST_REDIRECTS = 3;

const SECURITIES: Record<string, string> = { SSL: 'tls', TLS: 'tls', STARTTLS: 'starttls' };

/** The places of Mozilla's autoconfig, best first. None is told the address, only the domain. */
export function autoconfigUrls(domain: string, { isOwnDomain } = { isOwnDomain: false }): string[] {
  return [
    `https://autoconfig.${domain}/mail/config-v1.1.xml`,
    ...(isOwnDomain ? [`https://${domain}/.well-known/autoconfig/mail/config-v1.1.xml`] : []),
    `https://v1.ispdb.net/${domain}`,
  ];
}

/** The exchanger's parent domain and its registrable one, but never a public suffix like co.uk. */
export function hostersOf(exchanger: string): string[] {
  const registrable = getDomain(exchanger, { allowPrivateDomains: true });
  const parent = exchanger.slice(exchanger.indexOf('.') + 1);
  return registrable ? [...(parent.length > registrable.length ? [parent] : []), registrable] : [];
}

/** Asks all at once, and takes the first in the list that gives a usable file in time. */
export async function readAutoconfig(
  urls: string[],
  email: string,
  signal: AbortSignal,
): Promise<FoundServer | undefined> {
  const read = async (url: string): Promise<FoundServer | undefined> =>
    parseAutoconfig(await download(url, signal), email);
  for (const reading of urls.map((url) => read(url).catch(() => undefined))) {
    const server = await reading;
    if (server) {
      return server;
    }
  }
  return undefined;
}

/** A server without encryption is never proposed. */
function parseAutoconfig(xml: string, email: string): FoundServer | undefined {
  const values: Record<string, string> = {
    '%EMAILADDRESS%': email,
    '%EMAILLOCALPART%': email.slice(0, email.lastIndexOf('@')),
    '%EMAILDOMAIN%': domainOf(email),
  };
  const fill = (template: string): string =>
    template.replace(/%EMAIL\w+%/g, (name) => values[name] ?? name);
  const file = parseDocument(xml, { xmlMode: true });
  const listed = DomUtils.getElementsByTagName('incomingServer', file);
  const forImap = listed.filter(({ attribs }) => attribs.type === 'imap');
  const servers = forImap.flatMap((element) => {
    const textOf = (name: string): string =>
      DomUtils.textContent(DomUtils.getElementsByTagName(name, element, true, 1)).trim();
    const server = {
      host: fill(textOf('hostname')),
      port: Number(textOf('port')),
      security: SECURITIES[textOf('socketType').toUpperCase()],
      user: fill(textOf('username')) || email,
    };
    return foundServerSchema.safeParse(server).data ?? [];
  });
  return servers.find(({ security }) => security === 'tls') ?? servers[0];
}

/** Redirects are followed by hand, so that none can lead off HTTPS. */
async function download(url: string, signal: AbortSignal, redirects = 0): Promise<string> {
  const response = await fetchFromWeb(url, { signal });
  const location = response.headers.get('location');
  if (response.ok && response.body) {
    return readCapped(response.body);
  }
  await response.body?.cancel();
  const next = location && new URL(location, url);
  return next && next.protocol === 'https:' && redirects < MOST_REDIRECTS
    ? download(next.href, signal, redirects + 1)
    : '';
}

async function readCapped(body: ReadableStream<Uint8Array>): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > LARGEST_FILE_BYTES) {
      return '';
    }
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
