import { test } from 'vitest';
import { registerHost } from '../../demo/own-browser.ts';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const AWKWARD = `<img src=x onerror=alert(1)> \u202Eمرحبا ${'W'.repeat(400)}`;

test('axe finds nothing in the first run', async () => {
  const browser = await Browser.start('chrome', { hasHost: false });
  const page = browser.welcome;
  await audit(page, 'install/install.sh');
  await audit(await browser.popup(), 'Install Rulie’s host');
  registerHost(browser.own);
  await audit(page, 'Enter the server myself');
  await audit(await browser.popup(), 'Add your mail account');
  await page.type('Email address', 'me@gmail.com\n');
  await audit(page, 'Create an app password');
  await page.choose('Way of signing in', 'Sign in with Google');
  await audit(page, 'Client secret');
  await watchIn(browser, await scenes.mailbox(), []);
  await audit(page, 'What needs me');
  await page.click('Skip');
  await page.click('Send a test notification');
  await audit(page, 'Nothing showed?');
  await page.click('Finish');
  await audit(page, 'No rules yet');
});

test.each(['popup', 'fullPage'])(
  'axe finds nothing in the %s, with awkward subjects',
  async (surface) => {
    const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
    const filters = [
      filter('all', 'contains', ['img', 'W'.repeat(300)]),
      filter('subject', 'is', 'Not', 'exclude'),
    ];
    const timeframes = [
      { type: 'after', time: 0 },
      { type: 'between', time: ['09:00', '17:00'], days: ['mon'] },
    ];
    const main = rule('Main', { filters, timeframes, timeframeMatch: 'any' });
    await watchIn(browser, mailbox, [
      main,
      digestIn(HOUR, AWKWARD),
      rule('Off', { enabled: false }),
    ]);
    await mailbox.deliver({ subject: AWKWARD, from: `"${AWKWARD}" <a@x.example>`, body: AWKWARD });
    await mailbox.deliver({ subject: 'Not', body: 'img' });
    await browser.untilNotified('a@x.example');
    const [{ id }] = browser.rulie.query(
      "SELECT id FROM messages WHERE channel = 'desk' AND notice IS NULL ORDER BY rowid",
    );
    const tab = await browser[surface]();
    await tab.click('Snooze');
    await audit(tab, 'Until tomorrow morning');
    await tab.page.keyboard.press('Escape');
    await tab.click('Pause');
    await tab.click('For 1 hour');
    await audit(tab, 'Paused until');
    await tab.click('Rules');
    await audit(tab, 'notify at once');
    await tab.click('Main');
    await audit(tab, 'Excluded');
    await tab.click('Delete rule');
    await audit(tab, 'Undo');
    await tab.click('Accounts');
    await audit(tab, 'Watching');
    await tab.click(mailbox.user);
    await tab.type('Password', 'wrong');
    await tab.click('Test');
    await audit(tab, 'Failed at: sign-in');
    const [{ id: mailId }] = browser.rulie.query('SELECT id FROM mails ORDER BY rowid');
    const others = {
      '/settings': 'Advanced',
      '/activity': 'Your week',
      '/proposal': 'interruption',
      '/rules/gone': 'no longer here',
      [`/mail/${mailId}`]: 'Arrived',
      [`/notification/${id}`]: '1 mail',
    };
    for (const [route, text] of Object.entries(others)) {
      await tab.page.evaluate((to) => location.assign(`#${to}`), route);
      await audit(tab, text);
    }
  },
);
