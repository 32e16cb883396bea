import { describe, expect, test } from 'vitest';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { until } from '../support/until.ts';
import { Courier } from './support/courier.ts';
import { Cyrus } from './support/cyrus.ts';
import { useServer, watching } from './support/scene.ts';

describe.each([
  ['Cyrus with folders under INBOX', new Cyrus({ isUnderInbox: true }), { hasMove: true }],
  ['Cyrus with its default namespace', new Cyrus({ isUnderInbox: false }), { hasMove: true }],
  ['Courier', new Courier(), { hasMove: false }],
])('%s', (_name, server, { hasMove }) => {
  useServer(server);

  test('a new mail notifies once and stays unread, and an older one does not', async () => {
    const mailbox = server.newMailbox();
    await mailbox.deliver({ subject: 'Old' }, { arrivedAt: Date.now() - HOUR });
    const { host } = await watching(mailbox);
    await mailbox.deliver({ subject: 'New' });
    expect(await host.untilShown('New')).toMatchObject({ rules: ['Everything'] });
    await mailbox.deliver({ subject: 'Next' });
    await host.untilShown('Next');
    expect(await host.settle()).toEqual(['New', 'Next']);
    expect(await mailbox.contents()).toEqual({ Old: [], New: [], Next: [] });
  });

  test('body filters include and exclude, and leave the mail unread', async () => {
    const mailbox = server.newMailbox();
    const filters = [
      filter('body', 'contains', 'invoice'),
      filter('body', 'contains', 'already paid', 'exclude'),
    ];
    const { host } = await watching(mailbox, { rules: [rule('Bills', { filters })] });
    await mailbox.deliver({ subject: 'Unrelated', body: 'Lunch at noon?' });
    await mailbox.deliver({ subject: 'Paid', body: 'This invoice is already paid.' });
    await mailbox.deliver({ subject: 'Due', body: 'This invoice is due.' });
    await host.untilShown('Due');
    expect(await host.settle()).toEqual(['Due']);
    expect(await mailbox.contents()).toEqual({ Unrelated: [], Paid: [], Due: [] });
  });

  test('reading a mail elsewhere withdraws its notification and drops it from a digest', async () => {
    const mailbox = server.newMailbox();
    const { host } = await watching(mailbox, { rules: [rule(), digestIn(HOUR)] });
    const uid = await mailbox.deliver({ subject: 'Read' });
    const { id } = await host.untilShown('Read');
    await mailbox.deliver({ subject: 'Kept' });
    await host.untilShown('Kept');
    await host.untilPending('Read', 'Kept');

    await mailbox.setRead(uid);
    await until(() => host.withdrawn.includes(id));
    await host.untilPending('Kept');
    expect(host.withdrawn).toEqual([id]);
  });

  test('all folders takes up a new one, and leaves the trash alone', async () => {
    const mailbox = server.newMailbox();
    const [a, b, c, trash, made] = ['A', 'B', 'C', 'Trash', 'Made'].map(
      (name) => server.prefix + name,
    );
    await mailbox.createFolders(a, b, c, trash);
    const { host, rulie } = await watching(mailbox);
    await rulie.json(['accounts', 'update', mailbox.account().email, '--all-folders']);
    await until(async () => (await host.call('mail.check')).unchecked.length === 0);
    await mailbox.createFolders(made);
    for (const [subject, folder] of [
      ['Sorted', c],
      ['Binned', trash],
      ['First', made],
    ]) {
      await mailbox.deliver({ subject }, { folder });
    }
    expect((await host.settle()).sort()).toEqual(['First', 'Sorted']);
  });

  test('a second folder is listed and notifies, and one that is not watched stays silent', async () => {
    const mailbox = server.newMailbox();
    const [work, other] = [`${server.prefix}Work`, `${server.prefix}Other`];
    await mailbox.createFolders(work, other);
    const { host } = await watching(mailbox, { folders: ['INBOX', work] });
    const { folders } = await host.call('accounts.test', mailbox.account());
    expect(folders.toSorted()).toEqual(['INBOX', other, work]);

    await mailbox.deliver({ subject: 'Unwatched' }, { folder: other });
    await mailbox.deliver({ subject: 'At work' }, { folder: work });
    await host.untilShown('At work');
    await mailbox.deliver({ subject: 'At home' });
    await host.untilShown('At home');
    expect(await host.settle()).toEqual(['At work', 'At home']);
  });

  test(`archiving ${hasMove ? 'with' : 'without'} MOVE makes the folder, and expunges no other mail`, async () => {
    const mailbox = server.newMailbox();
    expect((await mailbox.imap()).capabilities.has('MOVE')).toBe(hasMove);
    const { host } = await watching(mailbox);
    await mailbox.deliver({ subject: 'Binned' }, { flags: ['\\Deleted'] });
    await mailbox.deliver({ subject: 'Target' });
    const { id } = await host.untilShown('Target');

    await host.call('notifications.act', { id, action: 'archive' });
    await until(async () => !('Target' in (await mailbox.contents())));
    expect(await mailbox.contents()).toEqual({ Binned: ['\\Deleted'] });
    expect(await mailbox.contents(`${server.prefix}Archive`)).toEqual({ Target: [] });
    expect(await host.settle()).toEqual(['Target']);
    expect(host.withdrawn).toEqual([id]);
    expect(host.notices).toEqual([]);
  });

  test('a restart repeats nothing, and loses no mail that came meanwhile', async () => {
    const mailbox = server.newMailbox();
    const { rulie, host } = await watching(mailbox);
    await mailbox.deliver({ subject: 'Before' });
    await host.untilShown('Before');
    await host.settle();
    await host.kill();

    await mailbox.deliver({ subject: 'Meanwhile 1' });
    await mailbox.deliver({ subject: 'Meanwhile 2' });
    const next = await rulie.host();
    await next.untilShown('Meanwhile 2');
    await mailbox.deliver({ subject: 'After' });
    await next.untilShown('After');
    expect((await next.settle()).sort()).toEqual(['After', 'Meanwhile 1', 'Meanwhile 2']);
  });

  // Courier gives a folder that has never held mail a new UIDVALIDITY each time it is opened.
  test('the very first mail is not lost when it comes while Rulie is down', async () => {
    const mailbox = server.newMailbox();
    const { rulie, host } = await watching(mailbox);
    await host.kill();

    await mailbox.deliver({ subject: 'First' });
    const next = await rulie.host();
    await next.untilShown('First');
    expect(await next.settle()).toEqual(['First']);
  });
});
