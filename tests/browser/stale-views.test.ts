import { expect, test } from 'vitest';
import { Browser } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { Webhook } from '../support/webhook.ts';

const scenes = useDovecot();

async function pageWith(rules, route) {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  await watchIn(browser, mailbox, rules);
  const savedRules = () => browser.rulie.json(['rules', 'list']);
  return { browser, mailbox, savedRules, page: await browser.fullPage(route) };
}

test('an account’s editor starts from a change that the page has not heard of', async () => {
  const { browser, mailbox, page } = await pageWith([], '/accounts');
  await page.untilText('Watching');
  await browser.whileBackgroundIsHeld(async () => {
    await browser.rulie.json(['accounts', 'update', mailbox.user, '--all-folders']);
    await page.click(mailbox.user);
    await page.untilGone('Add account');
  });
  await page.click('Save account');
  await page.untilText('Add account');
  expect(await browser.rulie.json(['accounts', 'list'])).toMatchObject([{ allFolders: true }]);
});

test('so does a rule’s editor', async () => {
  const { browser, page, savedRules } = await pageWith([rule('Old')], '/rules');
  const [saved] = await savedRules();
  await page.untilText('Old');
  await browser.whileBackgroundIsHeld(async () => {
    await browser.rulie.importRules({ ...saved, name: 'New' });
    await page.click('Old');
    await page.untilGone('New rule');
  });
  expect(await page.valueOf('Name')).toBe('New');
});

test('an account’s open editor takes in a change from elsewhere, and keeps its own', async () => {
  const { browser, mailbox, page } = await pageWith([], '/accounts');
  await mailbox.createFolders('Work');
  await page.click(mailbox.user);
  await page.type('Name, if you like', 'Renamed');
  const folders = ['--folder', 'INBOX', '--folder', 'Work'];
  await browser.rulie.json(['accounts', 'update', mailbox.user, ...folders]);
  await page.untilText('Work');
  await page.click('Save account');
  await page.untilText('Add account');
  expect(await browser.rulie.json(['accounts', 'list'])).toMatchObject([
    { name: 'Renamed', folders: ['INBOX', 'Work'] },
  ]);
});

test('a destination’s open editor keeps a limit that is set elsewhere', async () => {
  const { browser, page } = await pageWith([], '/settings');
  const { url } = await Webhook.start();
  await browser.rulie.json(
    ['destinations', 'add', 'phone', '--type', 'webhook', '--url-stdin'],
    url,
  );
  await page.click('phone');
  await page.untilText('What leaves');
  await browser.rulie.json(['destinations', 'update', 'phone', '--share', 'rule']);
  await until(async () => (await page.valueOf('Send')) === 'rule');
  await page.click('Save');
  await page.untilText('Add a webhook');
  expect(await browser.rulie.json(['destinations', 'list'])).toMatchObject([{ share: 'rule' }]);
});

test('a rule’s switch keeps such a change', async () => {
  const { browser, page, savedRules } = await pageWith([rule('Old')], '/rules');
  const [saved] = await savedRules();
  await page.untilText('Old');
  await browser.whileBackgroundIsHeld(async () => {
    await browser.rulie.importRules({ ...saved, name: 'New' });
    await page.toggle('Old');
  });
  await until(async () => !(await savedRules())[0].enabled);
  expect(await savedRules()).toEqual([{ ...saved, name: 'New', enabled: false }]);
});

test('undoing a warning’s mend keeps an edit that was made since', async () => {
  const { page, savedRules } = await pageWith([rule('All'), digestIn(HOUR, 'Daily')], '/rules');
  const [all, daily] = await savedRules();
  await page.click('Tell me of each mail once');
  await page.untilGone('It tells you again');
  await page.click('Daily');
  await page.type('Name', 'Evening');
  await page.click('Save rule');
  await page.untilText('New rule');
  await page.click('Undo');
  await page.untilText('It tells you again');
  expect(await savedRules()).toEqual([all, { ...daily, name: 'Evening' }]);
});

test.each([
  ['Proxy address', 'proxy', 'http://127.0.0.1:9', 'socks5://127.0.0.1'],
  ['Mail check, in seconds', 'mailCheckSeconds', '30', '12'],
])('a change that arrives leaves what is being typed in “%s”', async (label, key, value, typed) => {
  const browser = await Browser.start('chrome');
  const page = await browser.fullPage('/settings');
  await page.click('Advanced');
  await page.type(label, typed);
  await browser.rulie.json(['settings', 'set', key, value]);
  await browser.rulie.json(['settings', 'set', 'theme', 'dark']);
  await until(async () => (await page.valueOf('Theme')) === 'dark');
  expect(await page.valueOf(label)).toBe(typed);
});
