import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { registerHost } from '../../demo/own-browser.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { Dovecot } from '../support/dovecot.ts';
import { fillAccount } from '../support/flows.ts';
import { HOUR, MINUTE } from '../support/rules.ts';
import { scratchPath } from '../support/scratch.ts';
import { until } from '../support/until.ts';

describe.each(FAMILIES)('in %s', (family) => {
  test('a missing host shows the command that installs it, until it is there', async () => {
    const browser = await Browser.start(family, { hasHost: false });
    const popup = await browser.popup('/rules');
    await popup.untilText('install/install.sh');
    registerHost(browser.own);
    await popup.untilText('No rules yet');
  });

  test('rules are made, edited, switched, deleted and restored in the popup', async () => {
    const browser = await Browser.start(family);
    const saved = () => browser.rulie.json(['rules', 'list']);
    const page = await browser.fullPage('/rules');
    const popup = await browser.popup('/rules');
    await popup.click('New rule');
    await popup.type('Name', 'Work');
    await popup.type('Terms', 'boss@work.example, @client.example\n');
    await popup.click('Add exclusion');
    await popup.choose('Field', 'subject', 'Filter 2');
    await popup.type('Terms', 'lunch', 'Filter 2');
    await popup.click('Add timeframe');
    await popup.type('End', '09:00');
    await popup.choose('Mail outside these hours', 'Hold it for later');
    await popup.choose('Schedule', 'A digest every');
    await popup.choose('Period', '30 minutes');
    await popup.click('Save rule');
    await popup.untilText('can never be active');

    await popup.type('End', '17:30');
    await popup.click('Sun');
    await popup.click('Sat');
    await popup.click('Save rule');
    await page.untilText('Work');
    const [rule] = await saved();
    expect(rule).toMatchObject({
      filters: [
        { type: 'include', field: 'from', query: ['boss@work.example', '@client.example'] },
        { type: 'exclude', field: 'subject', match: 'contains', query: 'lunch' },
      ],
      timeframes: [{ time: [9 * HOUR, 17.5 * HOUR], days: ['mon', 'tue', 'wed', 'thu', 'fri'] }],
      outside: 'hold',
      notificationSchedule: { type: 'every', time: 30 * MINUTE },
    });

    await popup.toggle('Work');
    await until(async () => !(await saved())[0].enabled);
    await popup.click('Work');
    await popup.type('Name', 'Office');
    await popup.click('Save rule');
    await popup.click('Office');
    await popup.click('Delete rule');
    await page.untilText('No rules yet');
    await popup.click('Undo');
    await page.untilText('Office');
    expect(await saved()).toEqual([{ ...rule, name: 'Office', enabled: false }]);
  });

  test('an account is tested, pinned, edited, deleted and restored', async () => {
    const dovecot = await Dovecot.start({ certificate: 'self-signed' });
    onTestFinished(() => dovecot.halt());
    const mailbox = await dovecot.newMailbox();
    await mailbox.createFolders('Lists');
    const browser = await Browser.start(family);
    const page = await browser.fullPage('/accounts');
    await fillAccount(page, mailbox.account({ port: dovecot.tlsPort, password: 'wrong' }));
    await page.click('Test');
    await page.untilText(
      new X509Certificate(readFileSync(scratchPath('self-signed.pem'))).fingerprint256,
    );
    await page.click('Trust this certificate');
    await page.untilText('refused the sign-in');
    await page.type('Password', mailbox.password);
    await page.click('Test');
    await page.click('Lists');
    await page.click('Save account');
    await page.untilText('Watching');

    await page.click(mailbox.user);
    expect(await page.valueOf('Password')).toBe('');
    await page.click('Change server');
    await page.type('IMAP server', 'localhost');
    await page.click('Save account');
    await page.untilText('Enter the password again');
    await page.click('Delete account');
    await page.untilText('Add your mail account');
    await page.click('Undo');
    await page.untilText('Watching');
    expect(await browser.rulie.json(['accounts', 'list'])).toMatchObject([
      { host: '127.0.0.1', folders: ['INBOX', 'Lists'] },
    ]);
  });

  test('settings are saved as they are changed, and show in other views', async () => {
    const browser = await Browser.start(family);
    const page = await browser.fullPage('/settings');
    const popup = await browser.popup('/settings');
    await popup.choose('Theme', 'Dark');
    await page.click('Advanced');
    await popup.click('Advanced');
    await popup.type('Mail check, in seconds', '120\n');
    await until(async () => (await page.valueOf('Mail check, in seconds')) === '120');
    expect(await page.page.evaluate(() => getComputedStyle(document.body).colorScheme)).toBe(
      'dark',
    );
  });
});
