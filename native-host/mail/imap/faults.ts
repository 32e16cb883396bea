import { displayLine } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import type { Login } from './login.ts';
import { inProviderTerms } from './provider-terms.ts';

/** What imapflow and Node put on their errors. */
interface ImapError {
  code?: string;
  authenticationFailed?: boolean;
  serverResponseCode?: string;
  responseStatus?: string;
  responseText?: string;
  response?: unknown;
  reason?: string;
  tlsFailed?: boolean;
}

const TEMPORARY_CODES = ['UNAVAILABLE', 'LIMIT', 'INUSE', 'SERVERBUG', 'THROTTLED'];

/** Many servers refuse a sign-in for a passing reason without a code that says so. */
const TEMPORARY_WORDS =
  /too many|maximum number|try (again )?later|temporar|not connected|unavailable|throttl|rate limit|bandwidth|internal (server )?error|system error|\bbusy\b/i;

const NETWORK_WORDS: Record<string, string> = {
  ECONNREFUSED: 'refused the connection',
  EHOSTUNREACH: 'cannot be reached',
  ENETUNREACH: 'cannot be reached',
  ETIMEDOUT: 'did not answer in time',
};

/** The server answered a command with NO or BAD. The connection itself is sound. */
export function isRefusal(error: unknown): boolean {
  return ['NO', 'BAD'].includes((error as ImapError | undefined)?.responseStatus ?? '');
}

export function asConnectionFault(error: unknown, login: Login): RulieError {
  // One that is worded already may come from elsewhere, such as the provider's sign-in service.
  const isWorded = error instanceof RulieError && error.code !== 'CERTIFICATE_UNTRUSTED';
  return isWorded ? error : inProviderTerms(nameConnectionFault(error, login), login);
}

function nameConnectionFault(error: unknown, login: Login): RulieError {
  if (error instanceof RulieError) {
    return error;
  }
  const fault = error as ImapError;
  const { code = '' } = fault;
  const server = `${login.host}:${login.port}`;
  if (fault.authenticationFailed) {
    return asSignInFault(fault, login);
  }
  if (code === 'ENOTFOUND' || code.startsWith('EAI_')) {
    return new RulieError('SERVER_NOT_FOUND', `No server named ${login.host} was found.`);
  }
  if (code.startsWith('ERR_SSL_')) {
    return new RulieError('INSECURE_CONNECTION', `${server} did not complete a TLS handshake.`);
  }
  if (fault.tlsFailed && (code === '' || code === 'STARTTLS_INJECTION')) {
    const message = `${server} did not start TLS, so no password was sent.`;
    return new RulieError('INSECURE_CONNECTION', message);
  }
  if (isRefusal(fault)) {
    return new RulieError(
      'SERVER_BUSY',
      `${server} refused a request${quoteServer(fault, login)}.`,
    );
  }
  const what = NETWORK_WORDS[code] ?? `closed the connection${quoteServer(fault, login)}`;
  return new RulieError('CONNECTION_FAILED', `${server} ${what}.`);
}

export function asFolderFault(error: unknown, folder: string, login: Login): RulieError {
  const reason = quoteServer(error as ImapError, login);
  const message = `The folder "${displayLine(folder, 200)}" cannot be read${reason}.`;
  return new RulieError('FOLDER_UNAVAILABLE', message);
}

function asSignInFault(fault: ImapError, login: Login): RulieError {
  const reason = quoteServer(fault, login);
  if (TEMPORARY_CODES.includes(fault.serverResponseCode ?? '') || TEMPORARY_WORDS.test(reason)) {
    return new RulieError('SERVER_BUSY', `${login.host} takes no sign-in just now${reason}.`);
  }
  return new RulieError(
    'SIGN_IN_REFUSED',
    `${login.host} refused the sign-in of ${login.user}${reason}.`,
  );
}

/** Some servers echo the command that they refuse, password and all. */
function quoteServer(fault: ImapError, { user, secret }: Login): string {
  const response = typeof fault.response === 'string' ? fault.response : undefined;
  const text = fault.responseText ?? fault.reason ?? response ?? '';
  const sentForms = [
    Buffer.from(`\0${user}\0${secret}`).toString('base64'),
    Buffer.from(secret).toString('base64'),
    JSON.stringify(secret).slice(1, -1),
    secret,
  ];
  const safe = sentForms
    .reduce((rest, form) => rest.replaceAll(form, '…'), text)
    .replace(/[A-Za-z0-9+/=]{40,}/g, '…');
  return safe ? ` ("${displayLine(safe, 200).replace(/\.$/, '')}")` : '';
}
