import type {
  AccountChanges,
  AccountView,
  Discovery,
  Security,
} from '../../../native-host/api/account.ts';
import type { OAuthClient, OAuthService } from '../../../native-host/api/oauth.ts';
import { PROVIDERS, type Provider, providerOf } from '../../../native-host/api/providers.ts';
import {
  type AccountHours,
  formatAccountHours,
  NO_HOURS,
  parseAccountHours,
} from '../../../native-host/rules/time/account-hours.ts';

/** An account as its form holds it. */
export interface AccountDraft {
  name: string;
  /** Absent for an account that notifies at any time. */
  hours?: AccountHours;
  email: string;
  /** How its server was found. Absent until the address has been looked up. */
  source?: Discovery['source'] | 'hand';
  /** The address that the server and the user name are for, unless they were typed into this form. */
  serverFor?: string;
  builtInClients: OAuthService[];
  host: string;
  port: string;
  security: Security;
  user: string;
  fingerprint: string | null;
  method: 'password' | OAuthService;
  password: string;
  clientId: string;
  clientSecret: string;
  tenant: string;
  /** The sign-in that is under way in another tab. */
  signInId?: string;
  folders: string[];
  allFolders: boolean;
  primaryOnly: boolean;
  /** Absent until chosen, so that the host picks what fits the server. */
  webmail?: string;
}

export interface SectionProps {
  draft: AccountDraft;
  change: (changes: Partial<AccountDraft>) => void;
}

export const USUAL_PORTS: Record<Security, string> = { tls: '993', starttls: '143', none: '143' };

export const NEW_ACCOUNT_DRAFT: AccountDraft = {
  name: '',
  email: '',
  builtInClients: [],
  host: '',
  port: USUAL_PORTS.tls,
  security: 'tls',
  user: '',
  fingerprint: null,
  method: 'password',
  password: '',
  clientId: '',
  clientSecret: '',
  tenant: '',
  folders: ['INBOX'],
  allFolders: false,
  primaryOnly: false,
};

export function draftOf(account: AccountView): AccountDraft {
  const { email, host, port, security, user, folders, webmail, fingerprint, primaryOnly } = account;
  const { service = 'password', clientId = '', tenant = '' } = account.oauth ?? {};
  const server = { host, port: String(port), security, user, fingerprint };
  const signIn = { method: service, clientId, tenant } as const;
  return {
    ...NEW_ACCOUNT_DRAFT,
    ...server,
    ...signIn,
    name: account.name ?? '',
    hours: parseAccountHours(account.hours ?? NO_HOURS),
    email,
    folders,
    allFolders: account.allFolders ?? false,
    webmail,
    primaryOnly,
    source: 'hand',
    serverFor: email,
  };
}

export function draftFrom({
  source,
  server,
  provider: id,
  builtInClients,
}: Discovery): Partial<AccountDraft> {
  const provider = PROVIDERS.find((each) => each.id === id);
  const { oauth, password, webmail } = provider ?? {};
  // An app password is less work than registering an app.
  const method = oauth && (!password || builtInClients.includes(oauth)) ? oauth : 'password';
  const found = server ? { ...server, port: String(server.port) } : {};
  return { ...found, source, builtInClients, method, webmail };
}

export function hasChangedAddress({ email, serverFor }: AccountDraft): boolean {
  return serverFor !== undefined && email.trim().toLowerCase() !== serverFor.trim().toLowerCase();
}

export function providerIn({ email, host, port }: AccountDraft): Provider | undefined {
  return providerOf({ email: email.trim(), host: host.trim().toLowerCase(), port: Number(port) });
}

export function fieldsOf(draft: AccountDraft): AccountChanges {
  const { name, email, host, security, fingerprint, allFolders, primaryOnly, webmail } = draft;
  const folders = allFolders ? undefined : draft.folders;
  const server = { host, port: Number(draft.port), security, fingerprint };
  const user = draft.user.trim() || email.trim();
  const password = (draft.method === 'password' && draft.password) || undefined;
  const choices = { folders, allFolders, primaryOnly, webmail };
  const hours = formatAccountHours(draft.hours);
  return { name, hours, email, ...server, user, password, ...choices };
}

export function clientOf(
  { clientId, clientSecret, tenant }: AccountDraft,
  service: OAuthService,
): OAuthClient {
  const unlessEmpty = (text: string): string | undefined => text.trim() || undefined;
  return {
    service,
    clientId: unlessEmpty(clientId),
    clientSecret: service === 'google' ? unlessEmpty(clientSecret) : undefined,
    tenant: service === 'microsoft' ? unlessEmpty(tenant) : undefined,
  };
}
