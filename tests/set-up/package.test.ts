import { execFileSync } from 'node:child_process';
import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { RELEASES } from '../releases/recordings.ts';
import { Browser, startDesktop } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { buildRelease, cloneProject, npm } from '../support/project-copy.ts';
import { digestIn, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const SLOW = { timeout: 20 * MINUTE };

const SOURCES = {
  tarball: async (clone) => join(clone, (await npm(clone, 'pack')).trim().split('\n').at(-1)),
  'git URL': async (clone) => `git+${decodeURI(pathToFileURL(clone))}`,
};

test.each([
  ['tarball', 'chrome', 'chromium'],
  ['git URL', 'firefox', 'firefox'],
])(
  'installed from a %s and then deleted, it notifies in %s',
  SLOW,
  async (source, family, name) => {
    const folder = scratchFolder('empty');
    writeFileSync(join(folder, 'package.json'), '{}');
    await npm(folder, 'install', await SOURCES[source](cloneProject()));
    expect(readdirSync(join(folder, 'node_modules/rulie/dist'))).toEqual([
      'chrome',
      'firefox',
      'host',
    ]);

    const [desktop, mailbox] = [await startDesktop(), await scenes.mailbox()];
    const rulie = new Rulie(desktop.env);
    rulie.program = [join(folder, 'node_modules/.bin/rulie')];
    await rulie.json(['install', '--browser', name]);
    rmSync(folder, { recursive: true });
    rulie.program = [join(rulie.home, '.local/bin/rulie')];
    await watchIn({ rulie }, mailbox, [rule()]);

    const dist = join(rulie.home, '.local/share/rulie-program');
    const browser = await Browser.start(family, { desktop, rulie, dist, hasHost: false });
    await mailbox.deliver({ subject: 'From the package' });
    desktop.click(await browser.untilNotified('From the package'));
    await (await browser.untilTab('#/mail/')).untilText('From the package');
  },
);

describe('"npm run package"', SLOW, () => {
  const made = {};
  beforeAll(async () => {
    const clone = cloneProject();
    made.output = await npm(clone, 'run', 'package');
    made.paths = readdirSync(join(clone, 'packages')).map((name) => join(clone, 'packages', name));
  }, SLOW.timeout);

  /** Installs from the archive where no Node is to be found, and deletes what was unpacked. */
  async function installArchive(rulie) {
    const [folder, tools] = [scratchFolder('Dównloads'), scratchFolder('tools')];
    execFileSync('tar', [
      '-xzf',
      made.paths.find((path) => path.endsWith('.tar.gz')),
      '-C',
      folder,
    ]);
    for (const name of ['dirname', 'uname']) {
      symlinkSync(`/usr/bin/${name}`, join(tools, name));
    }
    const { PATH } = rulie.env;
    rulie.env.PATH = tools;
    rulie.program = [join(folder, readdirSync(folder)[0], 'install.sh')];
    await rulie.json(['--browser', 'chromium']);
    rulie.env.PATH = PATH;
    rmSync(folder, { recursive: true });
    rulie.program = [join(rulie.home, '.local/bin/rulie')];
  }

  test('makes both extensions and the archive, and web-ext finds no error', () => {
    expect(made.output).toMatch(/errors\s+0/);
    expect(made.paths).toEqual([
      expect.stringMatching(/chrome\.zip$/),
      expect.stringMatching(/firefox\.zip$/),
      expect.stringMatching(/linux-\w+\.tar\.gz$/),
      expect.stringMatching(/source\.zip$/),
      expect.stringMatching(/store$/),
    ]);
    expect(readFileSync(made.paths[0]).includes('manifest.json')).toBe(true);
    for (const lack of [
      'no repository',
      'no chromeStoreId',
      'No Microsoft client',
      'No Google client',
    ]) {
      expect(made.output).toContain(lack);
    }
  });

  test('makes an archive that notifies in a browser with its own Node', async () => {
    const [desktop, mailbox] = [await startDesktop(), await scenes.mailbox()];
    const rulie = new Rulie(desktop.env);
    await installArchive(rulie);
    await watchIn({ rulie }, mailbox, [rule()]);
    const dist = join(rulie.home, '.local/share/rulie-program');
    const browser = await Browser.start('chrome', { desktop, rulie, dist, hasHost: false });
    await mailbox.deliver({ subject: 'From the archive' });
    await browser.untilNotified('From the archive');
    const [{ enginePid }] = await rulie.json(['status']);
    expect(readlinkSync(`/proc/${enginePid}/exe`)).toContain(dist);

    await rulie.json(['uninstall', '--purge']);
    expect(existsSync(dist)).toBe(false);
  });

  test.each(RELEASES)(
    'makes an archive that upgrades a running %s, with its data',
    async (release) => {
      const [rulie, mailbox] = [new Rulie(), await scenes.mailbox()];
      rulie.program = [process.execPath, join(buildRelease(release), 'dist/host/rulie.js')];
      await rulie.json(['install', '--browser', 'chromium']);
      rulie.program = [join(rulie.home, '.local/bin/rulie')];
      await watchIn({ rulie }, mailbox, [rule(), digestIn(HOUR)]);
      const watcher = await rulie.watch('--no-desktop');
      await mailbox.deliver({ subject: 'Before' });
      await until(() => watcher.lines().length === 1);
      const [before] = await rulie.json(['status']);

      await installArchive(rulie);
      await mailbox.deliver({ subject: 'After' });
      await until(() => watcher.stdout.includes('After'));
      expect(watcher.lines().map(({ mails }) => mails[0].subject)).toEqual(['Before', 'After']);
      expect((await rulie.json(['status']))[0].build).not.toBe(before.build);
      expect(await rulie.json(['notifications', 'list', '--rule', 'Digest'])).toHaveLength(2);
      expect((await rulie.run(['doctor'])).stdout).toContain('answers for Chromium.');
      await rulie.json(['uninstall']);
      await until(() => watcher.child.exitCode === 0);
    },
  );
});
