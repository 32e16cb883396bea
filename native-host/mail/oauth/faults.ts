import { WWWAuthenticateChallengeError } from 'oauth4webapi';
import { displayLine } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { isUnknownIssuer } from '../../system/network/authorities.ts';
import { phrase } from '../../words/words.ts';
import { type Client, SERVICES } from './services.ts';

/** Microsoft's codes for consent that is missing, or that only an administrator can give. */
const NEEDS_CONSENT = /AADSTS(65001|90094|90095|90099|50105)\b/;

/** Microsoft's codes for a sign-in that the organisation's security policy blocks. */
const BLOCKED = /AADSTS(530035|53003)\b/;

const PASSING = ['temporarily_unavailable', 'server_error', 'slow_down'];
const WRONG_CLIENT = ['invalid_client', 'unauthorized_client', 'deleted_client', 'invalid_request'];
const DECLINED = ['access_denied', 'authorization_declined'];

const SIGN_IN_AGAIN = {
  remedy: phrase('remedy_signInAgain'),
  command: 'rulie accounts update ADDRESS --oauth',
};

/** An error answer of OAuth, whether in a redirect or from the token endpoint. */
interface Answer {
  error?: unknown;
  error_description?: string;
  status?: number;
}

export async function asOAuthFault(error: unknown, client: Client): Promise<RulieError> {
  if (error instanceof RulieError) {
    return error;
  }
  const { name } = SERVICES[client.service];
  if (isUnknownIssuer((error as NodeJS.ErrnoException).code)) {
    const message = phrase('error_serviceCertificate', name);
    const remedy = phrase('remedy_serviceCertificate');
    return new RulieError('CONNECTION_FAILED', message, { remedy });
  }
  const answer: Answer =
    error instanceof WWWAuthenticateChallengeError
      ? await error.response.json().catch(() => ({}))
      : (error as Answer);
  const code = typeof answer.error === 'string' ? answer.error : undefined;
  if (!code) {
    return new RulieError('CONNECTION_FAILED', phrase('error_serviceUnreachable', name), {
      remedy: phrase('remedy_online'),
    });
  }
  const description = answer.error_description ?? code;
  const reason = ` ("${quote(description)}")`;
  if (PASSING.includes(code) || answer.status === 429 || (answer.status ?? 0) >= 500) {
    return new RulieError('SERVER_BUSY', phrase('error_signInBusy', name, reason));
  }
  if (NEEDS_CONSENT.test(description) || code === 'admin_policy_enforced') {
    return needsAdministrator(client);
  }
  if (BLOCKED.test(description)) {
    return new RulieError('SIGN_IN_REFUSED', phrase('error_signInBlocked', reason), {
      remedy: phrase('remedy_signInBlocked'),
      command: '--redirect',
    });
  }
  if (WRONG_CLIENT.includes(code)) {
    return new RulieError('CLIENT_REQUIRED', phrase('error_wrongClient', name, reason));
  }
  if (DECLINED.includes(code)) {
    return new RulieError('SIGN_IN_REFUSED', phrase('error_declined', name, reason), {
      remedy: phrase('remedy_declined'),
    });
  }
  const message = phrase('error_signInEnded', name, reason);
  return new RulieError('SIGN_IN_REFUSED', message, SIGN_IN_AGAIN);
}

function needsAdministrator(client: Client): RulieError {
  const { service, clientId } = client;
  const remedy =
    service === 'microsoft'
      ? phrase('remedy_microsoftConsent', adminConsentLink(client))
      : phrase('remedy_googleConsent', clientId);
  return new RulieError('ADMIN_CONSENT_REQUIRED', phrase('error_notApproved'), { remedy });
}

/** The v2 link names the scopes. The older one grants only what the app's registration lists. */
function adminConsentLink({ clientId, tenant = 'common' }: Client): string {
  const { scopes, loopback } = SERVICES.microsoft;
  const scope = [...new Set(`${scopes.imap} ${scopes.links}`.split(' '))].join(' ');
  const query = Object.entries({ client_id: clientId, scope, redirect_uri: `http://${loopback}` })
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join('&');
  const organisation = tenant === 'common' ? 'organizations' : tenant;
  return `https://login.microsoftonline.com/${organisation}/v2.0/adminconsent?${query}`;
}

/** Its first line, without Microsoft's trace ids or anything as long as a token. */
function quote(description: string): string {
  const [first = ''] = description.split(/[\r\n]| Trace ID:/);
  return displayLine(first.replace(/\S{60,}/g, '…'), 240).replace(/\.$/, '');
}
