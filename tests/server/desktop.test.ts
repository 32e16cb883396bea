import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { stopProcess } from '../support/processes.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const AWKWARD = '--help <b>bold</b> & "q" \'s\' $(id) `id` C:\\new';
const AWKWARD_AS_MARKUP = '--help &lt;b&gt;bold&lt;/b&gt; &amp; "q" \'s\' $(id) `id` C:\\new';

async function watchingOn(desktop, { account, env } = {}) {
  const mailbox = await scenes.mailbox();
  const rulie = new Rulie({ ...desktop.env, ...env });
  await rulie.addAccount(mailbox.account(account));
  await rulie.importRules(rule());
  return { mailbox, rulie, watch: await rulie.watch() };
}

test('watch shows text as typed, prints a line, opens the link on a click and withdraws when read', async () => {
  const desktop = await Desktop.start();
  const { mailbox, watch } = await watchingOn(desktop, {
    account: { webmail: 'https://mail.example/?uid={uid}' },
  });
  const uid = await mailbox.deliver({
    from: '"-u <i>" <a@b.example>',
    subject: `${AWKWARD} =?utf-8?q?=1B[2J=07=00?=`,
  });
  const [shown] = await until(() => desktop.notifications.length > 0 && desktop.notifications);
  expect(shown).toMatchObject({
    app: 'Rulie',
    title: '-u <i> · a@b.example',
    body: `${AWKWARD_AS_MARKUP} ␛[2J␇␀`,
  });
  expect(await until(() => watch.lines()[0])).toMatchObject({
    kind: 'mail',
    rule: 'Everything',
    count: 1,
  });

  desktop.click(shown);
  await until(() => desktop.opened().length > 0);
  expect(desktop.opened()).toEqual([`https://mail.example/?uid=${uid}`]);
  await mailbox.setRead(uid);
  await until(() => desktop.closed.includes(shown.number));
});

test('notifications open does what a click does', async () => {
  const desktop = await Desktop.start();
  const { mailbox, rulie, watch } = await watchingOn(desktop, {
    account: { webmail: 'https://mail.example/?uid={uid}' },
  });
  const uid = await mailbox.deliver({ subject: 'By command' });
  const { id } = await until(() => watch.lines()[0]);
  await rulie.json(['notifications', 'open', id]);
  expect(await until(() => desktop.opened()[0])).toBe(`https://mail.example/?uid=${uid}`);
});

test('a local page that no browser takes is removed at once', async () => {
  const desktop = await Desktop.start();
  const { mailbox, rulie, watch } = await watchingOn(desktop, {});
  desktop.addProgram(
    'xdg-open',
    `test -s "\${1#file://}" && echo "$1" > ${desktop.folder}/opened; exit 3`,
  );
  await mailbox.deliver({ subject: 'Nowhere' });
  const { id } = await until(() => watch.lines()[0]);
  const { code, stderr } = await rulie.run(['notifications', 'open', id]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('No browser could be started')]);
  expect(existsSync(new URL(desktop.opened()[0]))).toBe(false);
});

test('a click counts even when the watcher was held up until after it', async () => {
  const desktop = await Desktop.start();
  const { mailbox, watch } = await watchingOn(desktop, {
    account: { webmail: 'https://mail.example/?uid={uid}' },
  });
  desktop.onNotify = () => watch.child.kill('SIGSTOP');
  const uid = await mailbox.deliver({ subject: 'Quick' });
  desktop.click(await until(() => desktop.notifications[0]));
  await desktop.flush();
  watch.child.kill('SIGCONT');
  expect(await until(() => desktop.opened()[0])).toBe(`https://mail.example/?uid=${uid}`);
});

test('with no notification service it waits, and shows once there is one', async () => {
  const desktop = await Desktop.start({ hasService: false });
  const { mailbox, rulie, watch } = await watchingOn(desktop);
  await mailbox.deliver({ subject: 'a < b' });
  await until(() => watch.stderr.includes('so it is waiting'));
  expect(await rulie.json(['notifications', 'list'])).toHaveLength(1);
  expect(watch.lines()).toEqual([]);

  await desktop.startService(['body']);
  await until(() => watch.lines().length > 0);
  expect(desktop.notifications).toMatchObject([{ body: 'a < b' }]);
});

test('where the bus is out of its reach notify-send tells of mail, and learns nothing of it', async () => {
  const desktop = await Desktop.start();
  const address = desktop.env.DBUS_SESSION_BUS_ADDRESS;
  const script = `#!/bin/sh\nDBUS_SESSION_BUS_ADDRESS=${address} PATH='${process.env.PATH}' exec notify-send "$@"\n`;
  writeFileSync(join(desktop.folder, 'notify-send'), script, { mode: 0o755 });
  const { mailbox, watch } = await watchingOn(desktop, {
    env: { DBUS_SESSION_BUS_ADDRESS: 'disabled:' },
  });
  await mailbox.deliver({ subject: 'Salaries' });
  await until(() => watch.lines().length > 0);
  expect(desktop.notifications).toMatchObject([{ title: 'Rulie', body: '1 new mail' }]);
});

test('with no browser that has Rulie, a click opens a private local page', async () => {
  const desktop = await Desktop.start();
  const { mailbox, watch } = await watchingOn(desktop);
  await mailbox.deliver({ subject: '<script>a</script>', body: 'Text with <img src=x>' });
  desktop.click(await until(() => watch.lines()[0] && desktop.notifications[0]));
  const path = fileURLToPath(await until(() => desktop.opened()[0]));
  const page = readFileSync(path, 'utf8');
  expect(page).toContain('Text with &lt;img src=x&gt;');
  expect(page).not.toContain('<script>');
  expect(statSync(path).mode & 0o077).toBe(0);

  await stopProcess(watch.child, 'SIGINT');
  expect(watch.child.exitCode).toBe(0);
  expect(existsSync(path)).toBe(false);
});

test('a click starts the browser last used, and has it open the reader', async () => {
  const desktop = await Desktop.start();
  const started = join(desktop.folder, 'started');
  writeFileSync(join(desktop.folder, 'vivaldi'), `#!/bin/sh\ntouch ${started}\n`, { mode: 0o755 });
  const { mailbox, rulie, watch } = await watchingOn(desktop);
  async function openBrowser() {
    const host = await rulie.host({ presents: false });
    await host.call('presenter.register', {
      kind: 'browser',
      name: 'vivaldi',
      pageUrl: 'test://page',
      usedAt: 1,
    });
    return host;
  }
  await (await openBrowser()).kill();
  await mailbox.deliver({ subject: 'For the reader' });
  desktop.click(await until(() => watch.lines()[0] && desktop.notifications[0]));

  await until(() => existsSync(started));
  const browser = await openBrowser();
  const { data } = await until(() => browser.messages.find(({ event }) => event === 'page.open'));
  expect(data.route).toMatch(/^\/mail\/\w+$/);
  expect(desktop.opened()).toEqual([]);
});

test('a click does not start and await a Firefox that forgets the add-on', async () => {
  const desktop = await Desktop.start();
  const started = join(desktop.folder, 'started');
  desktop.addProgram('firefox', `touch ${started}`);
  const { mailbox, rulie, watch } = await watchingOn(desktop);
  const host = await rulie.host({ presents: false });
  const browser = { kind: 'browser', name: 'firefox', pageUrl: 'test://page', usedAt: 1 };
  await host.call('presenter.register', { ...browser, isKept: false });
  await host.kill();
  await mailbox.deliver({ subject: 'For the reader' });
  desktop.click(await until(() => watch.lines()[0] && desktop.notifications[0]));
  expect(await until(() => desktop.opened()[0])).toMatch(/opened\.html$/);
  expect(existsSync(started)).toBe(false);
});

test('watch --background returns, and goes on notifying', async () => {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule());
  expect((await rulie.run(['watch', '--background'])).code).toBe(0);
  const [{ enginePid: pid, presenters }] = await rulie.json(['status']);
  expect(presenters).toEqual(['desktop']);
  onTestFinished(() => process.kill(pid, 'SIGKILL'));
  await mailbox.deliver({ subject: 'Unattended' });
  expect((await until(() => desktop.notifications[0])).body).toContain('Unattended');
});

test('a watcher that would show its notifications to nobody is refused', async () => {
  const { code, stderr } = await new Rulie().run(['watch', '--background', '--no-desktop']);
  expect(code).not.toBe(0);
  expect(stderr).toContain('cannot be used with');
});

test('watch --background names a fault at the start, and comes up once that has passed', async () => {
  const rulie = new Rulie((await Desktop.start()).env);
  const database = join(rulie.folder, 'rulie.db');
  mkdirSync(rulie.folder, { recursive: true });
  writeFileSync(database, 'not a database, though it is named as one'.repeat(100));
  expect(await rulie.refusal(['watch', '--background'])).toContain('damaged');
  rmSync(database);
  await until(async () => (await rulie.json(['status']))[0].isInBackground);
});

test('watch --keep-trying waits out a fault at the start', async () => {
  const rulie = new Rulie();
  const database = join(rulie.folder, 'rulie.db');
  mkdirSync(rulie.folder, { recursive: true });
  writeFileSync(database, 'not a database, though it is named as one'.repeat(100));
  const watcher = rulie.spawn(['watch', '--no-desktop', '--keep-trying']);
  await until(() => watcher.stderr.includes('damaged'));
  rmSync(database);
  await until(async () => (await rulie.json(['status']))[0].presenters.includes('desktop'));
  expect(watcher.child.exitCode).toBeNull();
});

test.each([
  ['xdg-open', 'https://mail.example/{uid}'],
  ['thunderbird', 'thunderbird'],
])("%s gets a click's activation token, and no earlier one", async (program, webmail) => {
  const desktop = await Desktop.start();
  desktop.addProgram(program, `echo "token $XDG_ACTIVATION_TOKEN" >> ${desktop.folder}/opened`);
  const rulie = new Rulie(desktop.env);
  const mailbox = await scenes.mailbox();
  await rulie.addAccount(mailbox.account({ webmail }));
  await rulie.importRules(rule());
  // The engine, which starts a mail program, runs in another process than the watcher.
  await rulie.host({ presents: false });
  const watch = await rulie.watch();
  await mailbox.deliver({ subject: 'First' });
  await mailbox.deliver({ subject: 'Second' });
  await until(() => watch.lines().length === 2);
  const [first, second] = desktop.notifications;
  desktop.signal('ActivationToken', 'us', [first.number, 'ours']);
  desktop.signal('ActivationToken', 'us', [99, 'of another program']);
  desktop.click(first);
  await until(() => desktop.opened().length === 1);
  desktop.click(second);
  await until(() => desktop.opened().length === 2);
  expect(desktop.opened()).toEqual(['token ours', 'token ']);
});
