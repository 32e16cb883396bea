import { expect, test } from 'vitest';
import { backOffIn, kindOf, mayBlamePassword } from '../../native-host/mail/imap/refusal.ts';

function refusalOf(line) {
  const [, serverResponseCode, responseText] = /^(?:\[(\S+)\] )?(.*)/.exec(line);
  return { serverResponseCode, responseText };
}

test.each([
  ['no such user', true],
  ['LOGIN failed.', true],
  ['[AUTHENTICATIONFAILED] Invalid credentials (Failure)', true],
  ['Login fail. The password is incorrect, or the system is busy.', true],
  ['Authentication failed or server busy', true],
  ['[AUTHENTICATIONFAILED] Busy, try again later', true],
  ['[UNAVAILABLE] Wrong password, or busy', true],
  ['[UNAVAILABLE] Authentication failed, or the system is busy', true],
  ['Too many failed logins, try again later', true],
  ['[UNAVAILABLE] Temporary authentication failure.', false],
  ['[LIMIT] LOGIN error: rate limit hit', false],
  ['[ALERT] Too many simultaneous connections. (Failure)', false],
  ['LOGIN failed: too many connections', false],
  ['Server Unavailable. 15', false],
])('a sign-in refused with "%s" may be about the password: %s', (line, expected) => {
  expect(mayBlamePassword(refusalOf(line))).toBe(expected);
});

test.each([
  ['[LIMIT] Slow down', 'temporary'],
  ['Server Unavailable. 15', 'temporary'],
  ['[OVERQUOTA] Too many mails', 'permanent'],
  ['Command failed', 'unknown'],
])('the refusal "%s" is %s', (line, kind) => {
  expect(kindOf(refusalOf(line))).toBe(kind);
});

test.each([
  ['Request is throttled. Suggested Backoff Time: 92415 milliseconds', 92_415],
  ['Suggested back-off time: 30 seconds', 30_000],
  ['Suggested Backoff Time: 99999999999999 milliseconds', 86_400_000],
  ['Request is throttled.', undefined],
])('"%s" asks for a wait of %s ms', (text, wait) => {
  expect(backOffIn(text)).toBe(wait);
});
