import { domainToASCII } from 'node:url';
import type { Discovery, FoundServer } from '../../api/account.ts';
import {
  domainOf,
  needsOwnAddress,
  PROVIDERS,
  type Provider,
  providerOf,
} from '../../api/providers.ts';
import { SECOND } from '../../base/durations.ts';
import { trustedAuthorities } from '../../system/network/authorities.ts';
import { autoconfigUrls, hostersOf, readAutoconfig } from './autoconfig.ts';
import { DnsRecords } from './dns-records.ts';

/** For each of the two rounds of look-ups. */
const TIMEOUT = 4 * SECOND;

type Found = Omit<Discovery, 'builtInClients'>;

const NOTHING: Found = { source: null, server: null, provider: null };

/** Finds an address's IMAP server, without contacting that server. */
export async function discover(email: string): Promise<Found> {
  const domain = domainToASCII(domainOf(email));
  const provider = PROVIDERS.find(({ domains }) => domains.includes(domain));
  if (provider) {
    const user = provider.signsInByLocalPart ? email.slice(0, email.lastIndexOf('@')) : email;
    return { source: 'built-in', server: { ...provider.server, user }, provider: provider.id };
  }
  const isPublicName = /^([a-z0-9-]+\.)+[a-z][a-z0-9-]+$/.test(domain);
  if (!isPublicName) {
    return NOTHING;
  }
  const attempt = (): Promise<Found> => withinTime((signal) => lookUp(email, domain, signal));
  const authorities = trustedAuthorities();
  const found = await attempt();
  // Reading the system's authorities, as behind a company's proxy, can use up the look-up's time.
  return !found.server && trustedAuthorities() !== authorities ? attempt() : found;
}

async function lookUp(email: string, domain: string, signal: AbortSignal): Promise<Found> {
  const records = new DnsRecords(domain, signal);
  const [exchanger, listed] = [records.exchanger(), records.imapServer(email)];
  const urls = autoconfigUrls(domain, { isOwnDomain: true });
  return (
    foundBy('autoconfig', await readAutoconfig(urls, email, signal), email) ??
    (await byExchanger(await exchanger, email, domain)) ??
    foundBy('srv', await listed, email) ??
    NOTHING
  );
}

async function byExchanger(
  exchanger: string | undefined,
  email: string,
  domain: string,
): Promise<Found | undefined> {
  if (!exchanger) {
    return undefined;
  }
  const owns = ({ exchangers }: Provider): boolean =>
    exchangers.some((ending) => `.${exchanger}`.endsWith(`.${ending}`));
  const provider = PROVIDERS.find(owns);
  if (provider) {
    const host = provider.customDomainHost ?? provider.server.host;
    return foundBy('mx', { ...provider.server, host, user: email }, email, provider);
  }
  const urls = hostersOf(exchanger)
    .filter((hoster) => hoster !== domain)
    .flatMap((hoster) => autoconfigUrls(hoster));
  return foundBy('mx', await withinTime((signal) => readAutoconfig(urls, email, signal)), email);
}

function foundBy(
  source: Found['source'],
  server: FoundServer | undefined,
  email: string,
  provider = server && providerOf({ ...server, email }),
): Found | undefined {
  if (!server) {
    return undefined;
  }
  const user = needsOwnAddress(provider, email) ? '' : server.user;
  return { source, server: { ...server, user }, provider: provider?.id ?? null };
}

/** Ends the look-ups when time is up, and those still running when the answer is known. */
async function withinTime<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const ending = new AbortController();
  const deadline = setTimeout(() => ending.abort(), TIMEOUT);
  try {
    return await work(ending.signal);
  } finally {
    clearTimeout(deadline);
    ending.abort();
  }
}
