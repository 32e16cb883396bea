import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Browser, startDesktop } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { cloneProject, npm } from '../support/project-copy.ts';
import { MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';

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

test('"npm run package" makes both archives, and web-ext finds no error', SLOW, async () => {
  const clone = cloneProject();
  expect(await npm(clone, 'run', 'package')).toMatch(/errors\s+0/);
  const archives = readdirSync(join(clone, 'packages'));
  expect(archives).toEqual([
    expect.stringMatching(/chrome\.zip$/),
    expect.stringMatching(/firefox\.zip$/),
  ]);
  expect(readFileSync(join(clone, 'packages', archives[0])).includes('manifest.json')).toBe(true);
});
