import { expect, test } from 'vitest';
import { ALL_MAIL, Gmail } from '../support/gmail.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';

const GMAIL = 'https://mail.google.com/mail/u/?authuser=me%2Bx%40gmail.example';

async function watchGmail(account, options) {
  const gmail = await Gmail.start(options);
  const host = await new Rulie().host();
  await host.call('rules.create', { rule: rule() });
  const { id } = await host.call('accounts.create', gmail.account(account));
  await until(() => gmail.relay.idlers === (account?.folders ? 2 : 1));
  return { gmail, host, accountId: id };
}

test('Gmail is known by its extension, takes a spaced app password, and links by a 64-bit id', async () => {
  const { gmail, host, accountId } = await watchGmail();
  gmail.deliver({ subject: 'Large', messageId: 'a+b@x.example' }, { id: '18446744073709551613' });
  const { id } = await host.untilShown('Large');
  const open = async () => (await host.call('notifications.open', { id })).url;
  expect(await open()).toBe(`${GMAIL}#all/fffffffffffffffd`);
  await host.call('accounts.update', { id: accountId, webmail: 'gmail-search' });
  expect(await open()).toBe(`${GMAIL}#search/rfc822msgid:a%2Bb%40x.example`);
});

test('a mail under several labels is one mail, and a sent copy or a draft is none', async () => {
  const folders = ['INBOX', 'Work', ALL_MAIL];
  const { gmail, host } = await watchGmail({ folders });
  gmail.deliver({ subject: 'Labelled' }, { id: '1', folders });
  gmail.deliver({ subject: 'No id', headers: { 'Message-ID': null } }, { id: '2', folders });
  gmail.deliver({ subject: 'Sent' }, { id: '3', folders: [ALL_MAIL], labels: ['\\Sent'] });
  gmail.deliver({ subject: 'Draft' }, { id: '4', folders: [ALL_MAIL], labels: ['\\Draft'] });
  gmail.deliver({ subject: 'To myself' }, { id: '5', labels: ['\\Sent'] });
  expect((await host.settle()).sort()).toEqual(['Labelled', 'No id', 'To myself']);
});

test('limited to Primary, other categories are silent, but mail not yet indexed is not', async () => {
  const { gmail, host } = await watchGmail({ primaryOnly: true });
  gmail.deliver({ subject: 'Sale' }, { id: '1', categories: ['promotions'] });
  gmail.deliver({ subject: 'No such tab' }, { id: '2', categories: ['primary', 'updates'] });
  gmail.deliver({ subject: 'Not indexed' }, { id: '3', categories: [] });
  expect(await host.settle()).toEqual(['No such tab', 'Not indexed']);
});

test('archiving takes a mail out of the inbox and leaves its labels', async () => {
  const { gmail, host } = await watchGmail({ folders: ['INBOX', 'Work'] });
  gmail.deliver(
    { subject: 'Both' },
    { id: '1', folders: ['INBOX', 'Work'], labels: ['\\Inbox', 'Work'] },
  );
  const { id } = await host.untilShown('Both');
  await host.settle();
  await host.call('notifications.act', { id, action: 'archive' });
  await until(() => `${gmail.contents('Work')[0]['X-GM-LABELS']}` === 'Work');
  expect([gmail.contents('INBOX').length, gmail.contents(ALL_MAIL).length]).toEqual([0, 1]);
  expect(await host.settle()).toEqual(['Both']);
  expect(await host.list('mail.notified')).toEqual([]);
});

test('with All Mail hidden, archiving is refused rather than risk the bin', async () => {
  const { gmail, host } = await watchGmail({}, { showsAllMail: false });
  gmail.deliver({ subject: 'Stays' }, { id: '1' });
  await host.call('notifications.act', {
    id: (await host.untilShown('Stays')).id,
    action: 'archive',
  });
  await until(() => host.notices.length > 0);
  expect(host.notices[0].message).toContain('Show in IMAP');
  expect(gmail.contents('INBOX')).toMatchObject([{ flags: [] }]);
});

test("a muted thread also goes by Gmail's thread id", async () => {
  const [gmail, host] = [await Gmail.start(), await new Rulie().host()];
  await host.call('rules.create', { rule: rule() });
  await host.call('accounts.create', gmail.account());
  await host.untilState('watching');
  gmail.deliver({ subject: 'First' }, { id: '11' });
  const { mails } = await host.untilShown('First');
  await host.call('mail.act', { ids: [mails[0].id], action: 'muteThread' });
  gmail.deliver({ subject: 'Same thread' }, { id: '12', thread: '11' });
  gmail.deliver({ subject: 'Other thread' }, { id: '13' });
  await host.untilShown('Other thread');
  expect(await host.settle()).toEqual(['First', 'Other thread']);
});

test('a server that imitates Gmail without thread ids still notifies', async () => {
  const [gmail, host] = [await Gmail.start({ hasThreadIds: false }), await new Rulie().host()];
  await host.call('rules.create', { rule: rule() });
  await host.call('accounts.create', gmail.account());
  await host.untilState('watching');
  gmail.deliver({ subject: 'Plain' }, { id: '11' });
  expect(await host.untilShown('Plain')).toMatchObject({ count: 1 });
});

test("Gmail's labels count as folders", async () => {
  const [gmail, host] = [await Gmail.start(), await new Rulie().host()];
  const filters = [{ field: 'folder', match: 'is', query: ['Important', 'Work'] }];
  await host.call('rules.create', { rule: rule('R', { filters }) });
  await host.call('accounts.create', gmail.account());
  await host.untilState('watching');
  gmail.deliver({ subject: 'Plain' }, { id: '11' });
  gmail.deliver({ subject: 'Important' }, { id: '12', labels: ['\\Important'] });
  gmail.deliver({ subject: 'Work' }, { id: '13', labels: ['Work'] });
  await host.untilShown('Work');
  expect(await host.settle()).toEqual(['Important', 'Work']);
});

test.each([
  ['archive', ALL_MAIL, 1],
  ['delete', '[Gmail]/Bin', 0],
])('undoing %s brings the mail back from %s', async (action, folder, left) => {
  const [gmail, host] = [await Gmail.start(), await new Rulie().host()];
  await host.call('rules.create', { rule: rule() });
  await host.call('accounts.create', gmail.account());
  await host.untilState('watching');
  gmail.deliver({ subject: 'Slip' }, { id: '11' });
  const { id } = await host.untilShown('Slip');
  await host.call('notifications.act', { id, action });
  await until(() => gmail.contents('INBOX').length === 0);
  await host.call('notifications.act', { id, action: 'undo' });
  await until(() => gmail.contents('INBOX').length === 1);
  await until(async () => (await host.list('mail.notified')).length === 1);
  expect([gmail.contents('INBOX').length, gmail.contents(folder).length]).toEqual([1, left]);
  expect(await host.settle()).toEqual(['Slip']);
});

test('new mail under one label opens no other', async () => {
  const { gmail, host } = await watchGmail({
    folders: ['INBOX', 'Work', 'Bills', 'Trips', ALL_MAIL],
  });
  await host.settle();
  await host.settle();
  const opened = () => gmail.relay.count(/EXAMINE "?Bills/);
  const before = opened();
  gmail.deliver({ subject: 'Ticket' }, { id: '1', folders: ['Trips', ALL_MAIL] });
  expect(await host.settle()).toEqual(['Ticket']);
  expect(opened()).toBe(before);
});
