import { DAY, SECOND } from '../../../base/durations.ts';
import { hasCode, type Problem, RulieError, usualRemedy } from '../../../base/errors.ts';
import type { Clock } from '../../../system/clock.ts';
import { ProxyRefusal } from '../../../system/network/proxy-tunnel.ts';
import {
  connectFor,
  type OutgoingRequest,
  PublicAddress,
  sendRequest,
} from '../../../system/network/send-request.ts';
import { phrase, type Words } from '../../../words/words.ts';

/** For connecting, sending and the reply together. */
const TIMEOUT = 10 * SECOND;

/** Its problem quotes neither the URL nor the reply, which may hold the URL. */
export interface Failure {
  problem: Problem;
  /** Absent when no reply came. */
  status?: number;
  /** The server may have acted on the request all the same. */
  isUncertain: boolean;
}

/** Its cause completes "The destination …". */
type Fault = [cause: Words, remedy: Words];

/** Makes one request to the destination `name`. Gives nothing when it has succeeded. */
export async function attempt(
  name: string,
  request: OutgoingRequest,
  clock: Clock,
  stop?: AbortSignal,
): Promise<Failure | undefined> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const cancelDeadline = clock.after(TIMEOUT, end);
  stop?.addEventListener('abort', end);
  let isConnected = false;
  try {
    stop?.throwIfAborted();
    const socket = await connectFor(request.url, ending.signal);
    isConnected = true;
    const reply = await sendRequest(socket, request, ending.signal).finally(() => socket.destroy());
    const { statusCode: status = 0, headers } = reply;
    return status >= 200 && status < 300
      ? undefined
      : refusalOf(name, status, headers['retry-after'] ?? '', clock.now());
  } catch (error) {
    const fault: Fault = ending.signal.aborted
      ? [phrase('destination_timedOut', TIMEOUT / SECOND), usualRemedy('DESTINATION_FAILED')]
      : wordError(error, isConnected);
    return { problem: problemWith(name, fault), isUncertain: isConnected };
  } finally {
    cancelDeadline();
    stop?.removeEventListener('abort', end);
  }
}

function refusalOf(name: string, status: number, retryAfter: string, now: number): Failure {
  const [cause, remedy] = wordStatus(status);
  const problem = problemWith(name, [phrase('destination_status', cause, String(status)), remedy]);
  const retryAt = parseRetryAfter(retryAfter, now);
  // A gateway says 502 or 504 also when the server behind it has taken the request.
  return { problem: { ...problem, retryAt }, status, isUncertain: status >= 500 && status !== 503 };
}

/** Seconds, or a date. */
export function parseRetryAfter(header: string, now: number): number | undefined {
  const time = /^\d+(\.\d+)?$/.test(header) ? now + Number(header) * SECOND : Date.parse(header);
  return time > now ? Math.ceil(Math.min(time, now + DAY)) : undefined;
}

function wordStatus(status: number): Fault {
  if (status >= 300 && status < 400) {
    return [phrase('destination_redirect'), phrase('remedy_redirect')];
  }
  switch (status) {
    case 401:
    case 403:
      return [phrase('destination_denied'), phrase('remedy_denied')];
    case 404:
    case 405:
      return [phrase('destination_wrongUrl'), phrase('remedy_wrongUrl')];
    case 410:
      return [phrase('destination_gone'), phrase('remedy_gone')];
    case 429:
      return [phrase('destination_tooMany'), phrase('remedy_tooMany')];
    default:
      return status >= 500
        ? [phrase('destination_ownFault'), phrase('remedy_ownFault')]
        : [phrase('destination_refused'), phrase('remedy_refused')];
  }
}

function wordError(error: unknown, isConnected: boolean): Fault {
  const code = String((error as NodeJS.ErrnoException | undefined)?.code);
  if (error instanceof PublicAddress) {
    return [phrase('destination_public'), phrase('remedy_https')];
  }
  if (error instanceof ProxyRefusal) {
    return [phrase('destination_proxy'), phrase('remedy_proxyPassword')];
  }
  if (hasCode(error, 'ENOTFOUND', 'EAI_AGAIN')) {
    return [phrase('destination_notFound'), usualRemedy('SERVER_NOT_FOUND')];
  }
  if (/CERT|SELF_SIGNED|UNABLE_TO_/.test(code)) {
    const remedy = phrase('remedy_ownAuthority');
    return [phrase('destination_certificate'), remedy];
  }
  if (/^(EPROTO|ERR_SSL)/.test(code)) {
    return [phrase('destination_noHttps'), phrase('remedy_noHttps')];
  }
  return [
    isConnected ? phrase('destination_garbled') : phrase('destination_unreachable'),
    usualRemedy('DESTINATION_FAILED'),
  ];
}

function problemWith(name: string, [cause, remedy]: Fault): Problem {
  return new RulieError('DESTINATION_FAILED', phrase('error_destination', name, cause), { remedy })
    .problem;
}
