import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { without } from '../support/relay.ts';
import { DAY, digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test('a matching mail notifies with its sender, subject and rule, and the mailbox is untouched', async () => {
  const rules = [rule('Family', { filters: [filter('from', 'endsWith', '@family.example')] })];
  const { mailbox, host, relay } = await scenes.watching({ rules });
  await mailbox.deliver({ from: 'shop@store.example', subject: 'Sale' });
  await mailbox.deliver({ subject: 'Dinner?' });

  expect(await host.untilShown('Dinner?')).toMatchObject({
    kind: 'mail',
    title: 'Ada Lovelace · ada@family.example',
    message: 'Dinner?',
  });
  expect(await host.settle()).toEqual(['Dinner?']);
  expect(await mailbox.contents()).toEqual({ Sale: [], 'Dinner?': [] });
  expect(relay.count(/^\w+ (SELECT|UID STORE|STORE|EXPUNGE)|BODY\[/)).toBe(0);
  expect(relay.count(/BODY\.PEEK\[\d/)).toBe(0);
});

test('mail that was there before is silent, and only its last week is fetched', async () => {
  const { mailbox, host, relay, rulie } = await scenes.watching({
    async before({ mailbox }) {
      await mailbox.deliver({ subject: 'Last year' }, { arrivedAt: Date.now() - 300 * DAY });
      await mailbox.deliver({ subject: 'Yesterday' }, { arrivedAt: Date.now() - DAY });
      await mailbox.deliver({ subject: 'Just before' });
    },
  });
  await until(() => rulie.storedBytes().includes('Yesterday'));
  await mailbox.deliver({ subject: 'After' });
  expect(await host.settle()).toEqual(['After']);
  expect(relay.count(/FETCH 1\b.*BODY/)).toBe(0);
});

test('a server without IDLE is polled', async () => {
  const hooks = { onReply: without('IDLE') };
  const { mailbox, host, relay } = await scenes.watching({
    hooks,
    settings: { mailCheckSeconds: 5 },
  });
  await mailbox.deliver({ subject: 'Polled' });
  await host.untilShown('Polled');
  expect(relay.count(/ IDLE$/)).toBe(0);
});

test('a rule applies to the accounts that it names', async () => {
  const { mailbox, host, accountId } = await scenes.watching({ rules: [] });
  const other = await scenes.mailbox();
  await host.call('accounts.create', other.account());
  await host.call('rules.create', { rule: rule('First only', { accounts: [accountId] }) });
  await host.call('rules.create', {
    rule: rule('Both', { filters: [filter('subject', 'is', 'both')] }),
  });
  await other.deliver({ subject: 'Second' });
  await other.deliver({ subject: 'Both' });
  await mailbox.deliver({ subject: 'First' });
  expect((await host.settle()).sort()).toEqual(['Both', 'First']);
});

test('a body filter reads the text parts, never an attachment, and stores no text', async () => {
  const rules = [rule('Invoices', { filters: [filter('body', 'contains', 'amount due')] })];
  const { mailbox, host, relay, rulie } = await scenes.watching({ rules });
  const withAttachment = (subject, text, attachment) =>
    composeMail({
      subject,
      headers: { 'Content-Type': 'multipart/mixed; boundary=b' },
      body: `--b\r\n\r\n${text}\r\n--b\r\nContent-Type: text/plain\r\nContent-Disposition: attachment; filename=a.txt\r\n\r\n${attachment}\r\n--b--`,
    });
  mailbox.drop(withAttachment('Only attached', 'See the file.', 'amount due'));
  mailbox.drop(
    withAttachment(
      'Large',
      'The amount due is confidential-42.',
      `${'x'.repeat(76)}\r\n`.repeat(670_000),
    ),
  );

  await host.untilShown('Large');
  expect(await host.settle()).toEqual(['Large']);
  expect(relay.bytesFromServer).toBeLessThan(20_000);
  expect(rulie.storedBytes().includes('confidential-42')).toBe(false);
});

test('what is new: mail moved in and mail to oneself, but no draft, sent copy, read mail or flag change', async () => {
  const { mailbox, host } = await scenes.watching({
    folders: ['INBOX', 'Sent'],
    async before({ mailbox }) {
      await mailbox.createFolders('Unwatched');
      await mailbox.deliver(
        { subject: 'Old' },
        { folder: 'Unwatched', arrivedAt: Date.now() - HOUR },
      );
      await mailbox.deliver({ subject: 'Marked unread' }, { flags: ['\\Seen'] });
    },
  });
  await mailbox.setRead(1, false);
  await mailbox.move(1, 'Unwatched', 'INBOX');
  await mailbox.deliver({ subject: 'Draft' }, { flags: ['\\Draft'] });
  await mailbox.deliver({ subject: 'Read' }, { flags: ['\\Seen'] });
  await mailbox.deliver({ subject: 'Sent' }, { folder: 'Sent' });
  const toSelf = composeMail({ subject: 'To myself', from: mailbox.user, to: mailbox.user });
  await mailbox.deliver(toSelf, { folder: 'Sent', flags: ['\\Seen'] });
  expect(await host.settle()).toEqual([]);

  await mailbox.deliver(toSelf);
  await mailbox.move(
    await mailbox.deliver({ subject: 'Filtered in' }, { folder: 'Unwatched' }),
    'Unwatched',
    'INBOX',
  );
  expect(await host.settle()).toEqual(['To myself', 'Filtered in']);
});

test('copies are one mail, but a reused or missing Message-ID merges nothing', async () => {
  const { mailbox, host } = await scenes.watching({ folders: ['INBOX', 'Work'] });
  const copied = composeMail({ subject: 'Copied', messageId: 'one@family.example' });
  const uid = await mailbox.deliver(copied);
  await mailbox.deliver(copied, { folder: 'Work' });
  await host.untilShown('Copied');
  await mailbox.move(uid, 'INBOX', 'Work');
  await mailbox.deliver({ subject: 'Reused id', messageId: 'one@family.example' });
  const bare = composeMail({ subject: 'No id', headers: { 'Message-ID': null } });
  await mailbox.deliver(bare);
  await mailbox.deliver(bare);
  expect(await host.settle()).toEqual(['Copied', 'Reused id', 'No id', 'No id']);
});

test('folders of any name are watched on two connections', async () => {
  const folders = ['INBOX', 'Büro/Größe', '日本語', 'a "b" & c\\d', '100% (x) {3}', 'NIL'];
  const { mailbox, host, relay } = await scenes.watching({
    folders,
    settings: { mailCheckSeconds: 5 },
  });
  for (const folder of folders) {
    await mailbox.deliver({ subject: folder }, { folder });
  }
  await until(async () => (await host.subjects()).length === folders.length);
  await host.call('accounts.test', { id: (await host.list('accounts.list'))[0].id });
  expect((await host.settle()).sort()).toEqual(folders.toSorted());
  expect(relay.mostAtOnce).toBe(2);
});

test('a folder added later starts silently, and one taken off drops what is pending in it', async () => {
  const { mailbox, host, accountId: id } = await scenes.watching({ rules: [digestIn(HOUR)] });
  await mailbox.createFolders('Later');
  await mailbox.deliver({ subject: 'Before' }, { folder: 'Later' });
  await host.call('accounts.update', { id, folders: ['INBOX', 'Later'] });
  await mailbox.deliver({ subject: 'After' }, { folder: 'Later' });
  await host.untilPending('After');
  await host.call('accounts.update', { id, folders: ['INBOX'] });
  expect(await host.pending()).toEqual([]);
});

test('clearing stored mail erases it and notifies of nothing again', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ folders: ['INBOX', 'Work'] });
  const uid = await mailbox.deliver({ subject: 'Forget-me-please' });
  await host.settle();
  await host.call('mail.clear');
  expect(rulie.storedBytes().includes('Forget-me-please')).toBe(false);
  await host.kill();

  await mailbox.move(uid, 'INBOX', 'Work');
  await mailbox.deliver({ subject: 'Next' });
  const restarted = await rulie.host();
  await until(async () => (await restarted.list('accounts.list'))[0].state === 'watching');
  expect(await restarted.settle()).toEqual(['Next']);
});

test('a link is filled in with each value percent-encoded, and the reader gives the text', async () => {
  const account = { webmail: 'https://mail.example/{email}/{folder}?uid={uid}#{messageId}' };
  const { mailbox, host } = await scenes.watching({ account, folders: ['A/b & c'] });
  await mailbox.deliver(
    { subject: 'Linked', messageId: 'a+b/c?d#e@x', body: 'Grüße' },
    { folder: 'A/b & c' },
  );
  const { id, mails } = await host.untilShown('Linked');

  const url = `https://mail.example/${encodeURIComponent(mailbox.user)}/A%2Fb%20%26%20c?uid=1#a%2Bb%2Fc%3Fd%23e%40x`;
  expect(await host.call('notifications.open', { id })).toEqual({ url });
  expect(await host.call('mail.read', { id: mails[0].id })).toMatchObject({ text: 'Grüße' });
  expect(await mailbox.contents('A/b & c')).toEqual({ Linked: [] });
});

test('a mail with no Message-ID that is moved out and back is not new', async () => {
  const { mailbox, host, rulie } = await scenes.watching();
  const uid = await mailbox.deliver({ subject: 'No id', headers: { 'Message-ID': null } });
  expect(await host.settle()).toEqual(['No id']);
  await host.kill('SIGTERM');
  await mailbox.createFolders('Aside');
  await mailbox.move(await mailbox.move(uid, 'INBOX', 'Aside'), 'Aside', 'INBOX');
  const next = await rulie.host();
  await next.untilState('watching');
  expect(await next.settle()).toEqual([]);
});

test('a folder that is only named like Drafts notifies', async () => {
  const { mailbox, host } = await scenes.watching({ folders: ['INBOX', 'Projects/Drafts'] });
  await mailbox.deliver({ subject: 'For review' }, { folder: 'Projects/Drafts' });
  await host.untilShown('For review');
});

test("a contact form that sends through the user's own account notifies", async () => {
  const { mailbox, host } = await scenes.watching();
  const headers = { 'Reply-To': 'visitor@else.example' };
  await mailbox.deliver({ subject: 'Quote', from: mailbox.user, to: 'info@shop.example', headers });
  expect(await host.settle()).toEqual(['Quote']);
});
