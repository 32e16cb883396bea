import { displayLine } from '../../base/display-text.ts';
import { SECOND } from '../../base/durations.ts';
import { RulieError, usualRemedy } from '../../base/errors.ts';
import { formatted, type HostKey, phrase } from '../../words/words.ts';
import type { Login } from './login.ts';
import { inProviderTerms } from './provider-terms.ts';
import {
  backOffIn,
  isRefusal,
  kindOf,
  mayBlamePassword,
  mentionsPassword,
  type Refusal,
  RefusedError,
} from './refusal.ts';

/** What imapflow and Node put on their errors. */
interface ImapError extends Refusal {
  code?: string;
  authenticationFailed?: boolean;
  response?: unknown;
  reason?: string;
  tlsFailed?: boolean;
}

const NETWORK_FAULTS: Record<string, HostKey> = {
  ECONNREFUSED: 'error_connectionRefused',
  EHOSTUNREACH: 'error_unreachable',
  ENETUNREACH: 'error_unreachable',
  ETIMEDOUT: 'error_timedOut',
};

export function asConnectionFault(error: unknown, login: Login, now: number): RulieError {
  // A RulieError keeps its remedy, since it may come from elsewhere, such as the provider's sign-in service.
  const isWorded = error instanceof RulieError && error.code !== 'CERTIFICATE_UNTRUSTED';
  return isWorded ? error : inProviderTerms(nameConnectionFault(error, login, now), login);
}

function nameConnectionFault(error: unknown, login: Login, now: number): RulieError {
  if (error instanceof RulieError) {
    return error;
  }
  const fault = error as ImapError;
  const { code = '' } = fault;
  const server = `${login.host}:${login.port}`;
  const backOff = backOffIn(textOf(fault));
  if (backOff) {
    return throttled(login, backOff, now);
  }
  // Some servers refuse a password by hanging up.
  if (fault.authenticationFailed || mentionsPassword(fault.reason)) {
    return asSignInFault(fault, login);
  }
  if (code === 'ENOTFOUND' || code.startsWith('EAI_')) {
    return new RulieError('SERVER_NOT_FOUND', phrase('error_noServer', login.host));
  }
  if (code.startsWith('ERR_SSL_') || code === 'EPROTO') {
    return new RulieError('INSECURE_CONNECTION', phrase('error_noHandshake', server));
  }
  if (fault.tlsFailed && (code === '' || code === 'STARTTLS_INJECTION')) {
    const message = phrase('error_noStartTls', server);
    return new RulieError('INSECURE_CONNECTION', message);
  }
  const reason = quoteServer(fault, login);
  if (isRefusal(error)) {
    return new RefusedError('SERVER_BUSY', phrase('error_requestRefused', server, reason), error);
  }
  const id = NETWORK_FAULTS[code];
  const message = id ? phrase(id, server) : phrase('error_closed', server, reason);
  return new RulieError('CONNECTION_FAILED', message);
}

export function asFolderFault(refusal: Refusal, folder: string, login: Login): RulieError {
  const reason = quoteServer(refusal, login);
  const message = phrase('error_folderUnreadable', displayLine(folder, 200), reason);
  const extra = kindOf(refusal) === 'temporary' ? { remedy: usualRemedy('SERVER_BUSY') } : {};
  return new RefusedError('FOLDER_UNAVAILABLE', message, refusal, extra);
}

export function asRefusedChange(refusal: Refusal, login: Login): RulieError {
  const message = phrase('error_changeRefused', login.host, quoteServer(refusal, login));
  return new RefusedError('ACTION_FAILED', message, refusal);
}

function throttled({ host }: Login, wait: number, now: number): RulieError {
  const retryAt = now + wait;
  const seconds = phrase('seconds', Math.ceil(wait / SECOND));
  const end = formatted('clockTime', retryAt);
  const message = phrase('error_throttled', host, seconds, end);
  const remedy = phrase('remedy_throttled');
  return new RulieError('SERVER_BUSY', message, { remedy, retryAt });
}

function asSignInFault(fault: ImapError, login: Login): RulieError {
  const reason = quoteServer(fault, login);
  if (!mayBlamePassword({ ...fault, responseText: textOf(fault) })) {
    return new RulieError('SERVER_BUSY', phrase('error_signInBusy', login.host, reason));
  }
  const message = phrase('error_signInRefused', login.host, login.user, reason);
  return new RulieError('SIGN_IN_REFUSED', message);
}

function textOf({ responseText, reason, response }: ImapError): string {
  return responseText ?? reason ?? (typeof response === 'string' ? response : '');
}

/** Some servers echo the command that they refuse, password and all. */
function quoteServer(fault: ImapError, { user, secret }: Login): string {
  const sentForms = [
    Buffer.from(`\0${user}\0${secret}`).toString('base64'),
    Buffer.from(secret).toString('base64'),
    JSON.stringify(secret).slice(1, -1),
    secret,
  ];
  const safe = sentForms
    .reduce((rest, form) => rest.replaceAll(form, '…'), textOf(fault))
    .replace(/[A-Za-z0-9+/=]{40,}/g, '…');
  return safe ? ` ("${displayLine(safe, 200).replace(/\.$/, '')}")` : '';
}
