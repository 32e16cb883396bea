import { DAY, SECOND } from '../../../base/durations.ts';
import { hasCode, type Problem, REMEDIES, RulieError } from '../../../base/errors.ts';
import type { Clock } from '../../../system/clock.ts';
import { ProxyRefusal } from '../../../system/network/proxy-tunnel.ts';
import {
  connectFor,
  type OutgoingRequest,
  PublicAddress,
  sendRequest,
} from '../../../system/network/send-request.ts';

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

type Words = [cause: string, remedy: string];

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
    const words: Words = ending.signal.aborted
      ? [`did not answer within ${TIMEOUT / SECOND} seconds`, REMEDIES.DESTINATION_FAILED]
      : wordError(error, isConnected);
    return { problem: problemWith(name, words), isUncertain: isConnected };
  } finally {
    cancelDeadline();
    stop?.removeEventListener('abort', end);
  }
}

function refusalOf(name: string, status: number, retryAfter: string, now: number): Failure {
  const [cause, remedy] = wordStatus(status);
  const problem = problemWith(name, [`${cause} (HTTP ${status})`, remedy]);
  const retryAt = parseRetryAfter(retryAfter, now);
  // A gateway says 502 or 504 also when the server behind it has taken the request.
  return { problem: { ...problem, retryAt }, status, isUncertain: status >= 500 && status !== 503 };
}

/** Seconds, or a date. */
export function parseRetryAfter(header: string, now: number): number | undefined {
  const time = /^\d+(\.\d+)?$/.test(header) ? now + Number(header) * SECOND : Date.parse(header);
  return time > now ? Math.ceil(Math.min(time, now + DAY)) : undefined;
}

function wordStatus(status: number): Words {
  if (status >= 300 && status < 400) {
    return [
      'answered with a redirect, which Rulie does not follow',
      'Give the URL that it leads to.',
    ];
  }
  switch (status) {
    case 401:
    case 403:
      return ['refused access', 'Enter its URL again, with a token that may write there.'];
    case 404:
    case 405:
      return ['has nothing at this URL that takes messages', 'Check the URL, and enter it again.'];
    case 410:
      return ['is gone for good', 'Nothing is sent there until it has a new URL or passes a test.'];
    case 429:
      return ['has had too many messages', 'Wait, or send less there: a digest is one message.'];
    default:
      return status >= 500
        ? ['has a fault of its own', 'This often passes. Otherwise look at its server.']
        : ['refused the message', 'Check that the URL is right for this type of destination.'];
  }
}

function wordError(error: unknown, isConnected: boolean): Words {
  const code = String((error as NodeJS.ErrnoException | undefined)?.code);
  if (error instanceof PublicAddress) {
    return ['is at a public address, where plain http is not used', 'Give an https URL.'];
  }
  if (error instanceof ProxyRefusal) {
    return ['is not let through by the proxy', 'Check the proxy in Settings, and its password.'];
  }
  if (hasCode(error, 'ENOTFOUND', 'EAI_AGAIN')) {
    return ['has a server name that is not found', REMEDIES.SERVER_NOT_FOUND];
  }
  if (/CERT|SELF_SIGNED|UNABLE_TO_/.test(code)) {
    const remedy =
      "Check the URL. If you run the server, add its authority to the system's certificates.";
    return ['has a certificate that is not trusted', remedy];
  }
  if (/^(EPROTO|ERR_SSL)/.test(code)) {
    return ['does not speak https at this port', 'Check the start of the URL, and its port.'];
  }
  return [isConnected ? 'gave no proper answer' : 'cannot be reached', REMEDIES.DESTINATION_FAILED];
}

function problemWith(name: string, [cause, remedy]: Words): Problem {
  return new RulieError('DESTINATION_FAILED', `The destination "${name}" ${cause}.`, { remedy })
    .problem;
}
