import { phrase, type Words } from '../words/words.ts';
import type { AccountFields } from './account.ts';
import type { OAuthService } from './oauth.ts';
import type { NamedWebmail } from './webmail.ts';

type Server = Pick<AccountFields, 'host' | 'port' | 'security'>;

export interface Provider {
  id: string;
  name: string;
  domains: string[];
  /** The endings of its mail exchangers' names, by which a custom domain is known. */
  exchangers: string[];
  server: Server;
  /** Where custom domains have a server of their own. */
  customDomainHost?: string;
  /** It wants the name in the account's own address, and refuses an address at a custom domain. */
  signsInByLocalPart?: boolean;
  webmail: NamedWebmail;
  oauth?: OAuthService;
  /** Absent where it takes none. `advice` is given beforehand, and again after a refusal. */
  password?: { kind: 'app' | 'bridge'; page: string; advice: Words };
  /** Where IMAP can be switched off, how to switch it on. */
  imapSwitch?: Words;
}

const overTls = (host: string): Server => ({ host, port: 993, security: 'tls' });
const under = (name: string, endings: string): string[] =>
  endings.split(' ').map((ending) => `${name}.${ending}`);

const MICROSOFT_365: Provider = {
  id: 'microsoft365',
  name: 'Microsoft 365',
  domains: [],
  exchangers: ['mail.protection.outlook.com', 'mx.microsoft'],
  server: overTls('outlook.office365.com'),
  webmail: 'microsoft365',
  oauth: 'microsoft',
  imapSwitch: phrase('advice_microsoft365'),
};

export const PROVIDERS: Provider[] = [
  {
    id: 'gmail',
    name: 'Gmail',
    domains: ['gmail.com', 'googlemail.com'],
    exchangers: ['google.com', 'googlemail.com'],
    server: overTls('imap.gmail.com'),
    webmail: 'gmail',
    oauth: 'google',
    password: {
      kind: 'app',
      page: 'https://myaccount.google.com/apppasswords',
      advice: phrase('advice_gmail'),
    },
  },
  {
    id: 'outlook',
    name: 'Outlook.com',
    domains: [
      ...under('outlook', 'com de es fr it jp'),
      ...under('hotmail', 'com co.uk de es fr it'),
      ...under('live', 'com co.uk de fr it nl'),
      'msn.com',
    ],
    exchangers: ['olc.protection.outlook.com'],
    server: overTls('outlook.office365.com'),
    webmail: 'outlook',
    oauth: 'microsoft',
    imapSwitch: phrase('advice_outlook'),
  },
  MICROSOFT_365,
  {
    id: 'yahoo',
    name: 'Yahoo Mail',
    domains: [...under('yahoo', 'com ca co.uk de es fr it'), 'ymail.com', 'rocketmail.com'],
    // Not yahoodns.net as a whole, which also takes mail for AOL and its different server.
    exchangers: [
      'am0.yahoodns.net',
      'mx-eu.mail.am0.yahoodns.net',
      'mx-apac.mail.gm0.yahoodns.net',
    ],
    server: overTls('imap.mail.yahoo.com'),
    webmail: 'yahoo',
    password: {
      kind: 'app',
      page: 'https://login.yahoo.com/myaccount/security/app-password',
      advice: phrase('advice_yahoo'),
    },
  },
  {
    id: 'icloud',
    name: 'iCloud Mail',
    domains: ['icloud.com', 'me.com', 'mac.com'],
    exchangers: ['icloud.com'],
    server: overTls('imap.mail.me.com'),
    signsInByLocalPart: true,
    webmail: 'icloud',
    password: {
      kind: 'app',
      page: 'https://account.apple.com/account/manage',
      advice: phrase('advice_icloud'),
    },
  },
  {
    id: 'fastmail',
    name: 'Fastmail',
    domains: under('fastmail', 'com fm'),
    exchangers: ['messagingengine.com'],
    server: overTls('imap.fastmail.com'),
    webmail: 'fastmail',
    password: {
      kind: 'app',
      page: 'https://app.fastmail.com/settings/security',
      advice: phrase('advice_fastmail'),
    },
  },
  ...['com', 'eu', 'in'].map(zohoIn),
  {
    id: 'proton',
    name: 'Proton Mail Bridge',
    domains: ['proton.me', 'protonmail.com', 'protonmail.ch', 'pm.me'],
    exchangers: ['protonmail.ch'],
    server: { host: '127.0.0.1', port: 1143, security: 'starttls' },
    webmail: 'proton',
    password: {
      kind: 'bridge',
      page: 'https://proton.me/mail/bridge',
      advice: phrase('advice_proton'),
    },
  },
];

function zohoIn(region: string): Provider {
  return {
    id: `zoho.${region}`,
    name: 'Zoho Mail',
    domains: [`zoho.${region}`, `zohomail.${region}`],
    exchangers: [`zoho.${region}`],
    server: overTls(`imap.zoho.${region}`),
    customDomainHost: `imappro.zoho.${region}`,
    webmail: 'zoho',
    password: {
      kind: 'app',
      page: `https://accounts.zoho.${region}/home#security/app_password`,
      advice: phrase('advice_zoho'),
    },
    imapSwitch: phrase('advice_zohoImap'),
  };
}

export function domainOf(email: string): string {
  return email.slice(email.lastIndexOf('@') + 1).toLowerCase();
}

/**
 * Finds the provider by the server and not the address, so that another server is never presented
 * as that provider.
 */
export function providerOf(account: {
  email: string;
  host: string;
  port: number;
}): Provider | undefined {
  const candidates = PROVIDERS.filter(
    ({ server, customDomainHost }) =>
      [server.host, customDomainHost].includes(account.host) && server.port === account.port,
  );
  const own = candidates.find(({ domains }) => domains.includes(domainOf(account.email)));
  return own ?? (candidates.includes(MICROSOFT_365) ? MICROSOFT_365 : candidates[0]);
}

/** Whether the address cannot give the user name, as with a custom domain at iCloud. */
export function needsOwnAddress(provider: Provider | undefined, email: string): boolean {
  return Boolean(provider?.signsInByLocalPart && !provider.domains.includes(domainOf(email)));
}
