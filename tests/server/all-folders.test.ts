import { expect, test } from 'vitest';
import { ALL_MAIL, Gmail } from '../support/gmail.ts';
import { hangUpOn, refuse, without } from '../support/relay.ts';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { accountArguments, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const account = { allFolders: true };
const stateOf = async (host) => (await host.list('accounts.list'))[0];
const untilFolders = (host, ...paths) =>
  until(async () => `${(await stateOf(host)).folders.sort()}` === `${paths.sort()}`);

test('--all-folders leaves out what holds no incoming mail, and what was there stays silent', async () => {
  const [rulie, mailbox] = [new Rulie(), await scenes.mailbox()];
  const out = [
    'Sent',
    'Sent Messages',
    'Drafts',
    'Junk',
    'Spam',
    'Trash',
    'Trash/Old',
    'Archive',
    'Archive/2025',
  ];
  const watched = ['Clients/Sent', 'Work', 'Archivists'];
  await mailbox.createFolders(...out, ...watched);
  await mailbox.deliver({ subject: 'Old' }, { folder: 'Work' });
  const [added] = await rulie.json(
    [...accountArguments(mailbox.account()), '--all-folders'],
    mailbox.password,
  );
  expect(added).toMatchObject({ allFolders: true, folders: ['INBOX', ...watched.toSorted()] });
  expect((await rulie.run(['accounts', 'list'])).stdout).toContain('all folders: INBOX, ');
  await rulie.importRules(rule());
  for (const folder of [...out, ...watched]) {
    await mailbox.deliver({ subject: folder }, { folder });
  }
  const host = await rulie.host();
  await until(async () => (await host.subjects()).length >= watched.length);
  expect((await host.settle()).sort()).toEqual(watched.sort());
});

test.each([[['INBOX']], [['INBOX', 'Work']]])(
  'beside %j, the first mail of a folder that a filter has just made notifies with no check',
  async (folders) => {
    const { mailbox, host, relay } = await scenes.watching({ folders, account });
    await until(() => relay.idlers === folders.length);
    for (const folder of ['Lists/New', 'Grüße']) {
      await mailbox.createFolders(folder);
      await mailbox.deliver({ subject: `First ${folder.length}` }, { folder });
      await host.untilShown(`First ${folder.length}`);
    }
    await untilFolders(host, ...folders, 'Lists/New', 'Grüße');
    await host.call('notifications.act', { id: host.shown[1].id, action: 'read' });
    await until(async () => (await mailbox.contents('Grüße'))['First 5'].includes('\\Seen'));
    expect(relay.mostAtOnce).toBe(2);
  },
);

test('a folder that was made while Rulie was off, or signed out, notifies too', async () => {
  const hooks = { onReply: without('NOTIFY') };
  const { mailbox, host, rulie } = await scenes.watching({ account, hooks });
  await host.kill();
  await mailbox.createFolders('New');
  await mailbox.deliver({ subject: 'First' }, { folder: 'New' });
  await rulie.json(['accounts', 'update', mailbox.user, '--password-stdin'], mailbox.password);
  const next = await rulie.host();
  await next.untilShown('First');
  expect(await next.settle()).toEqual(['First']);
});

test.each([
  ['with', {}],
  ['without', { onReply: without('NOTIFY') }],
])(
  '%s NOTIFY, a renamed folder repeats and loses nothing, and a deleted one is no fault',
  async (_, hooks) => {
    const rules = [rule(), digestIn(HOUR)];
    const { mailbox, host, relay } = await scenes.watching({
      folders: ['INBOX', 'A', 'B', 'C'],
      account,
      hooks,
      rules,
    });
    await until(() => relay.idlers === 2);
    await mailbox.deliver({ subject: 'Kept' }, { folder: 'B' });
    await mailbox.deliver({ subject: 'Deleted' }, { folder: 'C' });
    await host.settle();
    await (await mailbox.imap()).mailboxRename('B', 'D');
    await (await mailbox.imap()).mailboxDelete('C');
    await host.call('mail.check');
    await untilFolders(host, 'INBOX', 'A', 'D');
    await host.untilPending('Kept');
    expect((await host.settle()).sort()).toEqual(['Deleted', 'Kept']);
    expect(host.standing).toMatchObject([{ mails: [{ subject: 'Kept' }] }]);
    expect(await stateOf(host)).toMatchObject({ state: 'watching', problem: null });
  },
);

test('switching it on keeps old mail silent, and naming folders switches it off', async () => {
  const { mailbox, host, rulie } = await scenes.watching();
  const update = async (...flags) =>
    (await rulie.json(['accounts', 'update', mailbox.user, ...flags]))[0];
  await mailbox.createFolders('A', 'B');
  await mailbox.deliver({ subject: 'Old' }, { folder: 'B' });
  expect(await update('--all-folders')).toMatchObject({
    allFolders: true,
    folders: ['INBOX', 'A', 'B'],
  });
  expect(await update('--webmail', 'gmail')).toMatchObject({ allFolders: true });
  await mailbox.deliver({ subject: 'New' }, { folder: 'B' });
  await host.untilShown('New');
  expect(await host.settle()).toEqual(['New']);

  const other = new Rulie();
  await other.json(['restore', '-'], (await rulie.run(['backup', '-'])).stdout);
  await mailbox.createFolders('C');
  const [restored] = await other.json(
    ['accounts', 'update', mailbox.user, '--password-stdin'],
    mailbox.password,
  );
  expect(restored).toMatchObject({ allFolders: true, folders: ['INBOX', 'A', 'B', 'C'] });

  await untilFolders(host, 'INBOX', 'A', 'B', 'C');
  expect(await update('--no-all-folders')).toMatchObject({ folders: ['INBOX', 'A', 'B', 'C'] });
  await update('--all-folders');
  const named = await update('--folder', 'A');
  expect([named.allFolders, named.folders]).toEqual([undefined, ['A']]);
});

test('a refused LIST is said, and the known folders are still watched', async () => {
  const { mailbox, host, relay } = await scenes.watching({ folders: ['INBOX', 'A', 'B'], account });
  await until(() => relay.idlers === 2);
  relay.onCommand = refuse(/ LIST /, 'NO [UNAVAILABLE] Later');
  await mailbox.deliver({ subject: 'New' }, { folder: 'B' });
  expect(await host.settle()).toEqual(['New']);
  expect((await stateOf(host)).problem.message).toContain('new ones are not watched');
  relay.onCommand = undefined;
  await host.call('mail.check');
  expect((await stateOf(host)).problem).toBeNull();
});

test('a listing that leaves folders out takes no notification away', async () => {
  const { mailbox, host, relay } = await scenes.watching({ folders: ['INBOX', 'A', 'B'], account });
  await mailbox.deliver({ subject: 'Kept' }, { folder: 'B' });
  await host.settle();
  relay.onCommand = refuse(/ LIST "" "?\*/, 'OK Done');
  await mailbox.deliver({ subject: 'New' }, { folder: 'B' });
  expect(await host.settle()).toEqual(['Kept', 'New']);
  expect(host.withdrawn).toEqual([]);
  expect((await stateOf(host)).folders).toEqual(['INBOX', 'A', 'B']);
});

test('the mail of a renamed folder still waits while the server is too busy to open that', async () => {
  const { mailbox, host, relay } = await scenes.watching({
    folders: ['INBOX', 'A', 'B'],
    account,
    hooks: { onReply: without('NOTIFY') },
    rules: [digestIn(HOUR)],
  });
  await mailbox.deliver({ subject: 'Kept' }, { folder: 'B' });
  await host.settle();
  relay.onCommand = refuse(/ EXAMINE "?D/, 'NO [UNAVAILABLE] Later');
  await (await mailbox.imap()).mailboxRename('B', 'D');
  await host.call('mail.check');
  expect(await host.pending()).toEqual(['Kept']);
  relay.onCommand = undefined;
  await untilFolders(host, 'INBOX', 'A', 'D');
  expect(await host.pending()).toEqual(['Kept']);
});

test('a folder that is listed but forbidden is no fault, and is watched once it is allowed', async () => {
  const { mailbox, host, relay } = await scenes.watching({
    folders: ['INBOX', 'A', 'Locked'],
    account,
    hooks: { onCommand: refuse(/ EXAMINE "?Locked/, 'NO [NOPERM] Permission denied') },
  });
  await untilFolders(host, 'INBOX', 'A', 'Locked');
  expect(await stateOf(host)).toMatchObject({ state: 'watching', problem: null });
  relay.onCommand = undefined;
  await mailbox.deliver({ subject: 'New' }, { folder: 'Locked' });
  expect(await host.settle()).toEqual(['New']);
});

test('a server that hangs up on LIST is still watched in the known folders', async () => {
  const { mailbox, host, relay } = await scenes.watching({ folders: ['INBOX', 'A', 'B'], account });
  await until(() => relay.idlers === 2);
  relay.onCommand = hangUpOn(/ LIST "" "?\*/);
  await host.call('mail.check');
  await mailbox.deliver({ subject: 'New' }, { folder: 'B' });
  await host.untilShown('New');
  await until(async () => (await stateOf(host)).problem?.message.includes('new ones'));
});

test('folders past the limit are not passed over in silence', async () => {
  const folders = Array.from({ length: 200 }, (_, index) => `F${index}`);
  const { host } = await scenes.watching({
    account,
    before: ({ mailbox }) => mailbox.createFolders(...folders),
  });
  const { problem } = await until(async () => {
    const state = await stateOf(host);
    return state.problem && state;
  });
  expect(problem.message).toBe('Of 201 folders, only 200 can be watched.');
});

test('on Gmail, labels are watched and All Mail is not', async () => {
  const [rulie, gmail] = [new Rulie(), await Gmail.start()];
  const host = await rulie.host();
  await host.call('rules.create', { rule: rule() });
  const { folders } = await host.call('accounts.create', gmail.account(account));
  expect(folders).toEqual(['INBOX', 'Bills', 'Trips', 'Work']);
  gmail.deliver({ subject: 'Both' }, { id: '1', folders: ['INBOX', 'Work', ALL_MAIL] });
  gmail.deliver({ subject: 'Label' }, { id: '2', folders: ['Work', ALL_MAIL] });
  gmail.deliver({ subject: 'Archived' }, { id: '3', folders: [ALL_MAIL] });
  await until(async () => (await host.subjects()).length >= 2);
  expect((await host.settle()).sort()).toEqual(['Both', 'Label']);
});
