import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ToastDesktop } from '../../native-host/notifications/channels/desk/desktop/toast-desktop.ts';
import { ENGLISH } from '../../native-host/words/english.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const NOTIFICATION = {
  id: 'n1',
  title: '-a',
  message: '<b> "c"',
  count: 3,
  actions: ['read', 'snooze'],
  sound: null,
};

function toastsWith(script) {
  const folder = scratchFolder('toasts');
  const [helper, pipe, noted] = ['helper', 'pipe', 'arguments'].map((name) => join(folder, name));
  const noting = `printf '%s\\n' "$@" > ${noted}.new; mv ${noted}.new ${noted}`;
  writeFileSync(helper, `#!/bin/sh\n${noting}\n${script}`, { mode: 0o755 });
  const clicks = [];
  const onClick = (...click) => clicks.push(click);
  const desktop = new ToastDesktop({ helper, pipe, onClick, findAppId: async () => 'App' });
  onTestFinished(() => desktop.close());
  const given = () => (existsSync(noted) ? readFileSync(noted, 'utf8').trimEnd().split('\n') : []);
  const report = (words) => createConnection(pipe).end(Buffer.from(`${words}\0`, 'utf16le'));
  return { desktop, pipe, clicks, given, report };
}

describe.skipIf(process.platform === 'win32')('with a stand-in for SnoreToast', () => {
  test('a toast carries its text as typed, and is closed by its id', async () => {
    const { desktop, pipe, given } = toastsWith('exit 3');
    expect(await desktop.show(NOTIFICATION, ENGLISH)).toBe(true);
    expect(given().join('|')).toBe(
      `-t|-a|-m|<b> "c"|-id|n1|-pipeName|${pipe}|-b|Mark all 3 read;Snooze all 3|-silent|-appID|App`,
    );
    desktop.withdraw('n1');
    await until(() => given().join(' ') === '-close n1 -appID App');
  });

  test.each([
    ['fails', 'exit 255'],
    ['fails late', 'sleep 2; exit 255'],
    ['crashes', 'kill -SEGV $$'],
    ['is switched off', 'echo Notifications are disabled >&2'],
  ])('a toast that %s is not shown', async (_how, script) => {
    expect(await toastsWith(script).desktop.show(NOTIFICATION, ENGLISH)).toBe(false);
  });

  test('clicks arrive after the helper has ended, as from the notification centre', async () => {
    const { desktop, clicks, report } = toastsWith('exit 3');
    await desktop.show(NOTIFICATION, ENGLISH);
    report('action=timedout;notificationId=n1;');
    report('action=clicked;notificationId=n1;pipe=p;');
    report('action=buttonClicked;notificationId=n2;button=Snooze 1 hour;');
    report('action=buttonClicked;notificationId=n3;button=Mark all 3 read;');
    await until(() => clicks.length >= 3);
    expect(clicks.sort()).toEqual([
      ['n1', undefined],
      ['n2', 'snooze'],
      ['n3', 'read'],
    ]);
  });
});
