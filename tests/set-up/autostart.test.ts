import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';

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
