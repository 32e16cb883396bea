import { expect, test } from 'vitest';
import { parseAddress } from '../../native-host/api/destination-address.ts';
import { parseRetryAfter } from '../../native-host/notifications/channels/destinations/attempt.ts';
import { NtfyAllowance } from '../../native-host/notifications/channels/destinations/ntfy.ts';
import { retryWait } from '../../native-host/notifications/queue/retry-wait.ts';
import { parseRule } from '../../native-host/rules/files/parse-rule.ts';
import { describeRule } from '../../native-host/rules/wording/wording.ts';
import { inEnglish } from '../../native-host/words/english.ts';
import { DAY, MINUTE, rule, SECOND } from '../support/rules.ts';
import { utc } from '../support/zones.ts';

test.each([
  [' ntfy.sh/my-topic ', 'https://ntfy.sh/my-topic'],
  ['"HTTPS://Ntfy.sh/My_Topic/"', 'https://ntfy.sh/My_Topic'],
  ['ntfy://ntfy.sh/topic', 'https://ntfy.sh/topic'],
  ['https://home.example/ntfy/topic/json#x', 'https://home.example/ntfy/topic'],
  ['https://ntfy.sh/json', 'https://ntfy.sh/json'],
  ['http://localhost:2586/topic', 'http://localhost:2586/topic'],
  ['http://[::1]/topic', 'http://[::1]/topic'],
])('the topic %s is %s', (url, expected) => {
  expect(parseAddress('ntfy', { url }).url).toBe(expected);
});

test.each([
  ['', 'is missing'],
  ['hidden', 'not a web address'],
  ['https://hidden.example', 'topic'],
  ['https://ntfy.sh/hidden topic', 'not a web address'],
  ['https://ntfy.sh/hidden,other', 'topic'],
  ['ftp://hidden.example/topic', 'https'],
  ['http://hidden.example/topic', 'unencrypted'],
  ['http://127.0.0.1.hidden.example/topic', 'unencrypted'],
  ['http://10.0.0.1@hidden.example/topic', 'unencrypted'],
  ['http://172.32.0.1/hidden', 'unencrypted'],
  ['http://169.254.0.7/hidden', 'unencrypted'],
  ['http://[2001:db8::1]/hidden', 'unencrypted'],
])('%j is refused, also with consent, and is not quoted', (url, cause) => {
  const parse = () => parseAddress('ntfy', { url, allowHttp: true });
  expect(parse).toThrow(cause);
  expect(parse).not.toThrow('hidden');
});

test.each([
  '10.1.2.3',
  '172.16.0.1',
  '192.168.0.9',
  '100.101.1.1',
  '[fd00::1]',
  'nas',
  'nas.local',
])('plain http to %s needs consent', (host) => {
  const url = `http://${host}/hook`;
  expect(() => parseAddress('webhook', { url })).toThrow('your network');
  expect(parseAddress('webhook', { url, allowHttp: true }).url).toBe(url);
});

test('a token that cannot be right is refused', () => {
  const url = 'https://ntfy.sh/topic';
  expect(parseAddress('ntfy', { url, token: 'Bearer tk_a ' }).token).toBe('tk_a');
  expect(() => parseAddress('ntfy', { url, token: 'tk_a\nX-Evil' })).toThrow('special character');
  expect(() => parseAddress('webhook', { url, token: 'whsec_n o' })).toThrow('Base64');
});

test('alsoSend is read as people write it', () => {
  const read = (alsoSend) => parseRule(rule('R', { alsoSend }), utc).alsoSend;
  expect(read([{ to: 'phone', after: 0 }])).toEqual([{ to: 'phone', after: 0 }]);
  expect(read({ To: ' phone ', AFTER: '5 min' })).toEqual([{ to: 'phone', after: 5 * MINUTE }]);
  expect(read(['phone', { to: 'hook', after: '1000' }])).toEqual([
    { to: 'phone' },
    { to: 'hook', after: 1000 },
  ]);
  expect([read([]), read(null), read(undefined)]).toEqual([undefined, undefined, undefined]);
  expect(() => read([{ to: 'phone', after: -1 }])).toThrow('alsoSend[0].after must be from 0');
  expect(() => read([{ to: 'phone', afer: 5 }])).toThrow('unknown key "afer"');
  expect(() => read([{ after: 5 }])).toThrow('alsoSend[0].to is missing');
});

test('a rule’s sentence says where else it sends', () => {
  const alsoSend = [{ to: 'phone', after: 5 * MINUTE }, { to: 'log' }];
  expect(inEnglish(describeRule(parseRule(rule('R', { alsoSend }), utc)))).toBe(
    'All mail: notify at once; also send to “phone” if still unread after 5 minutes and to “log”',
  );
});

test('tries are under a minute apart for ten minutes, also with a slow check and a timeout between', () => {
  const waits = Array.from({ length: 2000 }, (_, index) => retryWait(index + 1, 10 * MINUTE - 1));
  expect(waits.slice(0, 4)).toEqual([5, 10, 20, 30].map((each) => each * SECOND));
  expect(Math.max(...waits) + 20 * SECOND).toBeLessThan(MINUTE);
  expect(retryWait(2000, DAY)).toBe(5 * MINUTE);
});

test('Retry-After is seconds or a date, up to a day', () => {
  const now = Date.UTC(2026, 0, 1);
  const headers = ['120', 'Thu, 01 Jan 2026 00:05:00 GMT', '9'.repeat(400), '0', '-5', 'soon', ''];
  expect(headers.map((header) => parseRetryAfter(header, now))).toEqual([
    now + 2 * MINUTE,
    now + 5 * MINUTE,
    now + DAY,
    ...Array(4).fill(undefined),
  ]);
});

test('ntfy gets 60 requests at once and then one in five seconds, and withdrawals leave half', () => {
  const [allowance, now] = [new NtfyAllowance(), DAY];
  let count = 0;
  for (; allowance.sendsFrom <= now; count++) {
    expect(allowance.withdrawsFrom <= now).toBe(count <= 30);
    allowance.spend(now);
  }
  expect([count, allowance.sendsFrom - now]).toEqual([60, 5 * SECOND]);
});
