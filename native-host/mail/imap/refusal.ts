import { DAY, SECOND } from '../../base/durations.ts';
import { type ErrorCode, type ErrorDetails, RulieError } from '../../base/errors.ts';
import type { Words } from '../../words/words.ts';

/** A tagged NO or BAD, as imapflow puts it on its errors. */
export interface Refusal {
  responseStatus?: string;
  responseText?: string;
  /** The response code in square brackets, such as LIMIT. */
  serverResponseCode?: string;
}

export type RefusalKind = 'temporary' | 'permanent' | 'unknown';

const TEMPORARY_CODES = ['UNAVAILABLE', 'LIMIT', 'INUSE', 'SERVERBUG', 'THROTTLED'];
const PERMANENT_CODES = ['OVERQUOTA', 'NOPERM', 'CANNOT', 'NONEXISTENT', 'TRYCREATE', 'READ-ONLY'];

/** Many servers refuse for a temporary reason without a code that says so. */
const TEMPORARY_WORDS =
  /too many|maximum number|try (again )?later|temporar|not connected|unavailable|throttl|rate limit|bandwidth|internal (server )?error|system error|\bbusy\b/i;

const GONE_WORDS = /expunged|no longer exist|no (such|matching) message|message set is invalid/i;

const PASSWORD_WORDS = /passw|credential|(failed|invalid|bad) (log-?in|sign-?in|attempt)/i;
const FAILURE_WORDS = /(log-?in|authenticat\w+) (fail|error|attempt)|invalid|incorrect|wrong/i;

/** A command was refused, and the connection itself is sound. */
export class RefusedError extends RulieError {
  readonly kind: RefusalKind;

  constructor(code: ErrorCode, message: Words, refusal: Refusal, details?: ErrorDetails) {
    super(code, message, details);
    this.kind = kindOf(refusal);
  }
}

export function isRefusal(error: unknown): error is Refusal {
  return ['NO', 'BAD'].includes((error as Refusal | undefined)?.responseStatus ?? '');
}

export function kindOf({ serverResponseCode = '', responseText = '' }: Refusal): RefusalKind {
  if (PERMANENT_CODES.includes(serverResponseCode)) {
    return 'permanent';
  }
  const isTemporary =
    TEMPORARY_CODES.includes(serverResponseCode) || TEMPORARY_WORDS.test(responseText);
  return isTemporary ? 'temporary' : 'unknown';
}

/**
 * Whether a refused sign-in may be about the password. Some servers have one text for a wrong
 * password and for being busy, and quick retries would get such an account locked.
 */
export function mayBlamePassword(refusal: Refusal): boolean {
  const { serverResponseCode = '', responseText = '' } = refusal;
  const isSaidToPass =
    TEMPORARY_CODES.includes(serverResponseCode) || /temporary|connections/i.test(responseText);
  return (
    kindOf(refusal) !== 'temporary' ||
    PASSWORD_WORDS.test(responseText) ||
    (/\bbusy\b/i.test(responseText) && FAILURE_WORDS.test(responseText)) ||
    (!isSaidToPass &&
      (serverResponseCode === 'AUTHENTICATIONFAILED' || FAILURE_WORDS.test(responseText)))
  );
}

/** Some servers say NO to a FETCH of mail that is no longer there. */
export function saysMailIsGone({ serverResponseCode, responseText = '' }: Refusal): boolean {
  return serverResponseCode === 'EXPUNGEISSUED' || GONE_WORDS.test(responseText);
}

/** Whether the text of a BYE speaks of the password or of a failed sign-in. */
export function mentionsPassword(text = ''): boolean {
  return PASSWORD_WORDS.test(text) || /(log-?in|authenticat\w+) fail/i.test(text);
}

/** The wait that Exchange suggests when it throttles, in milliseconds and at most a day. */
export function backOffIn(text = ''): number | undefined {
  const [, count, unit = 'ms'] = /back-? ?off time[:=\s]+(\d+) ?(s\b|sec)?/i.exec(text) ?? [];
  return count ? Math.min(Number(count) * (unit === 'ms' ? 1 : SECOND), DAY) : undefined;
}

/** After these, no further command of the session can succeed. */
export function endsSession({ responseText = '' }: Refusal): boolean {
  return backOffIn(responseText) !== undefined || /but not connected/i.test(responseText);
}
