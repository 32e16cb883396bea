import { existsSync, readdirSync, rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { Host } from '../support/host.ts';
import { digestIn, HOUR, MINUTE, rule } from '../support/rules.ts';
import { accountArguments } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { HOME, NODE, Wine } from './support/wine.ts';

const LOCAL = `${HOME}\\AppData\\Local`;
const PROGRAM = `${LOCAL}\\Programs\\Rulie`;
const COMMAND = `${LOCAL}\\Microsoft\\WindowsApps\\rulie.cmd`;
const HOST_KEY = (vendor) => `HKCU\\Software\\${vendor}\\NativeMessagingHosts\\app.rulie.host`;
const RUN_KEY = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run';
const SLOW = { timeout: 10 * MINUTE };

const scenes = useDovecot();
const wine = new Wine();
beforeAll(() => wine.start(), 10 * MINUTE);
afterAll(() => wine.stop());
afterEach(async () => {
  if (existsSync(wine.pathOf(COMMAND))) {
    await wine.command([COMMAND]).run(['uninstall', '--purge']);
  }
});

const withNode = (folder) => wine.command([NODE, `${folder}\\app\\host\\rulie.js`]);
const reg = (...args) => wine.command(['reg']).run(args);
const isThere = (path) => existsSync(wine.pathOf(path));
const copies = () => readdirSync(wine.pathOf(PROGRAM)).filter((name) => name.startsWith('app-'));

async function installed(name = 'first') {
  await withNode(wine.download(name)).json(['install', '--browser', 'chrome']);
  return wine.command([COMMAND]);
}

/** As a browser starts it. */
async function startHost() {
  const launcher = wine.command([`${PROGRAM}\\rulie-host.bat`]);
  const host = new Host(launcher.spawn(['host']));
  await host.call('hello', { protocol: 1 });
  await host.present();
  return host;
}

async function doctor(rulie, check) {
  const { stdout } = await rulie.run(['doctor', '--json']);
  const findings = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return findings.filter((each) => each.check === check);
}

test(
  'install, two hosts, mail, reinstall and upgrade while running, doctor and purge',
  SLOW,
  async () => {
    const [rulie, mailbox] = [await installed(), await scenes.mailbox()];
    await rulie.addAccount(mailbox.account());
    await rulie.importRules(rule(), digestIn(HOUR));
    const hosts = [await startHost(), await startHost()];
    await hosts[0].untilState('watching');
    await mailbox.deliver({ subject: 'Before' });
    await hosts[1].untilShown('Before');
    const before = await hosts[0].call('status');
    expect(before).toMatchObject({ keyStorage: 'keychain', dataFolder: `${LOCAL}\\rulie\\Data` });

    await withNode(wine.download('first')).json(['install', '--browser', 'firefox']);
    await mailbox.deliver({ subject: 'Between' });
    await hosts[1].untilShown('Between');
    expect(await hosts[0].call('status')).toMatchObject({ enginePid: before.enginePid });
    expect(hosts[0].shown).toEqual([]);

    const archive = wine.download('second', { hasOwnNode: true });
    await wine.command([`${archive}\\install.cmd`]).json(['--browser', 'chrome']);
    rmSync(wine.pathOf(archive), { recursive: true });
    await until(() => hosts.every(({ child }) => child.exitCode === 0));
    const host = await startHost();
    await mailbox.deliver({ subject: 'After' });
    await host.untilShown('After');
    expect(await host.subjects()).toEqual(['After']);
    await host.untilPending('Before', 'Between', 'After');
    expect((await host.call('status')).build).not.toBe(before.build);
    expect(copies()).toHaveLength(1);

    expect(await doctor(rulie, 'host')).toMatchObject([
      { level: 'ok', message: 'The host starts and answers for Chrome, Firefox.' },
    ]);
    await reg('delete', HOST_KEY('Mozilla'), '/f');
    expect(await doctor(rulie, 'host')).toMatchObject([
      { level: 'warning', message: 'The host is no longer registered for Firefox.' },
      { level: 'ok', message: 'The host starts and answers for Chrome.' },
    ]);
    expect(await rulie.refusal(['rules', 'remove', 'none'])).toContain('There is no rule');

    await rulie.json(['uninstall', '--purge']);
    await until(() => host.child.exitCode === 0);
    expect([PROGRAM, COMMAND, `${LOCAL}\\rulie\\Data`].filter(isThere)).toEqual([]);
    expect((await reg('query', HOST_KEY('Google\\Chrome'))).code).toBe(1);
    const aside = wine.pathOf(`${LOCAL}\\Temp\\rulie-removed`);
    expect(existsSync(aside) ? readdirSync(aside).length : 0).toBeLessThanOrEqual(1);
  },
);

test('a plain uninstall works with a host running, and keeps the data', SLOW, async () => {
  const rulie = await installed();
  await rulie.importRules(rule('Kept'));
  await startHost();
  await rulie.json(['uninstall']);
  expect([PROGRAM, COMMAND].filter(isThere)).toEqual([]);
  expect(await (await installed()).json(['rules', 'list'])).toMatchObject([{ name: 'Kept' }]);
});

test(
  'start at login watches in the background, where a failed toast leaves the mail waiting',
  SLOW,
  async () => {
    const [rulie, mailbox] = [await installed(), await scenes.mailbox()];
    await rulie.addAccount(mailbox.account());
    await rulie.importRules(rule());
    const status = async () => (await rulie.json(['status']))[0];
    const host = await startHost();
    await host.call('autostart.set', { isOn: true });
    host.child.stdin.end();
    await until(async () => `${(await status()).presenters}` === 'desktop');
    await rulie.json(['autostart', 'off']);
    expect(await status()).toMatchObject({ running: false });
    expect((await reg('query', RUN_KEY, '/v', 'Rulie')).code).toBe(1);

    await rulie.json(['autostart', 'on']);
    expect(await rulie.json(['watch', '--stop'])).toEqual([{ stopped: true }]);
    const { stdout } = await reg('query', RUN_KEY, '/v', 'Rulie');
    expect(stdout).toMatch(/REG_SZ\s+"C:.*rulie\.cmd" watch --quiet --background/);

    const starting = wine
      .command([`${PROGRAM}\\rulie.cmd`])
      .spawn(['watch', '--quiet', '--background']);
    await until(() => starting.stderr.includes('Started'));
    await until(async () => (await status()).accounts[0].state === 'watching');
    const { build } = await status();
    await installed('second');
    await until(async () => {
      const now = await status();
      return now.build !== build && now.presenters.includes('desktop');
    });

    // The crash comes after the upgrade, which has removed the build that was started.
    const { enginePid } = await status();
    expect(await wine.command([NODE]).run(['-e', `process.kill(${enginePid})`])).toMatchObject({
      code: 0,
    });
    await until(async () => (await status()).presenters.includes('desktop'));

    // Wine has no toasts, so the real helper fails.
    await mailbox.deliver({ subject: 'Not lost' });
    await until(async () => (await status()).problem?.code === 'NOWHERE_TO_SHOW');
    await (await startHost()).untilShown('Not lost');

    const menu = wine.pathOf(`${HOME}\\AppData\\Roaming\\Microsoft\\Windows\\Start Menu\\Programs`);
    const shortcuts = () =>
      readdirSync(menu, { recursive: true }).filter((name) => /rulie|snore/i.test(name));
    expect(shortcuts()).toEqual(['Rulie.lnk']);
    await rulie.json(['uninstall', '--purge']);
    expect(shortcuts()).toEqual([]);
    expect((await reg('query', RUN_KEY, '/v', 'Rulie')).code).toBe(1);
    expect(isThere(PROGRAM)).toBe(false);
  },
);

test(
  'without the Visual C++ runtime, an account is added and doctor names what is missing',
  SLOW,
  async () => {
    const [rulie, account] = [await installed(), (await scenes.mailbox()).account()];
    const override = ['HKCU\\Software\\Wine\\DllOverrides', '/v', 'vcruntime140', '/f'];
    await reg('add', ...override, '/d', 'd');
    try {
      const added = await rulie.run(accountArguments(account), account.password);
      expect(added).toMatchObject({ code: 0, stderr: expect.stringContaining('Visual C++') });
      expect(await doctor(rulie, 'keychain')).toMatchObject([
        { level: 'warning', remedy: expect.stringContaining('Visual C++') },
      ]);
    } finally {
      await reg('delete', ...override);
    }
    await rulie.json(['accounts', 'update', account.email, '--password-stdin'], account.password);
    expect(await rulie.json(['status'])).toMatchObject([{ keyStorage: 'keychain' }]);
  },
);

test('a click with no mail program there leads to the reader', SLOW, async () => {
  const [rulie, mailbox] = [await installed(), await scenes.mailbox()];
  await rulie.addAccount(mailbox.account({ webmail: 'thunderbird' }));
  await rulie.importRules(rule());
  const host = await startHost();
  await mailbox.deliver({ subject: 'No program' });
  const { id } = await host.untilShown('No program');
  expect(await host.call('notifications.open', { id })).toEqual({
    route: expect.stringMatching(/^\/mail\//),
  });
});
