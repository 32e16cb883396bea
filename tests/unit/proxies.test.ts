import { expect, test } from 'vitest';
import { formatProxy, parseProxy } from '../../native-host/base/proxy-address.ts';
import {
  environmentProxies,
  mustBypassProxy,
} from '../../native-host/system/network/proxy-environment.ts';

test.each([
  ['proxy.example:3128', 'http://proxy.example:3128'],
  [' HTTP://Proxy.Example/ ', 'http://proxy.example:80'],
  ['socks5h://[::1]', 'socks5://[::1]:1080'],
  [
    'socks://a:b@proxy.example:9050',
    'socks5://***@proxy.example:9050',
    { user: 'a', password: 'b' },
  ],
  [
    'https://CORP\\a:p@s:s/#%@p.example',
    'https://***@p.example:443',
    { user: 'CORP\\a', password: 'p@s:s/#%' },
  ],
  ['a%40b:%C3%A4@p.example:1', 'http://***@p.example:1', { user: 'a@b', password: 'ä' }],
])('the proxy %s is read', (typed, shown, credentials) => {
  expect(formatProxy(parseProxy(typed))).toBe(shown);
  expect(parseProxy(typed).credentials).toEqual(credentials);
});

test.each(['system', 'socks4://p.example:1', 'p.example:70000', 'http://p.example/wpad.dat', ''])(
  '"%s" is no proxy',
  (typed) => expect(parseProxy(typed)).toBeUndefined(),
);

test.each([
  ['localhost', '', true],
  ['127.8.0.1', '', true],
  ['::1', '', true],
  ['imap.mail.example', '', false],
  ['imap.mail.example', '*', true],
  ['imap.mail.example', 'a.example, .Mail.Example', true],
  ['imap.mail.example', '*.mail.example', true],
  ['imap.mail.example', 'imap.mail.example:993', true],
  ['imap.mail.example', 'imap.mail.example:443', false],
  ['imap.gmail.example', 'mail.example', false],
  ['192.0.2.7', '192.0.2.0/24', true],
  ['192.0.2.7', '198.51.100.0/24,nonsense/x', false],
  ['2001:db8::7', '[2001:db8::7]:993', true],
  ['2001:db8::7', '2001:db8::7', true],
])('%s with NO_PROXY="%s" bypasses the proxy: %s', (host, NO_PROXY, expected) => {
  expect(mustBypassProxy({ host, port: 993 }, { NO_PROXY })).toBe(expected);
});

test('the environment names each proxy once, in either case', () => {
  const env = {
    HTTPS_PROXY: 'a.example:1',
    all_proxy: 'socks5://b.example',
    http_proxy: 'http://a.example:1',
  };
  expect(environmentProxies(env).map(formatProxy)).toEqual([
    'http://a.example:1',
    'socks5://b.example:1080',
  ]);
});
