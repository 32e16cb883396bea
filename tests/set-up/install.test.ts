import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shakeHands } from '../../install/handshake.ts';
import { Rulie } from '../support/rulie.ts';
import { PROJECT } from '../support/scratch.ts';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('install registers a host that starts, and uninstall leaves only the data', async () => {
  const rulie = new Rulie();
  await rulie.json(['settings', 'set', 'theme', 'dark']);
  const lines = await rulie.json(['install', '--browser', 'chromium', '--browser', 'firefox']);
  expect(lines.map(({ manifest }) => manifest)).toEqual([
    join(rulie.home, '.config/chromium/NativeMessagingHosts/app.rulie.host.json'),
    join(rulie.home, '.mozilla/native-messaging-hosts/app.rulie.host.json'),
  ]);
  const [chromium, firefox] = lines.map(({ manifest }) => readJson(manifest));
  expect(firefox.allowed_extensions).toEqual([
    readJson(join(PROJECT, 'dist/firefox/manifest.json')).browser_specific_settings.gecko.id,
  ]);
  expect(await shakeHands(chromium.path)).toBe(readJson(join(PROJECT, 'package.json')).version);

  rmSync(chromium.path);
  expect((await rulie.run(['doctor'])).stdout).toMatch(/FAIL.*does not start.*\s+Run install/);
  await rulie.json(['uninstall']);
  expect(lines.filter(({ manifest }) => existsSync(manifest))).toEqual([]);
  expect((await rulie.run(['settings', 'get', 'theme'])).stdout).toContain('dark');
  expect(await rulie.refusal(['install', '--browser', 'lynx'])).toContain('Choose from chrome');
});

test.each(['chrome', 'firefox'])('the %s build can reach no web page', (family) => {
  const manifest = readJson(join(PROJECT, 'dist', family, 'manifest.json'));
  const reaching = /content_scripts|host_permissions|web_accessible|externally_connectable/;
  expect(Object.keys(manifest).filter((key) => reaching.test(key))).toEqual([]);
  expect(manifest.permissions).not.toContain('tabs');
});
