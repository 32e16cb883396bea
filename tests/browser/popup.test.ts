import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { EVERYDAY } from '../support/everyday-mail.ts';
import { fillServer, watchIn } from '../support/flows.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { Webhook } from '../support/webhook.ts';

const scenes = useDovecot();
const RULES = [
  rule('People', { filters: [filter('kind', 'is', ['person', 'code'])], stop: true }),
  digestIn(HOUR, 'Later', { fallback: true }),
];

async function watching(family, account) {
  const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
  await watchIn(browser, mailbox, RULES, account);
  return { browser, mailbox, popup: await browser.popup() };
}

const textsOf = (tab, selector) =>
  tab.page.$$eval(selector, (all) => all.map((each) => each.textContent));
const untilAnswer = (popup, text) =>
  until(async () => (await textsOf(popup, '.answer'))[0] === text);

test.each(FAMILIES)(
  'in %s the popup answers first, and a digest is one row that does not count',
  async (family) => {
    const { browser, mailbox, popup } = await watching(family);
    const home = await scenes.mailbox();
    await browser.rulie.addAccount(home.account());
    await browser.rulie.json(['accounts', 'update', mailbox.user, '--name', 'Work']);
    await browser.rulie.json(['accounts', 'update', home.user, '--name', 'Home']);
    await untilAnswer(popup, 'Nothing needs youWatching Work and Home');

    await home.deliver({ from: 'no-reply@shop.example', subject: 'Your code is 482913' });
    await popup.untilText('1 needs you');
    await mailbox.deliver(EVERYDAY.boss);
    for (const mail of [EVERYDAY.news, EVERYDAY.receipt, EVERYDAY.sale]) {
      await mailbox.deliver(mail);
    }
    await popup.untilText('3 mails · comes');
    await popup.click('Show now');
    await popup.untilText('3 mails · Shop');
    await untilAnswer(popup, '2 need youWatching Work and Home');
    expect(await textsOf(popup, '.thread .row-subject')).toEqual(['Your code is 482913', 'Budget']);
    const badge = () =>
      popup.page.evaluate(() => (globalThis.browser ?? chrome).action.getBadgeText({}));
    await until(async () => (await badge()) === '2');
    if (family === 'chrome') {
      await audit(popup, '3 mails today');
    }

    await popup.click('Home');
    await popup.untilGone('Budget');
    await popup.untilGone('Later');
    await popup.click('All');
    await popup.click('Clear');
    await popup.untilGone('3 mails · Shop');
    await popup.click('Undo clearing 3 mails');
    await popup.click('Later');
    await popup.untilText('Five things to know');
    expect(Object.values(await mailbox.contents()).flat()).toEqual([]);

    await browser.rulie.json(['accounts', 'update', 'Home', '--disable']);
    await browser.rulie.json(['accounts', 'update', 'Work', '--disable']);
    await popup.untilText('No account is watched');
  },
);

test.each(FAMILIES)(
  'in %s five mails fit, and actions show in words on hover and focus',
  async (family) => {
    const { browser, mailbox, popup } = await watching(family);
    await browser.rulie.addAccount((await scenes.mailbox()).account());
    for (let number = 0; number < 9; number += 1) {
      await mailbox.deliver({ subject: `Mail ${number}` });
    }
    await popup.untilText('9 need you');
    await until(async () => (await popup.page.$$('.thread')).length === 9);
    const layout = await popup.page.evaluate(() => {
      const { bottom } = document.querySelector('main').getBoundingClientRect();
      const all = [...document.querySelectorAll('body *')];
      return {
        fitting: all.filter(
          (each) => each.matches('.thread') && each.getBoundingClientRect().bottom <= bottom,
        ).length,
        scrolling: all.filter(
          (each) =>
            getComputedStyle(each).overflowY === 'auto' && each.scrollHeight > each.clientHeight,
        ).length,
        cutOff: all.filter(
          (each) => each.matches('.mail-actions > button') && each.scrollWidth > each.clientWidth,
        ).length,
      };
    });
    expect(layout.fitting).toBeGreaterThanOrEqual(5);
    expect(layout).toMatchObject({ scrolling: 1, cutOff: 0 });

    const rowsWithActions = () =>
      popup.page.$$eval(
        '.mail-actions',
        (all) =>
          `${all.flatMap((each, index) => (getComputedStyle(each).opacity === '1' ? index : []))}`,
      );
    await popup.page.bringToFront();
    await (await popup.page.$$('.thread'))[2].hover();
    await until(async () => (await rowsWithActions()) === '2');
    await popup.page.keyboard.press('J');
    await until(async () => (await rowsWithActions()) === '0,2');
    expect(await textsOf(popup, '.thread:first-child .mail-actions > button')).toEqual([
      'Reply',
      'Read',
      'Archive',
      'Snooze',
      'Can wait',
      'More',
    ]);
    await popup.page.keyboard.press('R');
    await popup.untilText('8 need you');
  },
);

test('Reply opens the thread in the webmail, and Unsubscribe the list’s own page, each on a click', async () => {
  const site = await Webhook.start();
  site.answer = () => 200;
  const { browser, mailbox, popup } = await watching('chrome');
  await browser.rulie.json([
    'accounts',
    'update',
    mailbox.user,
    '--webmail',
    `${site.url}/mail/{uid}`,
  ]);
  await mailbox.deliver(EVERYDAY.boss);
  await mailbox.deliver({
    ...EVERYDAY.news,
    headers: { 'List-Unsubscribe': `<mailto:leave@x.example>, <${site.url}/leave?u=7>` },
  });
  await popup.click('Reply');
  await browser.untilTab('/mail/1');
  await popup.click('Later');
  await popup.untilText('Five things to know');
  expect(JSON.stringify(site.requests)).not.toContain('/leave');
  await popup.click('Unsubscribe');
  await browser.untilTab('/leave?u=7');
});

test('the first run says what Rulie does, and takes a second account', async () => {
  const browser = await Browser.start('chrome');
  const page = browser.welcome;
  await audit(page, 'Rulie rings when mail needs you');
  expect(await page.text()).not.toContain('Host');
  const [work, home] = [await scenes.mailbox(), await scenes.mailbox()];
  await fillServer(page, work.account({ port: work.server.tlsPort }));
  await page.click('Save account');
  await page.click('Add another account');
  await fillServer(page, home.account({ port: home.server.tlsPort }));
  await page.click('Save account');
  await audit(page, `Added: ${work.user} and ${home.user}`);
  await page.click('Quiet nights');
  await page.click('Add these rules');
  await page.click('Finish');
  await home.deliver({ to: home.user, subject: 'Lunch?', body: 'At one, as usual.' });
  expect((await browser.untilNotified('Lunch?')).body).toBe(
    `Lunch?\nAt one, as usual.\n${home.user}`,
  );
});
