import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();

test('the folder picker offers all folders, and says which those are', async () => {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  await mailbox.createFolders('Work', 'Junk');
  await watchIn(browser, mailbox, [rule()]);
  const tab = await browser.fullPage('/accounts');
  await tab.click(mailbox.user);
  await tab.click('Inbox');
  await tab.click('All folders, also those made later');
  await tab.click('Save account');
  await tab.click(mailbox.user);
  await audit(tab, 'That leaves: Inbox and Work.');

  await mailbox.createFolders('Made');
  await mailbox.deliver({ subject: 'First', from: 'filter@lists.example' }, { folder: 'Made' });
  await browser.untilNotified('filter@lists.example');
  expect(await browser.rulie.json(['accounts', 'list'])).toMatchObject([{ allFolders: true }]);
});
