import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TestProxy } from '../support/proxy.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { toPhone, Webhook } from '../support/webhook.ts';

const scenes = useDovecot();
const add = (name = 'phone', type = 'webhook') => [
  'destinations',
  'add',
  name,
  '--type',
  type,
  '--url-stdin',
];
const TEST = ['destinations', 'test', 'phone'];
const withNames = (names) => ({
  NODE_OPTIONS: `--import=${new URL('../support/names.mjs', import.meta.url)}`,
  TEST_NAMES: JSON.stringify(names),
});

test('add, list, test and remove work with no engine, and show or store no secret', async () => {
  const [rulie, webhook] = [new Rulie(), await Webhook.start()];
  const token = 'whsec_c2VjcmV0LXNlY3JldA==';
  const added = await rulie.run(add(), `${webhook.url}\n${token}\n`);
  expect(added.stderr).toMatch(/can read what is sent.*\n.*awake/);
  expect(webhook.requests).toEqual([]);
  expect(await rulie.json(['destinations', 'list'])).toMatchObject([
    { name: 'phone', type: 'webhook', share: 'subject', state: 'ready' },
  ]);
  await rulie.json(['destinations', 'test', 'PHONE']);
  expect(webhook.taken).toMatchObject([{ kind: 'notice', title: 'Rulie works', mails: [] }]);
  expect(await rulie.refusal(add('Phone'), webhook.url)).toContain('"phone" already');

  const said = [
    added,
    await rulie.run(['destinations', 'add', 'x', '--type', 'ntfy', `--url=${webhook.url}`]),
  ];
  for (const command of [
    'destinations list',
    'status --json',
    'doctor',
    'backup -',
    'rules export',
  ]) {
    said.push(await rulie.run(command.split(' ')));
  }
  const all = JSON.stringify(said) + rulie.storedBytes();
  for (const secret of [webhook.path, token.slice(6), `:${webhook.port}/`]) {
    expect(all).not.toContain(secret);
  }

  await rulie.json(['destinations', 'remove', 'phone']);
  expect(await rulie.refusal(TEST)).toContain('There is no destination "phone"');
  expect((await rulie.json(['status']))[0]).not.toHaveProperty('destinations');
});

test.each([
  ['CRLF and a BOM', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['spaces and empty lines', (text) => `\n ${text.replaceAll('\n', ' \n\n')}`],
])('standard input may have %s', async (_, save) => {
  const [rulie, webhook] = [new Rulie(), await Webhook.start()];
  await rulie.json(add('phone', 'ntfy'), save(`${webhook.url}\ntk_secret\n`));
  await rulie.json(TEST);
  expect(webhook.requests).toMatchObject([
    {
      url: '/',
      headers: { authorization: 'Bearer tk_secret' },
      json: { topic: webhook.path.slice(1) },
    },
  ]);
});

test('on a terminal it asks without echo, and has plain http on a private network confirmed', async () => {
  const rulie = new Rulie();
  const terminal = rulie.inTerminal(add('phone', 'ntfy').slice(0, -1));
  const closed = once(terminal.child, 'close');
  for (const [question, answer] of [
    ["topic's URL: ", 'http://192.168.1.9/hidden-topic'],
    ['for none): ', 'tk_hidden'],
    ['[y/N]: ', 'y'],
  ]) {
    await until(() => terminal.stdout.includes(question));
    terminal.child.stdin.write(`${answer}\r`);
  }
  expect(await closed).toEqual([0, null]);
  expect(terminal.stdout).not.toContain('hidden');
  expect(await rulie.refusal(add('other'), 'http://192.168.1.9/a')).toContain('--allow-http');
  expect(
    await rulie.refusal([...add('other'), '--allow-http'], 'http://hooks.example/a'),
  ).toContain('https');
  await rulie.json([...add('other'), '--allow-http'], 'http://192.168.1.9/a');
  expect(await rulie.json(['destinations', 'list'])).toHaveLength(2);
});

test('https is verified, and goes through the proxy', async () => {
  const rulie = new Rulie(withNames({}));
  const untrusted = await Webhook.start({ certificate: 'self-signed' });
  await rulie.json(add(), untrusted.url);
  expect(await rulie.refusal(TEST)).toContain('certificate that is not trusted');
  expect(untrusted.requests).toEqual([]);

  const trusted = await Webhook.start({ certificate: 'trusted' });
  await rulie.json(
    ['destinations', 'update', 'phone', '--url-stdin'],
    'https://me:p%40ss@mail.example/hook?key=1',
  );
  expect(await rulie.refusal(TEST)).toMatch(/^(?!.*mail\.example).*not found/);
  const proxy = await TestProxy.start({ 'mail.example:443': trusted.port });
  await rulie.json(['settings', 'set', 'proxy', `http://${proxy.address}`]);
  await rulie.json(TEST);
  expect(trusted.requests).toMatchObject([
    { url: '/hook?key=1', headers: { authorization: `Basic ${btoa('me:p@ss')}` } },
  ]);
});

test('a rule that names an unknown destination warns, notifies at the desk, and sends once it is added', async () => {
  const { rulie, host, mailbox } = await scenes.watching({ rules: [] });
  const [report] = await rulie.importRules(rule('Family', { alsoSend: 'Phone' }));
  expect(report.warnings).toEqual([expect.stringContaining('unknown destination "Phone"')]);
  expect((await rulie.run(['rules', 'list'])).stdout).toMatch(
    /also send to “Phone”\n.*unknown destination/,
  );
  await mailbox.deliver({ subject: 'Before' });
  await host.untilShown('Before');

  const webhook = await Webhook.start();
  await rulie.json(add(), webhook.url);
  await mailbox.deliver({ subject: 'After' });
  await webhook.untilTaken('After');
  expect(webhook.subjects).toEqual(['After']);
  expect(await host.call('rules.warnings')).toEqual([]);
});

test('a restored destination awaits its URL, keeps its share, and then gets what has waited', async () => {
  const [old, webhook] = [new Rulie(), await Webhook.start()];
  await old.json([...add(), '--share', 'sender'], webhook.url);
  await old.importRules(rule('Family', toPhone()));
  const { stdout: backup } = await old.run(['backup', '-']);
  await old.json(['restore', '-'], backup);
  expect(await old.json(['destinations', 'list'])).toMatchObject([{ state: 'ready' }]);

  const { rulie, host, mailbox } = await scenes.watching({ rules: [] });
  expect((await rulie.run(['restore', '-'], backup)).stderr).toContain('"phone" awaits its URL');
  expect(await rulie.refusal(TEST)).toContain('awaits its URL');
  await mailbox.deliver({ subject: 'Waiting' });
  await host.untilShown('Waiting');
  await rulie.json(add(), webhook.url);
  await until(() => webhook.taken.length > 0);
  expect(webhook.taken).toMatchObject([{ mails: [{ from: 'ada@family.example', subject: null }] }]);
});

test('with no destination, the code that sends is not loaded', async () => {
  const { rulie, host, mailbox } = await scenes.watching({
    before: ({ rulie: { env, home } }) => Object.assign(env, { NODE_V8_COVERAGE: home }),
  });
  /** V8's coverage lists the files that a process has loaded. */
  async function hasLoadedSending({ child }) {
    child.stdin.end();
    await once(child, 'exit');
    const name = readdirSync(rulie.home).find((each) => each.includes(`-${child.pid}-`));
    const { result } = JSON.parse(readFileSync(`${rulie.home}/${name}`, 'utf8'));
    const files = result.map(({ url }) => url).filter((url) => url.endsWith('.mjs'));
    return files.some((url) => readFileSync(new URL(url), 'utf8').includes('"user-agent":`Rulie/'));
  }
  await mailbox.deliver({ subject: 'Desk' });
  await host.untilShown('Desk');
  expect(await hasLoadedSending(host)).toBe(false);
  await rulie.json(add(), 'http://127.0.0.1:9/');
  expect(await hasLoadedSending(await rulie.host())).toBe(true);
});
