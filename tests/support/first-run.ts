import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Browser, startDesktop } from './browser.ts';
import { fillLastWeek } from './everyday-mail.ts';
import { fillServer } from './flows.ts';
import { DAY, HOUR } from './rules.ts';
import { Rulie } from './rulie.ts';
import { until } from './until.ts';

/**
 * A browser whose user has accepted the first run, in a time zone where it is now past eight in the evening:
 * after work and the daily digests, and before quiet hours.
 */
export async function afterFirstRun(family, mailbox) {
  const ahead = ((20 - new Date().getUTCHours() + 35) % 24) - 11;
  const desktop = await startDesktop();
  const rulie = new Rulie({
    ...desktop.env,
    TZ: `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`,
  });
  rulie.setClock({});
  const browser = await Browser.start(family, { desktop, rulie });
  const page = browser.welcome;
  await mailbox.createFolders('Sent');
  await mailbox.deliver({ from: 'me@mail.example', to: 'bo@x.example' }, { folder: 'Sent' });
  fillLastWeek(mailbox);
  await fillServer(page, mailbox.account({ port: mailbox.server.tlsPort }));
  await page.click('Save account');
  await page.untilText('60 mails');
  await page.click('Add these rules');
  await page.click('Finish');
  await page.untilText('Every mail was covered by a rule');

  const midnight = Math.floor((Date.now() + ahead * HOUR) / DAY) * DAY - ahead * HOUR;
  const pending = async () =>
    (await rulie.json(['notifications', 'list']))
      .map((each) => `${each.rule}: ${each.subject}`)
      .sort();
  return {
    browser,
    page,
    /** The time at this hour, so many days from today. */
    timeOn: (days, hour) => midnight + days * DAY + hour * HOUR,
    untilPending: (...lines) => until(async () => `${await pending()}` === `${lines}`),
    /** The text of each notification so far. */
    shown: () => desktop.notifications.map(({ title, body }) => `${title}\n${body}`),
    async moveClockTo(time) {
      rulie.setClock({ offset: time - Date.now() });
      process.kill(
        JSON.parse(readFileSync(join(rulie.folder, 'engine.json'), 'utf8')).pid,
        'SIGUSR2',
      );
    },
  };
}
