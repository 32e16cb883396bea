import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { FIREFOX_ID } from '../../manifests/identity.ts';
import { VERSION } from '../../native-host/api/protocol.ts';
import { condaFolder } from '../../scripts/conda-packages.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { fillServer } from '../support/flows.ts';
import { cloneProject } from '../support/project-copy.ts';
import { MINUTE } from '../support/rules.ts';
import { PROJECT, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';
import { startMozilla } from './support/mozilla.ts';

const SLOW = { timeout: 20 * MINUTE };
const REPOSITORY = 'https://code.example/owner/rulie';
const PATH = `${join(condaFolder('linux-node'), 'bin')}:${process.env.PATH}`;
const ENV = { ...process.env, PATH, NODE_ENV: '', npm_config_prefer_offline: 'true' };

const made = {};
const packaged = (name) => join(made.clone, 'packages', name);
const zipOf = (part) => packaged(`rulie-${VERSION}-${part}.zip`);
const listing = (name) => readFileSync(packaged(`store/${name}`));

async function run(cwd, [program, ...args], env = {}) {
  const options = { cwd, env: { ...ENV, ...env }, maxBuffer: 2 ** 26 };
  return (await promisify(execFile)(program, args, options)).stdout;
}

/** Without a key in its manifest, an unpacked extension's id comes from its path. So it stands in for a store's. */
function chromeIdOf(folder) {
  const digits = [...createHash('sha256').update(folder).digest('hex').slice(0, 32)];
  return digits.map((digit) => String.fromCharCode(97 + Number.parseInt(digit, 16))).join('');
}

function hashesIn(zip) {
  const hashOf = (content) => createHash('sha256').update(content).digest('hex');
  const files = Object.entries(unzipSync(zip)).filter(([name]) => !name.endsWith('/'));
  return Object.fromEntries(files.map(([name, content]) => [name, hashOf(content)]));
}

beforeAll(async () => {
  made.clone = cloneProject();
  made.fromStore = realpathSync(scratchFolder('store'));
  const chromeStoreId = chromeIdOf(join(made.fromStore, 'chrome'));
  const publisher = { repository: REPOSITORY, chromeStoreId, firefoxChannel: 'unlisted' };
  writeFileSync(join(made.clone, 'manifests/publisher.json'), JSON.stringify(publisher));
  // As the release workflow has it when only this secret is there.
  const secrets = {
    RULIE_MICROSOFT_CLIENT_ID: 'built-in',
    RULIE_GOOGLE_CLIENT_ID: '',
    RULIE_GOOGLE_CLIENT_SECRET: '',
  };
  made.output = await run(made.clone, ['npm', 'run', 'package'], secrets);
  for (const family of FAMILIES) {
    await run(made.fromStore, ['unzip', '-q', zipOf(family), '-d', family]);
  }
}, SLOW.timeout);

test(
  'the source archive rebuilds to the same files, in another place and with packages of its own',
  SLOW,
  async () => {
    const folder = scratchFolder('reviewer');
    await run(folder, ['unzip', '-q', zipOf('source')]);
    await run(folder, ['npm', 'run', 'package'], { TZ: 'Asia/Tokyo' });
    for (const part of ['firefox', 'chrome', 'source']) {
      const rebuilt = readFileSync(join(folder, 'packages', `rulie-${VERSION}-${part}.zip`));
      expect(Object.keys(hashesIn(rebuilt)).length).toBeGreaterThan(20);
      expect(hashesIn(rebuilt)).toEqual(hashesIn(readFileSync(zipOf(part))));
    }
    await run(folder, ['diff', '-r', 'dist/firefox', join(made.fromStore, 'firefox')]);
  },
);

test('the listing has its texts, its pictures in their sizes, and a reason for each permission', () => {
  const sizeOf = (name) => `${listing(name).readUInt32BE(16)}x${listing(name).readUInt32BE(20)}`;
  const pictures = readdirSync(packaged('store')).filter((name) => name.endsWith('.png'));
  expect(pictures.map(sizeOf)).toEqual(['128x128', '1280x800', '1280x800', '1280x800', '440x280']);
  expect(`${listing('listing-fr.txt')}`).toMatch(/SUMMARY\n\nVous signale .*DESCRIPTION\n\nSoyez/s);
  const manifest = JSON.parse(readFileSync(join(made.fromStore, 'chrome/manifest.json'), 'utf8'));
  expect(manifest.key).toBeUndefined();
  expect(manifest.permissions).toContain('nativeMessaging');
  for (const permission of manifest.permissions) {
    expect(`${listing('chrome-privacy.txt')}`).toMatch(
      new RegExp(`^${permission}\\n.{30,}\\.$`, 'm'),
    );
  }
  expect(`${listing('chrome-reviewers.txt')}`.length).toBeLessThanOrEqual(500);
  for (const name of readdirSync(packaged('store')).filter((each) => !pictures.includes(each))) {
    expect(`${listing(name)}`, name).not.toMatch(/\{[A-Z]+\}/);
  }
  expect(made.output.match(/^(Note: |::warning::).*/gm)).toEqual([
    expect.stringContaining('No Google client'),
  ]);
});

test.each(FAMILIES)(
  "in %s, a reviewer starts with no host, installs the download, and gets the demo's mail",
  SLOW,
  async (family) => {
    const browser = await Browser.start(family, { hasHost: false, dist: made.fromStore });
    const { welcome: page, rulie } = browser;
    const name = `rulie-${VERSION}-linux-${process.arch}.tar.gz`;
    const link = await (await page.find('a', name)).evaluate(({ href }) => href);
    expect(link).toBe(`${REPOSITORY}/releases/download/v${VERSION}/${name}`);
    const folder = scratchFolder('Downloads');
    await run(folder, ['tar', '-xzf', packaged(name), '--strip-components=1']);
    rulie.program = ['sh', join(folder, 'install.sh')];
    expect((await rulie.run([])).stdout).toContain('finds the host by itself');
    await page.untilText('Enter the server myself');

    await page.type('Email address', 'me@outlook.com\n');
    await page.untilText('You sign in on Microsoft’s own page');
    expect(await page.text()).not.toContain('Client id');
    await page.page.evaluate(() => location.reload());

    const demo = spawn(process.execPath, ['scripts/run.mjs', 'scripts/start.ts', 'mailbox'], {
      cwd: cloneProject(),
    });
    onTestFinished(() => demo.kill());
    let printed = '';
    demo.stdout.on('data', (text) => {
      printed += text;
    });
    const [, email, host, port, password] = await until(() =>
      /address: (.*)\n.*server: (.*)\n.*\n.*Port: (.*)\n.*Password: (.*)\n/.exec(printed),
    );
    await fillServer(page, { email, host, port, password });
    await page.choose('Security', 'None (this computer only)');
    await page.click('Save account');
    await page.click('Quiet nights');
    await page.click('Add these rules');
    await until(() => browser.desktop.notifications.some(({ title }) => title.includes('@')));
  },
);

test('without the secrets the add-on is not signed, and that is said', async () => {
  const output = await run(made.clone, ['npm', 'run', 'sign'], {
    WEB_EXT_API_KEY: '',
    WEB_EXT_API_SECRET: '',
    GITHUB_ACTIONS: 'true',
  });
  expect(output).toContain('::warning::The Firefox add-on is not signed');
  expect(existsSync(packaged('updates.json'))).toBe(false);
});

test("with them, Mozilla's stand-in gets the add-on, its source and the reviewers' steps", async () => {
  const { env, taken } = await startMozilla();
  await run(made.clone, ['npm', 'run', 'sign'], env);
  expect(taken.channel).toBe('unlisted');
  expect(hashesIn(taken.addOn)).toEqual(hashesIn(readFileSync(zipOf('firefox'))));
  expect(taken.source.equals(readFileSync(zipOf('source')))).toBe(true);
  expect(taken.metadata.version.approval_notes).toContain('npm start -- mailbox');
  const name = `rulie-${VERSION}-firefox.xpi`;
  const manifest = JSON.parse(
    Buffer.from(unzipSync(readFileSync(packaged(name)))['manifest.json']),
  );
  expect(manifest.browser_specific_settings.gecko.update_url).toBe(
    `${REPOSITORY}/releases/latest/download/updates.json`,
  );
  expect(
    JSON.parse(readFileSync(packaged('updates.json'), 'utf8')).addons[FIREFOX_ID].updates,
  ).toEqual([
    { version: VERSION, update_link: `${REPOSITORY}/releases/download/v${VERSION}/${name}` },
  ]);
});

test('actionlint finds no fault in the workflows', async () => {
  const workflows = readdirSync(join(PROJECT, '.github/workflows')).map(
    (name) => `.github/workflows/${name}`,
  );
  const tools = join(condaFolder('actionlint'), 'bin');
  expect(workflows).toHaveLength(2);
  expect(
    await run(PROJECT, [join(tools, 'actionlint'), ...workflows], { PATH: `${tools}:${PATH}` }),
  ).toBe('');
});
