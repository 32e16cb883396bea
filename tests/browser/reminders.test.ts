import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, startDesktop } from '../support/browser.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { DAY, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { ASKING, conversations } from '../support/threads.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test('both kinds of reminder are set, received and ended, and read mail is snoozed', async () => {
  const [desktop, mailbox] = [await startDesktop(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  rulie.setClock({});
  await mailbox.createFolders('Sent');
  const { send, receive } = conversations(mailbox);
  await send({
    subject: 'Our offer',
    body: 'Here it is.',
    to: 'Cy Young <cy@shop.example>',
    id: 'offer@me',
  });
  await receive({ ...ASKING, subject: 'Budget for March' });
  await receive({ subject: 'Minutes' });
  await rulie.watch();
  const browser = await Browser.start('chrome', { desktop, rulie });
  await watchIn(browser, mailbox, [rule()]);

  const page = await browser.fullPage('/settings');
  await page.choose('Remind me of unanswered questions', 'After 3 working days');
  const popup = await browser.popup();
  await popup.click('1 to answer');
  await popup.click('Remind me');
  await audit(popup, 'Our offer');
  await popup.click('Remind me', 'Our offer');
  await popup.click('Another time…');
  await audit(popup, 'Remind me on');
  await popup.page.click('dialog .primary');
  await audit(popup, 'Awaiting a reply');
  await popup.click('Open', 'Budget');
  await popup.untilText('Could you approve the budget?');

  await page.click('Activity');
  await openActivity(page, 'Minutes');
  await page.click('More');
  await page.click('Snooze…');
  await page.page.click('dialog .primary');
  await page.untilText('Snoozed until');

  await rulie.sleepFor(6 * DAY);
  await browser.untilNotified('No reply from Cy Young: Our offer');
  await browser.untilNotified('You have not answered Bo Chen: Budget for March');
  await browser.untilNotified('Snoozed');
  await popup.click('Done', 'Budget');
  await popup.untilGone('Budget for March');
  await receive({ from: 'cy@shop.example', re: ['offer@me'] });
  await (await browser.popup('/waiting')).untilText('Nothing is waiting');
  await until(() => !desktop.standing.some(({ title }) => title.includes('reminders')));
  expect(await rulie.json(['reminders', 'list'])).toEqual([]);
});
