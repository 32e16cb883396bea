import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rule } from '../support/rules.ts';
import { accountArguments, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { PROJECT } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test('a server may be given with its port', async () => {
  const [rulie, mailbox] = [new Rulie(), await scenes.mailbox()];
  const { port, ...account } = mailbox.account();
  const added = await rulie.addAccount({ ...account, host: `127.0.0.1:${port}` });
  expect(added).toMatchObject({ host: '127.0.0.1', port });
  const twice = ['accounts', 'update', added.id, '--host', 'mail.example:993', '--port', '143'];
  expect(await rulie.refusal(twice)).toContain('Give the port only once');
});

const input = (name) => join(PROJECT, 'tests/inputs', name);

test.each([
  ['hours-as-numbers.json', 3, /9 means 9 milliseconds.*"09:00".*"18:00".*"18:00"/s],
  ['regex-b.json', 1, /\\b in JSON is a backspace.*write \\\\b/],
  ['trailing-comma.json', 1, /^$/],
])('%s imports, with a warning where one is due', async (name, added, warning) => {
  const [report] = await new Rulie().json(['rules', 'import', input(name)]);
  expect(report.added).toBe(added);
  expect(report.warnings.join('\n')).toMatch(warning);
});

test('check gives a line for each mail of an mbox', async () => {
  const lines = await new Rulie().json(['check', input('two.mbox')]);
  expect(lines.map(({ subject }) => subject)).toEqual(['first', 'dinner']);
});

test('the export of a file near the limit can be imported again', async () => {
  const filters = Array.from({ length: 100 }, (_, index) => ({
    field: 'to',
    match: 'is',
    query: `${index}`,
  }));
  const rules = Array.from({ length: 1000 }, (_, index) => rule(`R${index}`, { filters }));
  const [first, second] = [new Rulie(), new Rulie()];
  await first.importRules(...rules);
  const { stdout } = await first.run(['rules', 'export']);
  expect(stdout.length).toBeGreaterThan(5 * 2 ** 20);
  expect(await second.json(['rules', 'import', '-'], stdout)).toMatchObject([{ added: 1000 }]);
});

test('an endless standard input is refused at the limit', async () => {
  const output = new Rulie().spawn(['rules', 'import', '-']);
  createReadStream('/dev/zero').pipe(output.child.stdin);
  expect(await once(output.child, 'close')).toEqual([1, null]);
  expect(output.stderr).toContain('limit of 5 MB');
});

test('a first sign-in that fails does not advise updating the account', async () => {
  const account = (await scenes.mailbox()).account();
  const refusal = await new Rulie().refusal(accountArguments(account), 'wrong\n');
  expect(refusal).toContain('Check the user name and the password');
  expect(refusal).not.toContain('accounts update');
});

test('on a terminal, accounts add asks again after a wrong password', async () => {
  const [rulie, account] = [new Rulie(), (await scenes.mailbox()).account()];
  const terminal = rulie.inTerminal(accountArguments(account).slice(0, -1));
  for (const [index, password] of ['wrong', account.password].entries()) {
    await until(() => terminal.stdout.split('Password: ').length > index + 1);
    terminal.child.stdin.write(`${password}\r`);
  }
  await until(() => terminal.stdout.includes('Added'));
  expect(terminal.stdout).toContain('Try again');
  expect(terminal.stdout).not.toContain(account.password);
});
