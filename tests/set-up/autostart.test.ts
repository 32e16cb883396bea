import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const entryOf = ({ home }) => join(home, '.config/autostart/rulie.desktop');

test('autostart starts one watcher now, doctor misses it when it is gone, and off ends it', async () => {
  const rulie = new Rulie();
  await rulie.json(['autostart', 'on']);
  await rulie.json(['autostart', 'on']);
  expect(rulie.watchers()).toHaveLength(1);
  expect(await rulie.run(['doctor'])).toMatchObject({ code: 0 });

  expect(await rulie.json(['watch', '--stop'])).toEqual([{ stopped: true }]);
  await until(() => rulie.watchers().length === 0);
  expect(await rulie.json(['watch', '--stop'])).toEqual([{ stopped: false }]);
  expect(await rulie.run(['doctor'])).toMatchObject({ code: 1 });

  await rulie.json(['autostart', 'on']);
  const inTerminal = await rulie.watch();
  await rulie.json(['autostart', 'off']);
  await until(() => rulie.watchers().length === 0);
  expect([existsSync(entryOf(rulie)), inTerminal.child.exitCode]).toEqual([false, null]);
});

test('a watcher that crashes is started again and notifies, until it is stopped', async () => {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule());
  await rulie.json(['autostart', 'on']);
  process.kill(Number(rulie.watchers()[0]), 'SIGKILL');
  await mailbox.deliver({ subject: 'After the crash' });
  await until(() => desktop.notifications.some(({ body }) => body.includes('After the crash')));

  expect(await rulie.json(['watch', '--stop'])).toEqual([{ stopped: true }]);
  await until(() => rulie.supervisors().length === 0);
  expect(rulie.watchers()).toEqual([]);
});

test('the end of the login ends the supervisor and its watcher', async () => {
  const rulie = new Rulie();
  const supervisor = rulie.spawn(['watch', '--supervised']);
  await until(() => supervisor.stderr.includes('Watching'));
  supervisor.child.kill('SIGHUP');
  await until(() => supervisor.child.exitCode !== null && rulie.watchers().length === 0);
  expect(supervisor.child.exitCode).toBe(0);
});

test('a watcher that fails at every start is given up after five', async () => {
  const rulie = new Rulie();
  const fault = "if (process.argv.includes('--quiet')) { console.log('failed'); process.exit(1); }";
  rulie.env.NODE_OPTIONS = `--require=${rulie.file('fault.cjs', fault)}`;
  expect(await rulie.run(['watch', '--supervised'])).toMatchObject({
    code: 1,
    stdout: 'failed\n'.repeat(5),
  });
});

test('a Rulie on another data folder than the installed one cannot take over start at login', async () => {
  const rulie = new Rulie();
  await rulie.json(['install', '--browser', 'chromium']);
  const host = await rulie.at(join(rulie.home, 'other')).host();
  expect(await host.call('autostart.get')).toEqual({ isAvailable: false, isOn: false });
  await expect(host.call('autostart.set', { isOn: true })).rejects.toThrow('not installed');
  expect(existsSync(entryOf(rulie))).toBe(false);
});

test('with no systemd, a start without a desktop is refused with its remedy', async () => {
  const refusal = await new Rulie().refusal(['autostart', 'on', '--no-desktop']);
  expect(refusal).toContain('rulie watch --no-desktop --keep-trying');
});

test('a fault at login shows on the desktop, once that is there, and goes when it has passed', async () => {
  const desktop = await Desktop.start({ hasService: false });
  const rulie = new Rulie(desktop.env);
  const database = join(rulie.folder, 'rulie.db');
  mkdirSync(rulie.folder, { recursive: true });
  writeFileSync(database, 'no database'.repeat(500));
  const watcher = rulie.spawn(['watch', '--quiet', '--keep-trying']);
  await until(() => watcher.stderr.includes('did not take'));
  await desktop.startService();
  await until(() => desktop.standing.length === 1);
  rmSync(database);
  await until(() => desktop.standing.length === 0);
  expect(desktop.notifications).toMatchObject([
    { title: 'Rulie is not watching your mail', body: expect.stringContaining('damaged') },
  ]);
});
