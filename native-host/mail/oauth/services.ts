import type { AuthorizationServer } from 'oauth4webapi';
import type { OAuthClient, OAuthService } from '../../api/oauth.ts';
import { RulieError, usualRemedy } from '../../base/errors.ts';
import { phrase, sentences } from '../../words/words.ts';

/** Each service's client as JSON, filled in by the build from the environment that it runs in. */
declare const BUILT_IN_CLIENTS: string | undefined;

/** What a token is for: reading mail, or asking Microsoft Graph for a mail's link. */
export type Purpose = 'imap' | 'links';

export interface Client extends OAuthClient {
  clientId: string;
}

interface Service {
  name: string;
  /** The one server, apart from this machine, that is ever sent its tokens. */
  imapHost: string;
  server(tenant?: string): AuthorizationServer;
  scopes: Record<Purpose, string>;
  /** The name for this machine that it accepts in a redirect. */
  loopback: string;
  consentParameters: Record<string, string>;
}

export const SERVICES: Record<OAuthService, Service> = {
  google: {
    name: 'Google',
    imapHost: 'imap.gmail.com',
    server: () => ({
      issuer: 'https://accounts.google.com',
      authorization_endpoint: 'https://accounts.google.com/o/oauth2/v2/auth',
      token_endpoint: 'https://oauth2.googleapis.com/token',
    }),
    scopes: { imap: 'https://mail.google.com/', links: '' },
    loopback: '127.0.0.1',
    // Without these, a second sign-in brings no refresh token.
    consentParameters: { access_type: 'offline', prompt: 'consent' },
  },
  microsoft: {
    name: 'Microsoft',
    imapHost: 'outlook.office365.com',
    server(tenant = 'common') {
      const base = `https://login.microsoftonline.com/${tenant}`;
      return {
        issuer: `${base}/v2.0`,
        authorization_endpoint: `${base}/oauth2/v2.0/authorize`,
        token_endpoint: `${base}/oauth2/v2.0/token`,
        device_authorization_endpoint: `${base}/oauth2/v2.0/devicecode`,
      };
    },
    // A request may name one resource only, so each purpose has a token and a consent of its own.
    scopes: {
      imap: 'https://outlook.office.com/IMAP.AccessAsUser.All offline_access',
      links: 'https://graph.microsoft.com/Mail.ReadBasic offline_access',
    },
    loopback: 'localhost',
    consentParameters: {},
  },
};

export function servicesWithBuiltInClient(): OAuthService[] {
  return (['google', 'microsoft'] as const).filter((service) => builtInClient(service).clientId);
}

/** `former` is the client that the account last signed in with. */
export function completeClient(given: OAuthClient, former?: Client): Client {
  const { service } = given;
  const known = [former?.service === service ? former : undefined, builtInClient(service)].find(
    (client) => client?.clientId && client.clientId === (given.clientId ?? client.clientId),
  );
  const clientId = given.clientId ?? known?.clientId;
  const clientSecret = given.clientSecret ?? known?.clientSecret;
  if (!clientId || (service === 'google' && !clientSecret)) {
    const { name } = SERVICES[service];
    const message = clientId
      ? phrase('error_noClientSecret', name)
      : phrase('error_noClientId', name);
    const quicker = service === 'google' && phrase('advice_appPassword');
    throw new RulieError('CLIENT_REQUIRED', message, {
      remedy: sentences(quicker, usualRemedy('CLIENT_REQUIRED')),
    });
  }
  return { service, clientId, clientSecret, tenant: given.tenant ?? known?.tenant };
}

function builtInClient(service: OAuthService): Partial<Client> {
  return typeof BUILT_IN_CLIENTS === 'undefined' ? {} : JSON.parse(BUILT_IN_CLIENTS)[service];
}
