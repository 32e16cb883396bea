import { describe, expect, test } from 'vitest';
import { CLIENT } from '../support/authority.ts';
import { Browser, FAMILIES, startDesktop } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { useOAuth } from '../support/oauth-scene.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';

const scenes = useOAuth();

async function startOnline(family) {
  const desktop = await startDesktop();
  const rulie = new Rulie({ ...desktop.env, ...scenes.internet.env });
  return Browser.start(family, { desktop, rulie });
}

describe.each(FAMILIES)('in %s', (family) => {
  test('an address leads to its server and app password, and survives the popup closing', async () => {
    const browser = await startOnline(family);
    const popup = await browser.popup('/accounts/new');
    await popup.type('Email address', 'me@gmail.com\n');
    await popup.untilText('imap.gmail.com:993');
    await popup.untilText('Create an app password for Gmail');
    await popup.type('App password', 'kept nowhere');
    await popup.page.close();

    const again = await browser.popup('');
    await again.untilText('imap.gmail.com:993');
    expect(await again.page.evaluate(() => JSON.stringify(localStorage))).not.toContain('nowhere');
    await again.click('Back');
    await again.click('Add account');
    await again.type('Email address', 'me@nowhere.example\n');
    await again.untilText('No server was found');
  });

  test('a custom domain at iCloud asks for the iCloud address', async () => {
    const data = { exchange: 'mx01.mail.icloud.com', preference: 10 };
    scenes.internet.records.push({ type: 'MX', name: 'family.example', data });
    const popup = await (await startOnline(family)).popup('/accounts/new');
    await popup.type('Email address', 'me@family.example\n');
    await popup.untilText('imap.mail.me.com:993');
    await popup.type('Your iCloud address', 'me@icloud.com');
  });

  test('the popup marks read, archives and snoozes', async () => {
    const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
    await watchIn(browser, mailbox, [rule()]);
    for (const subject of ['One', 'Two', 'Three']) {
      await mailbox.deliver({ subject });
    }
    const popup = await browser.popup();
    await popup.untilText('Three');
    await popup.click('Mark read', 'One');
    await popup.untilGone('One\nSome text.');
    await popup.click('Archive', 'Two');
    await popup.untilGone('Two\nSome text.');
    await popup.click('Snooze', 'Three');
    await popup.click('For 3 hours');
    await popup.untilText('Snoozed until');
    await until(async () => !('Two' in (await mailbox.contents())));
    expect(await mailbox.contents()).toEqual({ One: ['\\Seen'], Three: [] });
    expect(await browser.rulie.json(['notifications', 'list'])).toMatchObject([
      { subject: 'Three' },
    ]);
  });

  test('the reader is reused, but never a tab that holds a form', async () => {
    const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
    await watchIn(browser, mailbox, [rule()]);
    const open = async (subject) => {
      await mailbox.deliver({ subject });
      browser.desktop.click(await browser.untilNotified(subject));
      const reader = await browser.untilTab('#/mail/');
      await reader.untilText(subject);
      return reader;
    };
    await open('First');
    const { length } = await browser.tabs();
    const reader = await open('Second');
    expect(await browser.tabs()).toHaveLength(length);
    await reader.click('Rules');
    await reader.click('New rule');
    await reader.type('Name', 'A draft');
    await open('Third');
    expect(await reader.valueOf('Name')).toBe('A draft');
  });
});

test('Microsoft is signed in to from the popup, which may close meanwhile', async () => {
  const [browser, mailbox] = [await startOnline('chrome'), await scenes.mailbox()];
  const data = { exchange: 'x.mail.protection.outlook.com' };
  scenes.internet.records.push({ type: 'MX', name: 'mail.example', data });
  const popup = await browser.popup('/accounts/new');
  await popup.type('Email address', `${mailbox.user}\n`);
  await popup.untilText('outlook.office365.com:993');
  await popup.type('Client id', ` ${CLIENT.clientId} `);
  await popup.click('Change server');
  await popup.type('IMAP server', '127.0.0.1');
  await popup.type('Port', `${scenes.dovecot.tlsPort}`);
  await popup.click('Sign in with Microsoft');
  const tab = await browser.running.waitForTarget((each) => each.url().includes('/authorize?'));
  await popup.page.close();

  expect(await scenes.consent(tab.url())).toContain('signed in');
  await (await browser.popup('')).untilText('Watching');
});

test("Chrome's notification has buttons, and a click with no window open makes one", async () => {
  const browser = await Browser.start('chrome', { flags: ['--keep-alive-for-test'] });
  const mailbox = await scenes.mailbox();
  await watchIn(browser, mailbox, [rule()]);
  await mailbox.deliver({ subject: 'Buttons' });
  const shown = await browser.untilNotified('Buttons');
  browser.desktop.click(shown, shown.actions[shown.actions.indexOf('Mark read') - 1]);
  await until(async () => (await mailbox.contents()).Buttons.includes('\\Seen'));

  for (const { page } of await browser.tabs()) {
    await page.close();
  }
  await mailbox.deliver({ subject: 'Windowless' });
  browser.desktop.click(await browser.untilNotified('Windowless'));
  await (await browser.untilTab('#/mail/')).untilText('Windowless');
});
