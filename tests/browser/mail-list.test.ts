import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

const INVOICE = {
  subject: 'Invoice',
  headers: { 'Content-Type': 'multipart/mixed; boundary=b' },
  body: [
    '--b',
    'Content-Type: text/html\r\n',
    '<img src="https://tracker.example/pixel"><p>Please pay.</p>',
    '<a href="https://bank.example@evil.example/pay">https://bank.example</a>',
    '<a href="javascript:alert(1)">Run</a> <a href="file:///etc/passwd">File</a>',
    '<a href="mailto:help@shop.example">Write to us</a>',
    '--b',
    'Content-Type: application/pdf',
    'Content-Disposition: attachment; filename="March.pdf"\r\n',
    '%PDF',
    '--b--',
  ].join('\r\n'),
};

async function watching(rules, family = 'chrome') {
  const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
  await watchIn(browser, mailbox, rules);
  return { browser, mailbox };
}

/** The first is the newest. */
async function deliverAll(mailbox, subjects) {
  const now = Date.now();
  for (const [index, subject] of subjects.toReversed().entries()) {
    await mailbox.deliver({ subject }, { arrivedAt: now + index * 1000 });
  }
}

const untilHolds = (mailbox, contents, folder) =>
  expect.poll(() => mailbox.contents(folder), { timeout: 30_000 }).toEqual(contents);

test('a row has a gist, folds its thread, names its account and expands in place', async () => {
  const { browser, mailbox } = await watching([rule('All')]);
  await browser.rulie.addAccount((await scenes.mailbox()).account());
  const arrivedAt = Date.now() + 2000;
  await mailbox.deliver({ subject: 'Trip', messageId: 'trip@x', body: 'Train or bus?' });
  await mailbox.deliver(
    {
      subject: 'Re: Trip',
      headers: { 'In-Reply-To': '<trip@x>' },
      body: 'The train, then.\r\n\r\n> Old words',
    },
    { arrivedAt },
  );
  const popup = await browser.popup();
  await popup.untilText('2 mails');
  await popup.untilText('Re: Trip\nThe train, then.');
  await popup.untilText(mailbox.user);
  expect(await popup.page.$$('.thread')).toHaveLength(1);
  await popup.click('More');
  await popup.click('Show the text');
  await audit(popup, 'Train or bus?');
  await popup.click('Mark all 2 read');
  await untilHolds(mailbox, { Trip: ['\\Seen'], 'Re: Trip': ['\\Seen'] });
});

test.each(FAMILIES)('in %s, keys move and act, and the focus stays in the list', async (family) => {
  const { browser, mailbox } = await watching([rule('All')], family);
  await deliverAll(mailbox, ['First', 'Second', 'Third']);
  const popup = await browser.popup();
  const { keyboard } = popup.page;
  const untilFocused = (subject) =>
    until(async () =>
      (
        await popup.page.evaluate(() => document.activeElement.closest('.thread')?.textContent)
      )?.includes(subject),
    );
  await popup.untilText('First');
  await popup.page.bringToFront();
  await keyboard.press('ArrowDown');
  await untilFocused('First');
  await keyboard.press('ArrowDown');
  await untilFocused('Second');
  await keyboard.press('Delete');
  await untilFocused('Third');
  await untilHolds(mailbox, { Second: [] }, 'Trash');
  await keyboard.press('r');
  await untilFocused('First');
  await untilHolds(mailbox, { First: [], Third: ['\\Seen'] });
  await popup.untilText('Undo marking read');
  await keyboard.press('z');
  await untilHolds(mailbox, { First: [], Third: [] });
  await popup.untilText('Third');
});

test('a digest’s button says how many it archives, and the popup brings them back', async () => {
  const { browser, mailbox } = await watching([digestIn(HOUR, 'Daily')]);
  const subjects = ['A', 'B', 'C', 'D', 'E'];
  await deliverAll(mailbox, subjects);
  const popup = await browser.popup();
  await popup.untilText('5 mails');
  await popup.click('Show now');
  const shown = await browser.untilNotified('Daily');
  browser.desktop.click(shown, shown.actions[shown.actions.indexOf('Archive all 5') - 1]);
  const unread = Object.fromEntries(subjects.map((subject) => [subject, []]));
  await untilHolds(mailbox, unread, 'Archive');
  await popup.click('Undo archiving 5 mails');
  await untilHolds(mailbox, unread);
  await mailbox.deliver({ subject: 'New' });
  await popup.untilText('1 mail ·');
  expect(browser.desktop.notifications).toHaveLength(1);
});

test('a digest’s page has the same rows, and marks all read', async () => {
  const { browser, mailbox } = await watching([digestIn(HOUR, 'Daily')]);
  await deliverAll(mailbox, ['A', 'B', 'C']);
  const popup = await browser.popup();
  await popup.untilText('3 mails');
  await popup.click('Show now');
  browser.desktop.click(await browser.untilNotified('Daily'));
  const page = await browser.untilTab('#/notification/');
  await page.untilText('A\nSome text.');
  await page.click('More', 'B\n');
  await page.click('Delete', 'B\n');
  await audit(page, 'Moved or deleted');
  await page.click('Mark all 2 read');
  await untilHolds(mailbox, { A: ['\\Seen'], C: ['\\Seen'] });
  await page.click('Undo marking 2 read');
  await untilHolds(mailbox, { A: [], C: [] });
});

test('the reader names attachments, and links only real addresses of safe kinds', async () => {
  const { browser, mailbox } = await watching([rule('All')]);
  await mailbox.deliver(INVOICE);
  browser.desktop.click(await browser.untilNotified('Invoice'));
  const page = await browser.untilTab('#/mail/');
  await audit(page, 'March.pdf');
  await page.untilText('https://bank.example\nhttps://evil.example/pay');
  expect(await page.page.$$eval('.links a', (links) => links.map(({ href }) => href))).toEqual([
    'https://evil.example/pay',
    'mailto:help@shop.example',
  ]);
});

/** Runs in the page. Presses Z in the very moment in which the text is there, before any paint. */
function pressZOnSeeing(text) {
  const observer = new MutationObserver(() => {
    if (document.body.textContent.includes(text)) {
      observer.disconnect();
      dispatchEvent(new KeyboardEvent('keydown', { key: 'z' }));
    }
  });
  observer.observe(document.body, { subtree: true, childList: true, characterData: true });
}

test('Z undoes what the button names from the moment that it names it', async () => {
  const { browser, mailbox } = await watching([rule('All')]);
  await deliverAll(mailbox, ['First', 'Second']);
  const popup = await browser.popup();
  await popup.click('Archive', 'Second');
  await popup.untilText('Undo archiving');
  await popup.page.evaluate(pressZOnSeeing, 'Undo marking read');
  await popup.click('Mark read', 'First');
  await popup.untilText('Undone');
  await untilHolds(mailbox, { First: [] });
});

test('when the last row is dealt with by a key, the heading gets the focus', async () => {
  const { browser, mailbox } = await watching([rule('All')]);
  await mailbox.deliver({ subject: 'Only' });
  const popup = await browser.popup();
  await popup.untilText('Only');
  await popup.page.bringToFront();
  await popup.page.keyboard.press('ArrowDown');
  await popup.page.keyboard.press('r');
  await untilHolds(mailbox, { Only: ['\\Seen'] });
  await until(() => popup.page.evaluate(() => document.activeElement.matches('h1')));
});
