import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { Keyring, recordCalls } from '../support/keyring.ts';
import { rule } from '../support/rules.ts';
import { accountArguments, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const keyFilesOf = (rulie) => readdirSync(rulie.folder).filter((name) => name.endsWith('.key'));

test('with no keychain the key is in a private file, and doctor says so', async () => {
  const rulie = new Rulie();
  await rulie.addAccount((await scenes.mailbox()).account());
  const [key] = keyFilesOf(rulie);
  expect(statSync(join(rulie.folder, key)).mode & 0o777).toBe(0o600);
  expect((await rulie.run(['doctor'])).stdout).toContain('No keychain was found');

  rmSync(join(rulie.folder, key));
  expect(await rulie.refusal(['accounts', 'test'])).toContain('Enter the password again');
});

test('a locked keychain is one state, raises one prompt, replaces no key and heals by itself', async () => {
  const desktop = await Desktop.start();
  const rulie = new Rulie(desktop.env);
  const keyring = new Keyring(desktop, rulie.home);
  await keyring.startUnlocked();
  const [first, second, third] = [
    await scenes.mailbox(),
    await scenes.mailbox(),
    await scenes.mailbox(),
  ];
  await rulie.addAccount(first.account());
  await rulie.addAccount(second.account());
  await rulie.importRules(rule());
  expect(await rulie.json(['status'])).toMatchObject([{ keyStorage: 'keychain' }]);

  await keyring.lock();
  expect(await rulie.refusal(accountArguments(third.account()), third.password)).toContain(
    'Unlock your keychain',
  );
  const calls = await recordCalls(desktop);
  const host = await rulie.host();
  await host.untilState('keychainLocked', 0);
  await host.untilState('keychainLocked', 1);
  await first.deliver({ subject: 'While locked' });
  await until(() => host.notices.length > 0);
  expect(calls.filter((member) => member === 'ReadAlias').length).toBeGreaterThan(2);
  expect(calls.filter((member) => member === 'Prompt').length).toBeLessThanOrEqual(1);

  await keyring.stop();
  await keyring.startUnlocked();
  await host.untilShown('While locked');
  await host.untilState('watching', 1);
  expect(host.notices).toHaveLength(1);
  expect(keyFilesOf(rulie)).toEqual([]);
});

test('a keychain that cannot load is named as such, heals by itself, and stops no new account', async () => {
  const desktop = await Desktop.start();
  const rulie = new Rulie(desktop.env);
  await new Keyring(desktop, rulie.home).startUnlocked();
  const [first, second] = [await scenes.mailbox(), await scenes.mailbox()];
  await rulie.json(['install', '--browser', 'chromium']);
  rulie.program = [join(rulie.home, '.local/bin/rulie')];
  await rulie.addAccount(first.account());
  const names = readdirSync(rulie.home, { recursive: true });
  const binaries = names.filter((name) => /keyring.*\.node$/.test(name));
  const move = (from, to) =>
    binaries.map((name) => renameSync(join(rulie.home, name + from), join(rulie.home, name + to)));
  move('', '.away');

  expect((await rulie.run(['doctor'])).stdout).toMatch(/FAIL +Rulie's link to the keychain/);
  const added = await rulie.run(accountArguments(second.account()), second.password);
  expect(added).toMatchObject({ code: 0, stderr: expect.stringContaining('cannot be loaded') });
  expect(keyFilesOf(rulie)).toHaveLength(1);
  const host = await rulie.host();
  await host.untilState('keychainUnavailable', 0);
  await host.untilState('watching', 1);
  expect((await until(() => host.notices[0])).message).not.toContain('Unlock');

  move('.away', '');
  await host.untilState('watching', 0);
});
