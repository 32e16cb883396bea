import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { EVERYDAY } from '../support/everyday-mail.ts';
import { gmailFile } from '../support/filter-files.ts';
import { afterFirstRun } from '../support/first-run.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const colleague = {
  ...EVERYDAY.boss,
  from: 'Bo <bo@work.example>',
  subject: 'Lunch plans',
  body: 'Are you in?',
};
const containing = (...texts) => texts.map((text) => expect.stringContaining(text));

async function addRule(page, name, fill) {
  await page.click('New rule');
  await page.type('Name', name);
  await fill();
  await page.click('Save rule');
  await page.untilText('Your last week, with these rules');
}

test.each(FAMILIES)('in %s, work keeps to its hours, except for the boss', async (family) => {
  const mailbox = await scenes.mailbox();
  const { browser, page, untilPending, shown, timeOn, moveClockTo } = await afterFirstRun(
    family,
    mailbox,
  );
  await addRule(page, 'Work', async () => {
    await page.type('Terms', '@work.example');
    await page.click('Add timeframe');
    await page.click('Add a break');
    await page.type('Start', '1', 'Timeframe 2');
    await page.type('End', '2', 'Timeframe 2');
    await page.untilText('From the rules below it takes:');
  });
  await page.untilText('and not 1:00');
  await addRule(page, 'Boss', async () => {
    await page.type('Terms', 'jane@work.example');
    await page.untilText('it takes: “Work” (6 mails)');
  });
  for (const mail of [colleague, EVERYDAY.boss, EVERYDAY.friend]) {
    await mailbox.deliver(mail);
  }
  await browser.untilNotified('Dinner');
  await untilPending('Work: Lunch plans');
  expect(shown()).toEqual(containing('Budget', 'Dinner'));
  await moveClockTo(timeOn(1, 9));
  await browser.untilNotified('Lunch plans');
  expect(shown()).toHaveLength(3);
});

test("an account's hours and a rule that breaks through do the same, and a pause takes a date", async () => {
  const mailbox = await scenes.mailbox();
  const { browser, page, untilPending, shown } = await afterFirstRun('chrome', mailbox);
  await addRule(page, 'Boss', async () => {
    await page.type('Terms', 'jane@work.example');
    await page.click('Break through a pause, quiet hours and an account’s hours');
  });
  await page.click('Accounts');
  await page.click(mailbox.user);
  await page.type('Name, if you like', 'Work');
  await page.click('Notify of this account’s mail only in certain hours');
  await audit(page, 'At other times its mail is held');
  await page.click('Save account');
  await audit(page, 'Work: Quiet until');
  await mailbox.deliver(colleague);
  await mailbox.deliver(EVERYDAY.boss);
  await browser.untilNotified('Budget');
  await untilPending('What needs me: Lunch plans');
  expect(shown()).toEqual(containing('Budget'));

  await page.click('Pause');
  await page.click('Until a date, or one account…');
  await audit(page, 'Only rules that break through');
  await (await page.find('input', 'Until')).evaluate((input) => {
    input.value = '2099-03-04T09:00';
    input.dispatchEvent(new Event('input'));
  });
  await page.click('Start the pause');
  await page.untilText('Paused until Mar 4, 2099');
});

test('invoices come at six, also from people, and one shop never', async () => {
  const mailbox = await scenes.mailbox();
  const { browser, page, untilPending, shown, timeOn, moveClockTo } = await afterFirstRun(
    'chrome',
    mailbox,
  );
  await addRule(page, 'Invoices', async () => {
    await page.choose('Field', 'subject');
    await page.type('Terms', 'invoice');
    await page.choose('Schedule', 'A digest at set times');
    await page.type('Time', '6');
  });
  await addRule(page, 'Shoes', async () => {
    await page.type('Terms', 'shoes.example');
    await page.choose('Schedule', 'Never');
    await audit(page, 'It silences 12 mails.');
  });
  await mailbox.deliver({ ...EVERYDAY.friend, subject: 'My invoice' });
  await mailbox.deliver({ ...EVERYDAY.receipt, subject: 'Invoice 7' });
  await mailbox.deliver(EVERYDAY.sale);
  await mailbox.deliver(EVERYDAY.friend);
  await browser.untilNotified('Dinner');
  await untilPending('Invoices: Invoice 7', 'Invoices: My invoice');
  const dues = (await browser.rulie.json(['notifications', 'list'])).map(({ due }) =>
    Date.parse(due),
  );
  expect(dues).toEqual([timeOn(1, 18), timeOn(1, 18)]);
  await moveClockTo(timeOn(1, 18));
  await browser.untilNotified('My invoice');
  await untilPending();
  expect(shown()).toEqual(containing('Dinner', 'Invoices'));
});

test('a Gmail import silences what Gmail hides, and changes nothing else', async () => {
  const mailbox = await scenes.mailbox();
  const { browser, page, untilPending, shown } = await afterFirstRun('chrome', mailbox);
  const text = gmailFile(
    { from: 'hello@shoes.example', shouldTrash: 'true' },
    { from: 'bo@work.example', subject: 'lunch', shouldMarkAsRead: 'true' },
    { from: 'brief@news.example', label: 'Reading' },
  );
  await page.click('More for Rules');
  await page.click('Import rules or filters');
  await (await page.find('input', 'File')).uploadFile(browser.rulie.file('mailFilters.xml', text));
  await audit(page, 'Filters that hide mail');
  await page.click('Import');
  await audit(page, 'Undo the import');
  for (const mail of [EVERYDAY.sale, colleague, EVERYDAY.news, EVERYDAY.friend]) {
    await mailbox.deliver(mail);
  }
  await browser.untilNotified('Dinner');
  await untilPending('Newsletters: Five things to know');
  expect(shown()).toEqual(containing('Dinner'));
});

test.each(FAMILIES)('in %s, rules are ordered by dragging and by keyboard', async (family) => {
  const browser = await Browser.start(family);
  const rules = [...'ABCD'].map((name) => ({
    name,
    stop: true,
    fallback: name === 'D',
    filters: [{ field: 'from', match: 'is', query: name }],
    notificationSchedule: { type: 'immediately' },
  }));
  await browser.rulie.importRules(...rules);
  const page = await browser.fullPage('/rules');
  const { mouse, keyboard } = page.page;
  const untilOrder = (order) =>
    until(
      async () =>
        (
          await page.page.$$eval('.rule .row-title', (all) => all.map((each) => each.textContent))
        ).join('') === order,
    );
  const middleOf = async (name) => {
    const { x, y, width, height } = await (await page.find('button', `Move ${name}`)).boundingBox();
    return [Math.round(x + width / 2), Math.round(y + height / 2)];
  };

  await page.click('Move C');
  await keyboard.press('ArrowUp');
  await keyboard.press('ArrowUp');
  await untilOrder('CABD');
  await keyboard.press('End');
  await untilOrder('ABCD');
  await keyboard.press('ArrowUp');
  await untilOrder('ACBD');
  await page.untilText('“C” is now rule 2 of 4.');

  await mouse.move(...(await middleOf('A')));
  await mouse.down();
  await mouse.move(...(await middleOf('B')), { steps: 4 });
  await mouse.up();
  await untilOrder('CBAD');

  for (const name of 'BC') {
    await page.click(`More for ${name}`);
    await page.click('Delete', name);
    await page.untilText(`Deleted “${name}”`);
  }
  await page.click('Undo deleting “B”');
  await page.click('Undo deleting “C”');
  await untilOrder('CBAD');
  expect((await browser.rulie.json(['rules', 'list'])).map(({ name }) => name).join('')).toBe(
    'CBAD',
  );
});
