import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test('Activity, in the popup, says why each of the other rules did not match', async () => {
  const boss = rule('Boss', { filters: [filter('from', 'is', 'jane@work.example')] });
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  await watchIn(browser, mailbox, [rule('All'), boss, rule('Rest', { fallback: true })]);
  await mailbox.deliver({ subject: 'Tea' });
  const popup = await browser.popup();
  await popup.click('Activity');
  await openActivity(popup, 'Tea');
  await popup.click('Other rules');
  await audit(popup, '“Boss” does not match. It wants mail from jane@work.example.');
  await popup.untilText('“Rest” left it to “All”');
  expect(await popup.page.evaluate(() => chrome.commands.getAll())).toMatchObject([
    { name: '_execute_action', shortcut: 'Alt+Shift+M' },
  ]);
});

test('Activity does not say of a fallback that it takes all mail', async () => {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  await watchIn(browser, mailbox, [rule('Rest', { fallback: true })]);
  await mailbox.deliver({ subject: 'Tea' });
  const popup = await browser.popup('/activity');
  await openActivity(popup, 'Tea');
  await popup.untilText('“Rest” takes the mail that other rules leave.');
  expect(await popup.text()).not.toContain('all mail');
});

test.each(['popup', 'fullPage'])(
  'Activity has a line for each mail, and its filters change nothing (%s)',
  async (place) => {
    const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
    const on = (subject) => ({ filters: [filter('subject', 'is', subject)] });
    await watchIn(browser, mailbox, [rule('Now', on('Tea')), digestIn(HOUR, 'Later', on('Offer'))]);
    for (const subject of ['Noise', 'Offer', 'Tea']) {
      await mailbox.deliver({ subject });
    }
    await browser.untilNotified('Tea');
    const tab = await browser[place]('/activity');
    await audit(tab, 'Noise');
    expect(await tab.text()).not.toContain('matched');
    for (const [status, subject] of Object.entries({
      Told: 'Tea',
      Held: 'Offer',
      Silent: 'Noise',
    })) {
      await (await tab.find('.segments button', status)).click();
      await until(
        async () =>
          `${await tab.page.$$eval('.row-subject', (all) => all.map((each) => each.textContent))}` ===
          subject,
      );
    }
    expect(browser.rulie.query('SELECT 1 FROM sender_kinds')).toEqual([]);
    await openActivity(tab, 'Noise');
    await audit(tab, 'Taken for a person’s mail.');
    await tab.click('Not right?');
    await tab.click('This sender sends newsletters');
    await tab.untilText('Taken for a newsletter. You said so of this sender.');
  },
);
