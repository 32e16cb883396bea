import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { Relay } from '../support/relay.ts';
import { filter, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();

test('Activity, in the popup, says why each of the other rules did not match', async () => {
  const boss = rule('Boss', { filters: [filter('from', 'is', 'jane@work.example')] });
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  await watchIn(browser, mailbox, [rule('All'), boss, rule('Rest', { fallback: true })]);
  await mailbox.deliver({ subject: 'Tea' });
  const popup = await browser.popup();
  await popup.click('Activity');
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
  await popup.untilText('“Rest” takes the mail that other rules leave.');
  expect(await popup.text()).not.toContain('all mail');
});

test.each(['popup', 'fullPage'])(
  'no button of Activity moves when a sender’s kind arrives or is corrected (%s)',
  async (place) => {
    const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
    // The first run's page would have the kinds fetched for its proposal.
    await browser.welcome.page.close();
    const relay = await Relay.start(scenes.dovecot.port);
    await watchIn(browser, mailbox, [rule('All')], { port: relay.port });
    await mailbox.deliver({ subject: 'Tea' });
    await mailbox.deliver({ subject: 'Offer', from: 'no-reply@shop.example' });
    await browser.untilNotified('Offer');

    let release = () => {};
    const released = new Promise((resolve) => {
      release = resolve;
    });
    relay.onCommand = (line) => (/ FETCH /.test(line) ? released : undefined);
    const tab = await browser[place]('/activity');
    const places = () =>
      tab.page.$$eval('.activity-actions', (all) =>
        all.map((each) => each.getBoundingClientRect().toJSON()),
      );
    await tab.untilText('Tea');
    await audit(tab, 'The kind of sender is not known yet.');
    const before = await places();
    expect(before).toHaveLength(2);

    release();
    await tab.untilGone('The kind of sender is not known yet.');
    expect(await places()).toEqual(before);

    await tab.click('Newsletter');
    await tab.untilText('You said so of this sender.');
    expect(await places()).toEqual(before);
  },
);
