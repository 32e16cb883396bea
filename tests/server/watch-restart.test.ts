import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { stopProcess } from '../support/processes.ts';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

/** A watcher has shown a mail for each subject, and has then been killed. */
async function afterShowing(...subjects) {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  rulie.setClock({});
  await rulie.addAccount(mailbox.account({ webmail: 'https://mail.example/{uid}' }));
  await rulie.importRules(rule(), rule('Codes', { filters: [filter('kind', 'is', 'code')] }));
  const watch = await rulie.watch();
  for (const subject of subjects) {
    await mailbox.deliver({ subject });
  }
  const told = "SELECT DISTINCT mail_id FROM events WHERE kind = 'told'";
  await until(() => rulie.query(told).length === subjects.length);
  await stopProcess(watch.child, 'SIGKILL');
  return { desktop, mailbox, rulie };
}

test('what an earlier watcher showed is withdrawn when read, and can still be clicked', async () => {
  const { desktop, mailbox, rulie } = await afterShowing('Read meanwhile', 'Read later', 'Clicked');
  await mailbox.setRead(1);
  await rulie.watch();
  await until(() => desktop.closed.length > 0);
  await mailbox.setRead(2);
  await until(() => desktop.closed.length > 1);
  expect(desktop.closed).toEqual([1, 2]);
  desktop.click(desktop.notifications[2]);
  expect(await until(() => desktop.opened()[0])).toBe('https://mail.example/3');
});

test('what a browser withdrew while no watcher ran is withdrawn from the desktop too', async () => {
  const { desktop, mailbox, rulie } = await afterShowing('Unread', 'Read');
  const host = await rulie.host();
  await mailbox.setRead(2);
  await until(() => host.withdrawn.length > 0);
  await rulie.watch();
  expect(await until(() => desktop.closed.length > 0 && desktop.closed)).toEqual([2]);
});

test('a code that ran out while no watcher ran is withdrawn', async () => {
  const { desktop, rulie } = await afterShowing('Your verification code is 482913');
  rulie.moveClock(16 * 60_000);
  await rulie.watch();
  await until(() => desktop.closed.includes(1));
});

test.each(['service', 'session'])('the numbers of an earlier %s are left alone', async (what) => {
  const { desktop: earlier, mailbox, rulie } = await afterShowing('Old');
  earlier.service.close();
  const desktop = what === 'service' ? earlier : await Desktop.start({ hasService: false });
  await desktop.startService();
  desktop.notifications = [{ number: 1, app: 'Another program' }];
  Object.assign(rulie.env, desktop.env);
  await mailbox.setRead(1);
  const watch = await rulie.watch();
  const uid = await mailbox.deliver({ subject: 'New' });
  await until(() => watch.lines().length > 0);
  await mailbox.setRead(uid);
  await until(() => desktop.closed.includes(2));
  expect(desktop.closed).toEqual([2]);
});
