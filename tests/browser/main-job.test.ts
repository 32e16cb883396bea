import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Browser, FAMILIES } from '../support/browser.ts';
import { fillAccount, watchIn } from '../support/flows.ts';
import { digestIn, rule, SECOND } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function startWebmail() {
  const server = createServer((_, response) => response.end('webmail'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

describe.each(FAMILIES)('in %s', (family) => {
  test('an account and a rule made in the pages give one notification that opens the mail', async () => {
    const mailbox = await scenes.mailbox();
    await mailbox.deliver({ subject: 'Already there' });
    const browser = await Browser.start(family);
    const popup = await browser.popup();
    await fillAccount(popup, mailbox.account({ port: scenes.dovecot.tlsPort }));
    await popup.click('Save account');
    await popup.untilText('Watching');
    await popup.untilText('No keychain could be used');

    const page = await browser.fullPage('/rules');
    await page.click('New rule');
    await page.type('Name', 'Family');
    await page.choose('Comparison', 'ends with');
    await page.type('Terms', '@family.example');
    await page.click('Save rule');
    await page.untilText('Mail from @family.example: notify at once');

    await mailbox.deliver({ from: 'shop@ads.example', subject: 'Sale' });
    await mailbox.deliver({ subject: '-Tea & <b>cake</b>', body: '<img src=x> at four' });
    const shown = await browser.untilNotified('cake');
    expect(shown.title).toContain('ada@family.example');
    expect(shown.body).toContain('-Tea &amp; &lt;b&gt;cake&lt;/b&gt;');

    browser.desktop.click(shown);
    const reader = await browser.untilTab('#/mail/');
    await reader.untilText('<img src=x> at four');
    await reader.untilText('-Tea & <b>cake</b>');
    expect(await reader.page.evaluate(() => document.visibilityState)).toBe('visible');
    expect(browser.desktop.notifications).toHaveLength(1);
    expect(await browser.rulie.json(['notifications', 'list'])).toEqual([]);
    expect(Object.values(await mailbox.contents())).toEqual([[], [], []]);
  });

  test('a digest outlives a killed host, shows once, and leads to each mail by its link', async () => {
    const [mailbox, webmail] = [await scenes.mailbox(), await startWebmail()];
    const browser = await Browser.start(family);
    const { rulie, desktop } = browser;
    const digest = { id: crypto.randomUUID(), ...digestIn(3600 * SECOND) };
    await watchIn(browser, mailbox, [digest], { webmail: `${webmail}/{folder}/{uid}` });
    await mailbox.deliver({ subject: 'First' });
    const uid = await mailbox.deliver({ subject: 'Second' });
    await until(async () => (await rulie.json(['notifications', 'list'])).length === 2);

    const [{ enginePid }] = await rulie.json(['status']);
    process.kill(enginePid, 'SIGKILL');
    await rulie.importRules({ ...digest, ...digestIn(SECOND) });
    desktop.click(await browser.untilNotified('Digest: 2 mails'));
    const list = await browser.untilTab('#/notification/');
    await list.click('Ada Lovelace', 'Second');
    await browser.untilTab(`${webmail}/INBOX/${uid}`);
    expect(desktop.notifications).toHaveLength(1);
  });

  test('a notification is withdrawn when its mail is read elsewhere', async () => {
    const mailbox = await scenes.mailbox();
    const browser = await Browser.start(family);
    await watchIn(browser, mailbox, [rule()]);
    const uid = await mailbox.deliver({ subject: 'Soon read' });
    const { number } = await browser.untilNotified('Soon read');
    await mailbox.setRead(uid);
    await until(() => browser.desktop.closed.includes(number));
  });
});

test.each(FAMILIES)(
  'in %s a click opens the mail after the background was stopped',
  async (family) => {
    const mailbox = await scenes.mailbox();
    const browser = await Browser.start(family);
    await watchIn(browser, mailbox, [rule()]);
    await mailbox.deliver({ subject: 'Before the stop' });
    const shown = await browser.untilNotified('Before the stop');
    await until(async () => (await browser.rulie.json(['status']))[0].pending === 0);

    const [{ enginePid }] = await browser.rulie.json(['status']);
    await browser.stopBackground();
    await until(async () => (await browser.rulie.json(['status']))[0].enginePid !== enginePid);
    browser.desktop.click(shown);
    await (await browser.untilTab('#/mail/')).untilText('Before the stop');
    expect(browser.desktop.notifications).toHaveLength(1);
  },
);

test('two browsers share one engine, and the other takes over when one is closed', async () => {
  const mailbox = await scenes.mailbox();
  const chrome = await Browser.start('chrome');
  const { desktop, rulie } = chrome;
  const firefox = await Browser.start('firefox', { desktop, rulie });
  await watchIn(chrome, mailbox, [rule()]);
  await mailbox.deliver({ subject: 'With both' });
  expect((await chrome.untilNotified('With both')).app).toMatch(/firefox/i);
  await until(async () => (await rulie.json(['status']))[0].pending === 0);
  await chrome.close();
  await mailbox.deliver({ subject: 'With one' });
  await firefox.untilNotified('With one');
  expect(desktop.notifications).toHaveLength(2);
});
