import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES, startDesktop } from '../support/browser.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { Relay, refuse } from '../support/relay.ts';
import { filter, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test.each(FAMILIES)(
  'when %s freezes and thaws, one showing of the mail remains',
  async (family) => {
    const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
    const { desktop, rulie } = browser;
    const showingsOf = (subject) => desktop.standing.filter(({ body }) => body.includes(subject));
    await watchIn(browser, mailbox, [rule()]);
    const watch = await rulie.watch();
    browser.running.process().kill('SIGSTOP');
    await mailbox.deliver({ subject: 'While frozen' });
    await until(() => watch.lines().length > 0).finally(() =>
      browser.running.process().kill('SIGCONT'),
    );

    // Once the browser shows mail again, it has read all that it was sent before.
    await until(async () => {
      await mailbox.deliver({ subject: 'Afterwards' });
      await until(async () => (await rulie.json(['status']))[0].pending === 0);
      return showingsOf('Afterwards').some(({ id }) => !id);
    });
    await until(() => showingsOf('While frozen').length === 1);
    expect(showingsOf('While frozen')).toMatchObject([{ id: watch.lines()[0].id }]);
  },
);

test('the pages say which mail is undecided, and then which is unreadable', async () => {
  const [desktop, mailbox] = [await startDesktop(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  rulie.setClock({});
  const onCommand = refuse(/BODY\.PEEK\[\d*\]/, 'NO [LIMIT] Rate limit hit');
  const relay = await Relay.start(scenes.dovecot.port, { onCommand });
  await rulie.addAccount(mailbox.account({ port: relay.port }));
  await rulie.importRules(
    rule('Invoices', { filters: [filter('body', 'contains', 'amount due')] }),
  );
  await rulie.watch();
  const browser = await Browser.start('chrome', { desktop, rulie });
  await mailbox.deliver({ subject: 'December' });
  const [page, popup] = [await browser.fullPage('/activity'), await browser.popup()];
  await openActivity(page, 'December');
  await audit(page, '“Invoices” waits for a part of it');
  await audit(popup, 'does not hand over 1 mail');

  await rulie.sleepFor(15 * MINUTE);
  await browser.untilNotified('unreadable');
  await audit(page, '“Invoices” might have matched it.');
  await audit(popup, 'Unreadable');
});

test('a proxy is set in Settings, and its password is never shown again', async () => {
  const browser = await Browser.start('chrome');
  const saved = async () => (await browser.rulie.json(['settings', 'get', 'proxy']))[0].proxy;
  const page = await browser.fullPage('/settings');
  await page.click('Advanced');
  await page.type('Proxy address', 'system');
  await page.click('Save proxy');
  await audit(page, 'address looks like http://');

  await page.type('Proxy address', 'socks5://127.0.0.1:9');
  await page.type('User name', 'ada');
  await page.type('Password', 'p@ss:word');
  await page.click('Save proxy');
  await until(async () => (await page.valueOf('Proxy address')) === 'socks5://***@127.0.0.1:9');
  expect([await saved(), await page.valueOf('Password')]).toEqual(['socks5://***@127.0.0.1:9', '']);

  await page.type('Proxy address', '');
  await page.click('Save proxy');
  await until(async () => (await saved()) === 'off');
});
