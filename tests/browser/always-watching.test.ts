import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES, startDesktop } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const SWITCH = 'Keep watching when the browser is closed';

test.each(FAMILIES)(
  'in %s, the first run switches watching on, which outlives the browser until it is switched off',
  async (family) => {
    const [desktop, mailbox] = [await startDesktop(), await scenes.mailbox()];
    const look = family === 'chrome' ? audit : (tab, text) => tab.untilText(text);
    const rulie = new Rulie(desktop.env);
    await rulie.json(['install', '--browser', 'vivaldi']);
    const first = await Browser.start(family, { desktop, rulie });
    await rulie.addAccount(mailbox.account());
    await first.welcome.click('Add these rules');
    await look(first.welcome, 'Rulie runs in the background');
    await rulie.json(['settings', 'set', 'quietHours', 'off']);
    await first.close();
    await until(async () => `${(await rulie.json(['status']))[0].presenters}` === 'desktop');
    await mailbox.deliver({ to: mailbox.user, subject: 'Can you call me today?' });
    await first.untilNotified('Can you call me today?');

    const second = await Browser.start(family, { desktop, rulie });
    const page = await second.fullPage('/settings');
    await look(page, 'Rulie runs in the background');
    await page.toggle(SWITCH);
    await page.untilText('Rulie watches only while this browser is open.');
    await until(() => rulie.watchers().length === 0);
    expect(existsSync(join(rulie.home, '.config/autostart/rulie.desktop'))).toBe(false);
    await (await second.popup()).untilText('Rulie watches only while the browser is open.');
  },
);

test('the popup says when Rulie did not watch, and brings an answer out of Junk', async () => {
  const [desktop, mailbox] = [await startDesktop(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  rulie.setClock({});
  await mailbox.createFolders('Junk', 'Sent');
  await mailbox.deliver({ from: mailbox.user, to: 'ada@family.example' }, { folder: 'Sent' });
  const watcher = await rulie.watch();
  const browser = await Browser.start('chrome', { desktop, rulie });
  await watchIn(browser, mailbox, [rule()]);
  await rulie.sleepFor(HOUR);
  await mailbox.deliver({ subject: 'Re: Dinner' }, { folder: 'Junk' });
  const popup = await browser.popup();
  await popup.untilText('and has caught up.');
  expect(await popup.text()).not.toContain('only while the browser is open');
  watcher.child.kill();
  await popup.untilText('only while the browser is open');
  await audit(popup, 'It lies in Junk.');
  await popup.click('Not junk');
  await popup.untilGone('It lies in Junk.');
  expect(await mailbox.subjectsIn('INBOX')).toEqual(['Re: Dinner']);
  await popup.click('Undo “not junk”');
  await popup.untilText('It lies in Junk.');
});
