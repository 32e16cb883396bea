import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { starters } from '../support/starters.ts';

const scenes = useDovecot();
const LINK = 'https://mail.example/{uid}';

/** A backup from one computer, and another one on which the first run has been gone through. */
async function moveHouse() {
  const old = await scenes.watching({
    rules: starters(),
    folders: ['INBOX', 'Work'],
    account: { name: 'Mine', webmail: LINK, port: scenes.dovecot.port },
    settings: { theme: 'dark', showGist: true },
  });
  const { mailbox } = old;
  await old.rulie.importRules(
    rule('Filed', {
      filters: [filter('folder', 'is', 'Work')],
      stop: true,
      accounts: [old.accountId],
    }),
  );
  await mailbox.deliver({ subject: 'Old and unread' }, { folder: 'Work' });
  await old.host.untilShown('Old and unread');
  const file = join(old.rulie.home, 'backup.json');
  await old.rulie.json(['backup', file]);
  const order = (await old.host.list('rules.list')).map(({ name }) => name);
  await old.host.kill();

  const rulie = new Rulie();
  const host = await rulie.host();
  await host.call('accounts.create', mailbox.account());
  await host.call('settings.set', { hideSubjects: true });
  await rulie.importRules(...starters());
  await host.untilState('watching');
  return { rulie, host, mailbox, file, order };
}

const setupOf = async (host) => JSON.parse((await host.call('backup.write')).text);

test('after the first run, a restore doubles nothing and brings the folders and the link', async () => {
  const { rulie, host, mailbox, file, order } = await moveHouse();
  const before = await setupOf(host);
  const { stdout } = await rulie.run(['restore', file, '--dry-run']);
  expect(stdout).toMatch(
    /added:\n {2}rule Filed\nTo be replaced:\n {2}account Mine .*INBOX, Work in the backup/,
  );
  expect(stdout).toMatch(/kept as they are here:\n {2}setting hideSubjects/);
  expect(await setupOf(host)).toEqual(before);

  expect(await rulie.json(['restore', file])).toMatchObject([
    {
      rules: 1,
      accounts: [],
      replaced: expect.arrayContaining(['Mine', 'theme']),
      kept: ['hideSubjects'],
    },
  ]);
  const after = await setupOf(host);
  expect(after.rules.map(({ name }) => name)).toEqual(order);
  expect(after).toMatchObject({
    accounts: [
      { id: before.accounts[0].id, name: 'Mine', folders: ['INBOX', 'Work'], webmail: LINK },
    ],
    settings: { theme: 'dark', hideSubjects: true },
  });
  expect((await rulie.run(['restore', file])).stdout).toContain('All of it was here already');

  await host.call('settings.set', { hideSubjects: false });
  await mailbox.deliver({ subject: 'New in the folder' }, { folder: 'Work' });
  expect(await host.untilShown('New in the folder')).toMatchObject({ rules: ['Filed'] });
  expect(await host.settle()).toEqual(['New in the folder']);
});

test('a restore is undone whole, also with no engine running', async () => {
  const { rulie, host, file } = await moveHouse();
  const [first] = await host.list('rules.list');
  await host.call('rules.update', { rule: { ...first, sound: 'alarm' } });
  const before = await setupOf(host);
  await host.kill();
  expect((await rulie.run(['restore', file])).stdout).toMatch(
    new RegExp(`Replaced: .*${first.name}.*rulie undo`, 's'),
  );
  expect(await rulie.json(['undo'])).toEqual([{ cause: 'restore', kept: [] }]);
  expect(await setupOf(await rulie.host())).toEqual(before);
  expect(await rulie.refusal(['undo'])).toContain('nothing to undo');
});

test('undoing removes an account from the backup, unless it has been given its password', async () => {
  const { file, mailbox } = await moveHouse();
  const rulie = new Rulie();
  await rulie.json(['restore', file]);
  await rulie.json(['undo']);
  expect(await rulie.json(['accounts', 'list'])).toEqual([]);
  await rulie.json(['restore', file]);
  await rulie.json(['accounts', 'update', 'Mine', '--password-stdin'], mailbox.password);
  expect(await rulie.json(['undo'])).toMatchObject([{ kept: ['Mine'] }]);
  expect(await rulie.json(['rules', 'list'])).toEqual([]);
});
