import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stopProcess } from '../support/processes.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test('browsers and the watcher share one engine, and each takes over from the one before', async () => {
  const { mailbox, relay, rulie, host: first } = await scenes.watching();
  const second = await rulie.host();
  const watch = await rulie.watch('--no-desktop');
  await mailbox.deliver({ subject: 'To the last used' });
  await second.untilShown('To the last used');
  await first.present();
  await mailbox.deliver({ subject: 'To the first again' });
  await first.untilShown('To the first again');
  await first.settle();
  expect(relay.links.size).toBe(1);

  await first.kill();
  await until(async () => (await rulie.json(['status']))[0].presenters.length === 2);
  await mailbox.deliver({ subject: 'After a takeover' });
  await second.untilShown('After a takeover');
  expect(await second.settle()).toEqual(['To the last used', 'After a takeover']);

  second.child.stdin.end();
  await until(() => second.child.exitCode === 0);
  await mailbox.deliver({ subject: 'To the desktop' });
  await until(() => watch.lines().length > 0);
  expect(watch.lines()).toMatchObject([{ mails: [{ subject: 'To the desktop' }] }]);
  await stopProcess(watch.child);
  await until(() => relay.links.size === 0);
});

test('hosts that start together agree on one engine', async () => {
  const rulie = new Rulie();
  const hosts = await Promise.all([1, 2, 3, 4, 5].map(() => rulie.host()));
  const statuses = await Promise.all(hosts.map((host) => host.call('status')));
  expect(new Set(statuses.map(({ enginePid }) => enginePid)).size).toBe(1);
  expect(statuses[0].presenters).toHaveLength(5);
});

test('a browser that refuses a notification passes it to the next', async () => {
  const { mailbox, rulie, host } = await scenes.watching();
  const blocked = await rulie.host();
  blocked.answer = () => false;
  await mailbox.deliver({ subject: 'Passed on' });
  await host.untilShown('Passed on');
  expect(blocked.offered).toHaveLength(1);
});

test('a running engine sees what commands change, also in a data folder with a long path', async () => {
  const rulie = new Rulie();
  rulie.env.RULIE_HOME = `${rulie.folder}/${'long ü '.repeat(20)}x`;
  const host = await rulie.host();
  const mailbox = await scenes.mailbox();
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule());
  await mailbox.deliver({ subject: 'At once' });
  await host.untilShown('At once');
  expect(host.messages).toContainEqual({
    event: 'changed',
    data: { topics: expect.arrayContaining(['rules']) },
  });
  await host.kill('SIGTERM');
});

test.each(['data', 'long ü '.repeat(20)])(
  'a copy of the folder "%s" has an engine of its own',
  async (name) => {
    const rulie = new Rulie();
    rulie.env.RULIE_HOME = join(rulie.home, name);
    await rulie.importRules(rule('Kept'));
    const host = await rulie.host();
    const copy = rulie.copy();
    await copy.json(['rules', 'remove', 'Kept']);
    expect(await host.list('rules.list')).toHaveLength(1);
    const second = await copy.host();
    expect(await second.call('status')).toMatchObject({ enginePid: second.child.pid, rules: 0 });

    symlinkSync(rulie.env.RULIE_HOME, join(rulie.home, 'link'));
    const [{ enginePid }] = await rulie.at(join(rulie.home, 'link')).json(['status']);
    expect(enginePid).toBe(host.child.pid);
    await host.kill('SIGTERM');
  },
);
