import { WWWAuthenticateChallengeError } from 'oauth4webapi';
import { displayLine } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { isUnknownIssuer } from '../../system/network/authorities.ts';
import { type Client, SERVICES } from './services.ts';

/** Microsoft's codes for consent that is missing, or that only an administrator can give. */
const NEEDS_CONSENT = /AADSTS(65001|90094|90095|90099|50105)\b/;

/** Microsoft's codes for a sign-in that the organisation's security policy blocks. */
const BLOCKED = /AADSTS(530035|53003)\b/;

const PASSING = ['temporarily_unavailable', 'server_error', 'slow_down'];
const WRONG_CLIENT = ['invalid_client', 'unauthorized_client', 'deleted_client', 'invalid_request'];
const DECLINED = ['access_denied', 'authorization_declined'];

const SIGN_IN_AGAIN = {
  remedy: 'Sign in again in Accounts.',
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
    const message = `No known authority signed the certificate of ${name}'s sign-in service.`;
    const remedy =
      "If a company or a virus scanner inspects TLS, add its authority to the system's store.";
    return new RulieError('CONNECTION_FAILED', message, { remedy });
  }
  const answer: Answer =
    error instanceof WWWAuthenticateChallengeError
      ? await error.response.json().catch(() => ({}))
      : (error as Answer);
  const code = typeof answer.error === 'string' ? answer.error : undefined;
  if (!code) {
    return new RulieError('CONNECTION_FAILED', `${name}'s sign-in service cannot be reached.`, {
      remedy: 'Check that you are online.',
    });
  }
  const description = answer.error_description ?? code;
  const reason = ` ("${quote(description)}")`;
  if (PASSING.includes(code) || answer.status === 429 || (answer.status ?? 0) >= 500) {
    return new RulieError('SERVER_BUSY', `${name} takes no sign-in just now${reason}.`);
  }
  if (NEEDS_CONSENT.test(description) || code === 'admin_policy_enforced') {
    return needsAdministrator(client);
  }
  if (BLOCKED.test(description)) {
    return new RulieError('SIGN_IN_REFUSED', `Your organisation blocks this sign-in${reason}.`, {
      remedy:
        'Many block the device code: sign in from Accounts, in a browser. If that fails too, ask an administrator.',
      command: '--redirect',
    });
  }
  if (WRONG_CLIENT.includes(code)) {
    return new RulieError('CLIENT_REQUIRED', `${name} does not accept the client${reason}.`);
  }
  if (DECLINED.includes(code)) {
    return new RulieError('SIGN_IN_REFUSED', `Access was not allowed at ${name}${reason}.`, {
      remedy:
        'Sign in again and allow it. If you were told that an administrator must approve, ask yours.',
    });
  }
  const message = `${name} no longer accepts this sign-in${reason}.`;
  return new RulieError('SIGN_IN_REFUSED', message, SIGN_IN_AGAIN);
}

function needsAdministrator(client: Client): RulieError {
  const { service, clientId } = client;
  const step =
    service === 'microsoft'
      ? `open ${adminConsentLink(client)} and accept (the page after that does not load, which is no fault)`
      : `trust the client ${clientId} under API controls in the Admin console`;
  return new RulieError(
    'ADMIN_CONSENT_REQUIRED',
    'Your organisation has not approved this app for reading mail.',
    { remedy: `Ask an administrator to ${step}, then sign in again.` },
  );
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
