import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { filter, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function notifiedOfCode(family) {
  const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
  await watchIn(browser, mailbox, [rule('Codes', { filters: [filter('kind', 'is', 'code')] })]);
  await mailbox.deliver({
    from: 'Your Bank <no-reply@bank.example>',
    subject: 'Sign in',
    headers: { 'Content-Type': 'text/html' },
    body: '<p>Your verification code:</p><table><tr><td>482 913</td></tr></table>',
  });
  return { browser, shown: await browser.untilNotified('482913 · no-reply@bank.example') };
}

const untilCopied = ({ desktop }) => until(async () => (await desktop.clipboard()) === '482913');

test.each(FAMILIES)('in %s, a click in the popup copies the code', async (family) => {
  const { browser } = await notifiedOfCode(family);
  const popup = await browser.popup();
  await popup.untilText('no-reply@bank.example');
  await popup.untilText('482913\nCopy code');
  expect(await browser.desktop.clipboard()).toBe('');
  await popup.click('Copy code');
  await untilCopied(browser);
});

test('the button on Chrome’s notification copies the code, also after the worker has stopped', async () => {
  const { browser, shown } = await notifiedOfCode('chrome');
  await audit(await browser.popup(), 'Copy code');
  await browser.stopBackground();
  expect(await browser.desktop.clipboard()).toBe('');
  browser.desktop.click(shown, shown.actions[shown.actions.indexOf('Copy code') - 1]);
  await untilCopied(browser);
});
