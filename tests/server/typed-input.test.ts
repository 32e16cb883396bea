import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { PROJECT } from '../support/scratch.ts';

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
