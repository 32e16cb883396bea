import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

const namesOfRules = async ({ rulie }) =>
  (await rulie.json(['rules', 'list'])).map(({ name }) => name);

test('an edit outlives leaving it, and a change made in another view is noticed', async () => {
  const browser = await Browser.start('chrome');
  await watchIn(browser, await scenes.mailbox(), [rule('Work')]);
  const page = await browser.fullPage('/rules');
  await page.click('Work');
  await page.type('Name', 'Mine');
  await page.click('Settings');
  await page.click('Rules');
  await page.untilText('It has changes that you have not saved.');
  await page.click('Work');
  await audit(page, 'your changes were kept');
  expect(await page.valueOf('Name')).toBe('Mine');

  const popup = await browser.popup('/rules');
  await popup.click('Work');
  await popup.type('Name', 'Theirs');
  await popup.click('Save rule');
  await popup.untilText('notify at once');
  await until(async () => (await namesOfRules(browser)).includes('Theirs'));
  await page.click('Save rule');
  await audit(page, 'This rule was changed elsewhere');
  expect(await namesOfRules(browser)).toEqual(['Theirs']);
  await page.click('Save mine in its place');
  await page.untilGone('Edit rule');
  expect(await namesOfRules(browser)).toEqual(['Mine']);
});

test('a backup from Settings needs only the password on another machine', async () => {
  const [first, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  await watchIn(first, mailbox, [rule('Work')]);
  const settings = await first.fullPage('/settings');
  const whole = await settings.download('Save a backup');
  expect(basename(whole)).toBe('rulie-backup.json');
  await first.close();
  const cut = join(dirname(whole), 'cut.json');
  const text = readFileSync(whole, 'utf8');
  expect(text).not.toContain(mailbox.password);
  writeFileSync(cut, text.slice(0, -20));

  const second = await Browser.start('chrome');
  const page = second.welcome;
  await page.click('Restore a backup');
  const picker = await page.page.waitForSelector('input[type=file]');
  await picker.uploadFile(cut);
  await page.page.waitForSelector('[role=alert]');
  expect(await namesOfRules(second)).toEqual([]);
  await picker.uploadFile(whole);
  await audit(page, 'To be added');
  await page.click('Restore');
  await audit(page, 'The backup was restored.');
  await page.click(`Enter the password or sign in for ${mailbox.user}.`);
  await page.click(mailbox.user);
  await page.type('Password', mailbox.password);
  await page.click('Show the password');
  expect(await (await page.find('input', 'Password')).evaluate(({ type }) => type)).toBe('text');
  await page.click('Save account');
  await page.untilText('Watching');
  await mailbox.deliver({ subject: 'Back again' });
  await second.untilNotified('Back again');
});

test('Settings shows the version, and its links open the manual', async () => {
  const browser = await Browser.start('chrome');
  const page = await browser.fullPage('/settings');
  await page.untilText(
    `Rulie ${await page.page.evaluate(() => chrome.runtime.getManifest().version)}`,
  );
  await page.click('Privacy');
  await audit(await browser.untilTab('help/privacy.html'), 'clipboardWrite');
});

test('a restore shows what differs, takes what is ticked, and is undone', async () => {
  const browser = await Browser.start('chrome');
  const { rulie } = browser;
  await watchIn(browser, await scenes.mailbox(), [rule('Edited'), rule('Same'), rule('Gone')], {
    name: 'Home',
  });
  await rulie.json(['settings', 'set', 'theme', 'light']);
  const file = join(rulie.home, 'backup.json');
  await rulie.json(['backup', file]);
  const [edited] = await rulie.json(['rules', 'list']);
  await rulie.importRules({ ...edited, sound: 'bell' }, rule('Newer'));
  await rulie.json(['rules', 'remove', 'Gone']);
  await rulie.json(['accounts', 'update', 'Home', '--name', 'Private']);
  await rulie.json(['settings', 'set', 'theme', 'system']);
  await rulie.json(['settings', 'set', 'hideSubjects', 'true']);
  const before = await rulie.json(['rules', 'list']);

  const page = await browser.fullPage('/restore');
  await (await page.find('input', 'File')).uploadFile(file);
  await page.untilText('Name: Private → Home');
  await audit(page, 'Only here, and left alone (1)');
  await page.click('Edited');
  await page.click('Restore');
  await page.untilText('The backup was restored.');
  expect(await rulie.json(['rules', 'list'])).toEqual(
    expect.arrayContaining([...before, expect.objectContaining({ name: 'Gone' })]),
  );
  expect(await rulie.json(['settings', 'get'])).toMatchObject([
    { theme: 'light', hideSubjects: true },
  ]);
  await page.click('Undo the restore');
  await page.untilText('Undone');
  expect(await rulie.json(['rules', 'list'])).toEqual(before);
});
