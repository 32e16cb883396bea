import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { Relay, refuse } from '../support/relay.ts';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function watching(rules = [rule()], family = 'chrome') {
  const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
  const relay = await Relay.start(scenes.dovecot.port);
  await watchIn(browser, mailbox, rules, { port: relay.port });
  const readerOf = (subject) => {
    const [{ id }] = browser.rulie.query(
      `SELECT id FROM mails WHERE headers ->> 'subject' = '${subject}'`,
    );
    return browser.fullPage(`/mail/${id}`);
  };
  return { browser, mailbox, relay, readerOf };
}

const doubleClick = async (tab, name) =>
  (await tab.find('button', name)).click({ count: 2, delay: 150 });

test('a changed address keeps neither the old user name nor, unseen, the old server', async () => {
  const { browser, mailbox } = await watching();
  const other = await scenes.mailbox();
  const page = await browser.fullPage('/accounts');
  await page.click(mailbox.user);
  await page.type('Email address', other.user);
  await audit(page, 'Another address may have another server');
  expect(await page.text()).not.toContain('Save account');
  await page.click('Enter the server myself');
  expect([await page.valueOf('IMAP server'), await page.valueOf('User name')]).toEqual([
    '127.0.0.1',
    '',
  ]);
  expect(await page.text()).not.toContain('keep the stored one');
  await page.type('Password', other.password);
  await page.click('Save account');
  await page.untilText('Watching');
  await other.deliver({ subject: 'To the new address' });
  await browser.untilNotified('To the new address');
});

test('a corrected slip in a new account’s address is looked up anew', async () => {
  const browser = await Browser.start('chrome');
  const page = browser.welcome;
  await page.type('Email address', 'mee@gmail.com\n');
  await page.untilText('imap.gmail.com');
  await page.type('Email address', 'me@fastmail.com\n');
  await page.untilText('imap.fastmail.com');
  await (await page.find('summary', 'Change server')).click();
  expect(await page.valueOf('User name')).toBe('me@fastmail.com');
});

test('the reader does not claim to act on mail that has left the inbox', async () => {
  const { browser, mailbox, readerOf } = await watching();
  await mailbox.createFolders('Filed');
  const uid = await mailbox.deliver({ subject: 'Moved' });
  await browser.untilNotified('Moved');
  const reader = await readerOf('Moved');
  await reader.untilText('Some text.');
  await mailbox.move(uid, 'INBOX', 'Filed');
  await reader.click('Mark read');
  await reader.untilText('Nothing was done');
  await reader.click('Dismiss');
  await reader.click('More');
  await reader.click('Delete');
  await reader.untilText('Nothing was done');
  expect(await mailbox.contents('Filed')).toEqual({ Moved: [] });
  expect(await (await browser.popup()).text()).not.toContain('Undo');
});

test.each(FAMILIES)(
  'in %s the popup says neither Archived nor Undone when the server refuses',
  async (family) => {
    const { browser, mailbox, relay } = await watching([rule()], family);
    await mailbox.deliver({ subject: 'Stays' });
    const popup = await browser.popup();
    relay.onCommand = refuse(/ UID MOVE /, 'NO [NOPERM] Read-only today');
    await popup.click('Archive');
    await popup.untilText('Read-only today');
    await popup.untilText('Stays');
    await popup.untilGone('Undo archiving');
    expect(await popup.text()).not.toContain('Archived');

    relay.onCommand = () => {};
    await popup.click('Archive');
    await popup.untilText('Archived');
    relay.onCommand = refuse(/ UID MOVE /, 'NO [NOPERM] Not back');
    await popup.untilText('“Stays”');
    await popup.click('Undo archiving');
    await popup.untilText('Not back');
    expect(await popup.text()).not.toContain('Undone');
  },
);

test('a digest of 230 is marked read whole by a double click, and one on Undo takes back one action', async () => {
  const { browser, mailbox } = await watching([digestIn(HOUR, 'Daily')]);
  for (let number = 0; number < 230; number += 1) {
    mailbox.drop({ subject: `Mail ${number}` });
  }
  const popup = await browser.popup();
  await popup.untilText('230 mails ·');
  await popup.click('Show now');
  browser.desktop.click(await browser.untilNotified('Daily'));
  const page = await browser.untilTab('#/notification/');
  await page.click('Archive', 'Mail 0\n');
  await page.untilText('Archived');
  await doubleClick(page, 'Mark all 229 read');
  await page.untilText('229 mails marked read');
  await page.untilGone('Mark all');
  await page.untilText('Undo marking 229 read');
  await doubleClick(page, 'Undo marking 229 read');
  await page.untilText('Mark all 229 read');
  await page.untilText('Undo archiving');
  expect(await mailbox.subjectsIn('Archive')).toHaveLength(1);
});

test('archiving a thread takes its mails beyond the first twenty of the list', async () => {
  const { browser, mailbox } = await watching();
  await mailbox.deliver({ subject: 'Trip', messageId: 'trip@x' });
  await browser.untilNotified('Trip');
  for (let number = 0; number < 25; number += 1) {
    await mailbox.deliver({ subject: `Mail ${number}` });
  }
  const popup = await browser.popup();
  await popup.untilText('26 need you');
  await mailbox.deliver({ subject: 'Re: Trip', headers: { 'In-Reply-To': '<trip@x>' } });
  await popup.click('Archive all 2');
  await popup.untilText('2 mails archived');
  expect(await mailbox.subjectsIn('Archive')).toEqual(['Re: Trip', 'Trip']);
});

test('a snooze into quiet hours names their end, and they keep their times while they are off', async () => {
  const { browser, mailbox } = await watching();
  await mailbox.deliver({ subject: 'Later' });
  await browser.untilNotified('Later');
  const [start, end] = [0.5, 5].map((hours) =>
    new Date(Date.now() + hours * HOUR).toISOString().slice(11, 16).replace(':00', ':01'),
  );
  await browser.rulie.json(['settings', 'set', 'quietHours', `${start}-${end}`]);
  const popup = await browser.popup();
  await popup.click('Snooze');
  await popup.click('For 1 hour');
  const shownEnd = `${Number(end.slice(0, 2)) % 12 || 12}${end.slice(2)}`;
  await until(async () => new RegExp(`Snoozed until (\\w+ )?${shownEnd}`).test(await popup.text()));
  await popup.click('Clear what is coming up for Snoozed');
  await audit(popup, 'This snoozed mail will not come back');
  await popup.click('Cancel');
  expect(await browser.rulie.json(['notifications', 'list'])).toHaveLength(1);

  const page = await browser.fullPage('/settings');
  const untilQuiet = (hours) =>
    until(async () => (await browser.rulie.json(['settings', 'get']))[0].quietHours === hours);
  await page.click('Keep quiet at the same hours every day');
  await untilQuiet('off');
  await until(async () => !(await page.page.$('.time-input')));
  await page.click('Keep quiet at the same hours every day');
  await untilQuiet(`${start}-${end}`);
  await page.type('End', `${start}\n`);
  await page.untilText('The start and the end must be different times.');
});

test('a slow save of an account does not throw the user out of another form', async () => {
  const { browser, mailbox, relay } = await watching();
  const page = await browser.fullPage('/accounts');
  await page.click(mailbox.user);
  await page.type('Password', mailbox.password);
  await page.type('Name, if you like', 'Work');
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  relay.onCommand = (line) => (/ (LOGIN|AUTHENTICATE)/.test(line) ? released : undefined);
  await page.click('Save account');
  await page.click('Rules');
  await page.click('New rule');
  await page.type('Name', 'Half done');
  release();
  await until(async () => (await browser.rulie.json(['accounts', 'list']))[0].name === 'Work');
  expect(await page.valueOf('Name')).toBe('Half done');
});

test('a restored account asks for its password, in the page’s own words', async () => {
  const [old, mailbox, browser] = [
    new Rulie(),
    await scenes.mailbox(),
    await Browser.start('chrome'),
  ];
  await old.addAccount(mailbox.account());
  const file = old.file('backup.json', '');
  await old.json(['backup', file]);
  await browser.rulie.json(['restore', file]);
  const popup = await browser.popup();
  await audit(popup, `Trouble with ${mailbox.user}`);
  await popup.click('See what to do');
  await popup.untilText('Stored encrypted on this computer');
  expect(await popup.text()).not.toMatch(/keep the stored one|rulie accounts/);
  expect((await browser.rulie.run(['status'])).stdout).toContain('rulie accounts update');
});

test('the reader keeps a link’s bracket, strikes out old prices, finds the real text, and says where it cuts', async () => {
  const { browser, mailbox, readerOf } = await watching();
  await mailbox.deliver({ subject: 'Link', body: '(See https://wiki.example/Mercury_(planet).)' });
  await mailbox.deliver({ subject: 'Long', body: 'A line of text.\r\n'.repeat(20_000) });
  const body = [
    '--b\r\n\r\nYour mail program cannot show HTML.',
    '--b\r\nContent-Type: text/html\r\n\r\n<p>Boots <s>99 EUR</s> <span style="text-decoration: line-through"><b>79</b></span> 49 EUR</p>',
    '--b--',
  ].join('\r\n');
  await mailbox.deliver({
    subject: 'Boots',
    body,
    headers: { 'Content-Type': 'multipart/alternative; boundary=b' },
  });
  await browser.untilNotified('Boots');
  const link = await readerOf('Link');
  expect(await (await link.page.waitForSelector('pre a')).evaluate(({ href }) => href)).toBe(
    'https://wiki.example/Mercury_(planet)',
  );
  await (await readerOf('Long')).untilText('This mail is too long to show whole.');
  const boots = await readerOf('Boots');
  await audit(boots, 'Boots 99 EUR 79 49 EUR');
  expect(await boots.page.$$eval('pre s', (all) => all.map((each) => each.textContent))).toEqual([
    '99 EUR 79',
  ]);
});
