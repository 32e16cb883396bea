import { expect, test } from 'vitest';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();

test('a server may be given with its port', async () => {
  const [rulie, mailbox] = [new Rulie(), await scenes.mailbox()];
  const { port, ...account } = mailbox.account();
  const added = await rulie.addAccount({ ...account, host: `127.0.0.1:${port}` });
  expect(added).toMatchObject({ host: '127.0.0.1', port });
  const twice = ['accounts', 'update', added.id, '--host', 'mail.example:993', '--port', '143'];
  expect(await rulie.refusal(twice)).toContain('Give the port only once');
});
