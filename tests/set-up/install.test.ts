import { createHash } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { shakeHands } from '../../install/handshake.ts';
import { SqliteHandle } from '../../native-host/system/sqlite.ts';
import { Desktop } from '../support/desktop.ts';
import { Keyring } from '../support/keyring.ts';
import { cloneProject } from '../support/project-copy.ts';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { PROJECT } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());

function otherBuild(rulie) {
  const dist = join(rulie.home, 'other');
  cpSync(join(PROJECT, 'dist'), dist, { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(dist, 'node_modules'));
  appendFileSync(join(dist, 'host/rulie.js'), '// other\n');
  return dist;
}

function contentsUnder(folder) {
  const paths = filesUnder(folder).map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(
    paths.map((path) => [path, createHash('sha1').update(readFileSync(path)).digest('hex')]),
  );
}

test('install.sh can be run twice, in awkward paths, and outlives the clone and the PATH', async () => {
  const rulie = new Rulie();
  const home = join(rulie.home, "Zoë O'Neil $HOME");
  const clone = cloneProject();
  rulie.env.HOME = home;
  rulie.program = [join(clone, 'install/install.sh')];
  const names = ['chrome', 'chromium', 'edge', 'brave', 'vivaldi', 'firefox', 'librewolf'];
  expect((await rulie.run([])).stdout).toContain('Load unpacked');
  const lines = await rulie.json(names.flatMap((name) => ['--browser', name]));
  expect(lines.map(({ browser }) => browser)).toEqual(names);
  rmSync(clone, { recursive: true });

  const { path, allowed_extensions } = readJson(lines[5].manifest);
  const { browser_specific_settings } = readJson(join(dirname(path), 'firefox/manifest.json'));
  expect(allowed_extensions).toEqual([browser_specific_settings.gecko.id]);
  rulie.program = [join(home, '.local/bin/rulie')];
  rulie.env.PATH = '/nowhere';
  expect((await rulie.run(['doctor'])).stdout).toContain('The host starts and answers');

  await rulie.json(['autostart', 'on']);
  expect(readFileSync(join(home, '.config/autostart/rulie.desktop'), 'utf8')).toContain(
    'watch --supervised',
  );
  await rulie.json(['uninstall']);
  expect(filesUnder(home)).toEqual([]);
  expect(existsSync(join(rulie.folder, 'rulie.db'))).toBe(true);
});

test('after a change of Node the host still starts, or doctor names the command that mends it', async () => {
  const rulie = new Rulie();
  const [{ manifest }] = await rulie.json(['install', '--browser', 'chromium']);
  const { path } = readJson(manifest);
  writeFileSync(path, readFileSync(path, 'utf8').replace(`'${process.execPath}'`, '/gone/node'));
  expect(await shakeHands(path)).toBe(readJson(join(PROJECT, 'package.json')).version);

  for (const { parentPath, name } of filesUnder(dirname(path))) {
    if (/better-sqlite3.*\.node$/.test(join(parentPath, name))) {
      writeFileSync(join(parentPath, name), 'built for another Node');
    }
  }
  expect((await rulie.run(['doctor'])).stdout).toMatch(
    /not built for Node.*\s+Run "rulie install"/,
  );
  await rulie.json(['install', '--browser', 'chromium']);
  expect((await rulie.run(['doctor'])).code).toBe(0);
});

test('an upgrade replaces the running engine and watcher, and keeps what is pending', async () => {
  const [mailbox, rulie] = [await scenes.mailbox(), new Rulie()];
  const current = rulie.program;
  rulie.program = [process.execPath, join(otherBuild(rulie), 'host/rulie.js')];
  await rulie.json(['install', '--browser', 'chromium']);
  rulie.program = [join(rulie.home, '.local/bin/rulie')];
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule(), digestIn(HOUR));
  const host = await rulie.host({ presents: false });
  const watcher = await rulie.watch('--no-desktop');
  await mailbox.deliver({ subject: 'Before' });
  await host.untilPending('Before');
  await until(() => watcher.lines().length === 1);
  const [before] = await rulie.json(['status']);

  rulie.program = current;
  await rulie.json(['install', '--browser', 'chromium']);
  await until(() => host.child.exitCode !== null);
  await mailbox.deliver({ subject: 'After' });
  await until(() => watcher.stdout.includes('After'));
  expect(watcher.lines().map(({ mails }) => mails[0].subject)).toEqual(['Before', 'After']);
  expect((await rulie.json(['status']))[0].build).not.toBe(before.build);
  expect(await rulie.json(['notifications', 'list', '--rule', 'Digest'])).toHaveLength(2);
  const builds = readdirSync(join(rulie.home, '.local/share/rulie-program')).filter((name) =>
    name.startsWith('app-'),
  );
  expect(builds).toHaveLength(1);

  await rulie.json(['uninstall']);
  await until(() => watcher.child.exitCode === 0);
});

test('installing the same build again leaves a running host alone', async () => {
  const rulie = new Rulie();
  await rulie.json(['install', '--browser', 'chromium']);
  const fromClone = rulie.program;
  rulie.program = [join(rulie.home, '.local/bin/rulie')];
  const host = await rulie.host();
  const { enginePid } = await host.call('status');
  rulie.program = fromClone;
  await rulie.json(['install', '--browser', 'firefox']);
  expect(await host.call('status')).toMatchObject({ enginePid });
});

test.each([
  [
    'a build that does not start',
    'does not start',
    ({ dist }) =>
      appendFileSync(
        join(dist, 'host/run.mjs'),
        'if (import.meta.url.includes("app-")) throw new Error("no");',
      ),
  ],
  [
    'a host that ends at once',
    'ended with code 3',
    ({ dist }) =>
      appendFileSync(
        join(dist, 'host/run.mjs'),
        'if (process.argv[2] === "host") process.exit(3);',
      ),
  ],
  [
    'a launcher that cannot be written',
    'cannot be written',
    ({ program }) => mkdirSync(join(program, 'rulie-host.new')),
  ],
  [
    'data of a newer Rulie',
    'newer version',
    ({ rulie }) => {
      const database = new SqliteHandle(join(rulie.folder, 'rulie.db'));
      database.execute('PRAGMA user_version = 99');
      database.close();
    },
  ],
])('an install that fails over %s leaves the old one as it was', async (_name, words, spoil) => {
  const rulie = new Rulie();
  await rulie.json(['install', '--browser', 'chromium']);
  const [program, dist] = [join(rulie.home, '.local/share/rulie-program'), otherBuild(rulie)];
  appendFileSync(join(dist, 'chrome/manifest.json'), '\n');
  const before = contentsUnder(join(rulie.home, '.local'));
  spoil({ rulie, dist, program });
  rulie.program = [process.execPath, join(dist, 'host/rulie.js')];
  expect(await rulie.refusal(['install', '--browser', 'chromium'])).toContain(words);
  expect(contentsUnder(join(rulie.home, '.local'))).toMatchObject(before);
});

test('a package that npm has left without SQLite says to repeat npm install', async () => {
  const rulie = new Rulie();
  cpSync(join(PROJECT, 'dist'), join(rulie.home, 'bare'), { recursive: true });
  rulie.program = [process.execPath, join(rulie.home, 'bare/host/rulie.js')];
  expect(await rulie.refusal(['install', '--browser', 'chromium'])).toContain(
    'repeat the "npm install"',
  );
});

test('installing again keeps the data folder that was chosen before', async () => {
  const rulie = new Rulie();
  await rulie.importRules(rule('Kept'));
  await rulie.json(['install', '--browser', 'chromium']);
  delete rulie.env.RULIE_HOME;
  await rulie.json(['install', '--browser', 'chromium']);
  await rulie.json(['autostart', 'on']);
  rulie.program = [join(rulie.home, '.local/bin/rulie')];
  expect(await rulie.json(['rules', 'list'])).toMatchObject([{ name: 'Kept' }]);
});

test("--purge erases the data and the keychain's key, and nothing that is not Rulie's", async () => {
  const desktop = await Desktop.start();
  const rulie = new Rulie(desktop.env);
  const keyring = new Keyring(desktop, rulie.home);
  await keyring.startUnlocked();
  await rulie.addAccount((await scenes.mailbox()).account());
  const keys = () =>
    keyring.call({ member: 'SearchItems', signature: 'a{ss}', body: [[['service', 'Rulie']]] });
  expect(await keys()).toHaveLength(1);
  const others = [join(rulie.folder, 'notes.txt'), join(rulie.home, '.local/bin/rulie')];
  const program = join(rulie.home, '.local/share/rulie-program');
  for (const path of others) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, 'mine');
  }
  await rulie.json(['install', '--browser', 'firefox']);
  rulie.program = [join(program, 'rulie')];
  await rulie.host();
  await rulie.json(['uninstall', '--purge']);
  expect(existsSync(program)).toBe(false);
  expect(await keys()).toEqual([]);
  expect(readdirSync(rulie.folder)).toEqual(['notes.txt']);
  expect(others.map((path) => readFileSync(path, 'utf8'))).toEqual(['mine', 'mine']);
});

test('on a terminal, install says that Firefox forgets the add-on, and offers start at login', async () => {
  const rulie = new Rulie();
  const terminal = rulie.inTerminal(['install', '--browser', 'firefox', '--browser', 'chrome']);
  await until(() => terminal.stdout.includes('Start Rulie at login'));
  expect(terminal.stdout).toMatch(/forgets it at each restart.*Leave Developer mode on/s);
  terminal.child.stdin.write('y\r');
  await until(() => terminal.child.exitCode === 0);
  expect(existsSync(join(rulie.home, '.config/autostart/rulie.desktop'))).toBe(true);
});

test('Firefox as a Snap gets the extension in a folder that it may read', async () => {
  const rulie = new Rulie();
  const folder = join(rulie.home, 'snap/firefox/common/rulie-extension');
  mkdirSync(dirname(folder), { recursive: true });
  const { stdout } = await rulie.run(['install', '--browser', 'firefox']);
  expect(stdout).toContain(join(folder, 'manifest.json'));
  const hashesUnder = (path) => Object.values(contentsUnder(path)).sort();
  expect(hashesUnder(folder)).toEqual(hashesUnder(join(PROJECT, 'dist/firefox')));
  await rulie.json(['uninstall']);
  expect(readdirSync(dirname(folder))).toEqual([]);
});

test('an unknown browser is refused, and a sandboxed one explained', async () => {
  const rulie = new Rulie();
  mkdirSync(join(rulie.home, '.var/app/com.brave.Browser'), { recursive: true });
  expect(await rulie.refusal(['install', '--browser', 'lynx'])).toContain('Choose from chrome');
  expect((await rulie.run(['doctor'])).stdout).toContain('Brave is installed as a Flatpak');
});

test.each(['chrome', 'firefox'])('the %s build can reach no web page', (family) => {
  const manifest = readJson(join(PROJECT, 'dist', family, 'manifest.json'));
  const reaching = /content_scripts|host_permissions|web_accessible|externally_connectable/;
  expect(Object.keys(manifest).filter((key) => reaching.test(key))).toEqual([]);
  expect(manifest.permissions).not.toContain('tabs');
});
