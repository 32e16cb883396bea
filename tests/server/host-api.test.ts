import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PARAMS } from '../../native-host/api/params.ts';
import { ERROR_CODES, usualRemedy } from '../../native-host/base/errors.ts';
import { encodeFrame } from '../../native-host/transport/frames.ts';
import { inEnglish } from '../../native-host/words/english.ts';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { holds } from '../support/seeded.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test.each(['the engine', 'a relay'])(
  '%s answers bad frames and requests with errors, and lives on',
  async (role) => {
    const rulie = new Rulie();
    const engine = await rulie.host();
    const host = role === 'a relay' ? await rulie.host() : engine;
    const cases = [
      [Buffer.from('\x03\0\0\0{x}'), null, 'BAD_FRAME'],
      [Buffer.from('\0\0\0\0'), null, 'BAD_FRAME'],
      [Buffer.from('GET / HTTP/1.1\r\n'), null, 'BAD_FRAME'],
      [encodeFrame(null), null, 'BAD_REQUEST'],
      [encodeFrame({ method: 'status' }), null, 'BAD_REQUEST'],
      [encodeFrame({ id: 'a', method: 'constructor' }), 'a', 'UNKNOWN_METHOD'],
      [
        encodeFrame({ id: 'b', method: 'hello', params: { protocol: 999 } }),
        'b',
        'UNSUPPORTED_PROTOCOL',
      ],
      [encodeFrame({ id: 'c', method: 'rules.delete', params: { id: 'none' } }), 'c', 'NOT_FOUND'],
    ];
    for (const [bytes, id, code] of cases) {
      const before = host.messages.length;
      host.child.stdin.write(bytes);
      const reply = await until(() => host.messages.slice(before).find((message) => message.error));
      expect(reply).toMatchObject({
        id,
        error: { code, message: expect.any(String), remedy: inEnglish(usualRemedy(code)) },
      });
    }
    const deep = `{"id":"d","method":"rules.create","params":{"rule":${'['.repeat(1e5)}${']'.repeat(1e5)}}}`;
    host.child.stdin.write(
      Buffer.concat([Buffer.from(new Uint32Array([deep.length]).buffer), Buffer.from(deep)]),
    );
    await until(() => host.messages.find(({ id, error }) => id === 'd' && error));
    expect(await host.call('status')).toMatchObject({ enginePid: engine.child.pid });
  },
);

test('any parameters get a result or a named refusal', async () => {
  const { host, accountId } = await scenes.watching({ presents: false });
  const [saved] = await host.list('rules.list');
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(saved.id, accountId, 'desktop', 1, true, saved),
  );
  // No host or address is ever given, so that no request can lead to a connection elsewhere.
  const key = fc.constantFrom(
    'id',
    'rule',
    'text',
    'offset',
    'limit',
    'ruleId',
    'accountId',
    'kind',
    'shown',
    'route',
    'theme',
    'enabled',
    'folders',
    'webmail',
    '__proto__',
  );
  const oddRule = fc
    .dictionary(fc.constantFrom(...Object.keys(saved)), value, { maxKeys: 2 })
    .map((odd) => ({ rule: { ...saved, ...odd } }));
  const params = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.dictionary(key, value, { maxKeys: 3 }),
    oddRule,
  );
  const methods = Object.keys(PARAMS).filter((name) => name !== 'retire');
  await holds(3000, fc.constantFrom(...methods), params, async (method, given) => {
    const error = await host.call(method, given).then(
      () => undefined,
      (refusal) => refusal,
    );
    expect(
      error === undefined || (ERROR_CODES.includes(error.code) && error.code !== 'INTERNAL'),
      error?.message,
    ).toBe(true);
  });
  expect(host.output.stderr).toBe('');
});

test('long lists come in pages, and a rule over 1 MB still arrives whole', async () => {
  const host = await new Rulie().host();
  const terms = Array.from({ length: 1000 }, (_, index) => `${index}`.padEnd(1000, 'é'));
  const rules = Array.from({ length: 999 }, (_, index) => rule(`Rule ${index}`));
  await host.call('rules.import', {
    text: JSON.stringify([...rules, rule('Huge', { filters: [filter('to', 'is', terms)] })]),
  });
  expect(await host.call('rules.list')).toMatchObject({ total: 1000, next: 500 });
  expect((await host.list('rules.list')).at(-1).filters[0].query).toEqual(terms);
  await expect(host.call('rules.create', { rule: rule() })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
});

test('the 51st account is refused', async () => {
  const host = await new Rulie().host();
  const add = async () =>
    host.call('accounts.create', (await scenes.mailbox()).account({ enabled: false }));
  for (let count = 0; count < 50; count += 1) {
    await add();
  }
  await expect(add()).rejects.toThrow('limit of 50 accounts');
});
