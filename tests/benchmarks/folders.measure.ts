import { setTimeout as delay } from 'node:timers/promises';
import { test } from 'vitest';
import { ALL_MAIL, Gmail } from '../support/gmail.ts';
import { without } from '../support/relay.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { repeat, report, timed } from './figures.ts';
import { fillSent, firstRunRules, WANTED } from './workloads.ts';

const scenes = useDovecot();
const FOLDERS = ['INBOX', ...Array.from({ length: 30 }, (_, index) => `Folder ${index}`)];

/** From the delivery, and so with the half second that Dovecot takes to announce it. */
async function timeMail({ mailbox, host }, folder) {
  const count = host.shown.length;
  const time = await timed(async () => {
    await mailbox.deliver(WANTED['from a person'](), { folder });
    await until(() => host.shown.length > count);
  });
  // Up to three notifications in five seconds show at once.
  await delay(1800);
  return time;
}

test('31 folders: delay', async () => {
  const scene = await scenes.watching({ folders: FOLDERS, account: { allFolders: true } });
  await until(() => scene.relay.idlers === 2);
  report(
    '31 folders, from delivery: the inbox',
    await repeat(5, () => timeMail(scene, 'INBOX')),
    'ms',
  );
  const later = await repeat(5, (index) => timeMail(scene, FOLDERS.at(-1 - index)));
  report('31 folders, from delivery: a later folder, by NOTIFY', later, 'ms', { most: 3000 });
  const made = await repeat(5, async (index) => {
    await scene.mailbox.createFolders(`Made ${index}`);
    return timeMail(scene, `Made ${index}`);
  });
  report('31 folders, from delivery: a folder that was just made', made, 'ms', { most: 3000 });
});

test.each([
  ['with NOTIFY', {}],
  ['without NOTIFY', { onReply: without('NOTIFY') }],
  ['without LIST-STATUS too', { onReply: without('NOTIFY', 'LIST-STATUS') }],
])('31 folders: commands %s', async (name, hooks) => {
  const { host, relay } = await scenes.watching({
    folders: FOLDERS,
    hooks,
    account: { allFolders: true },
  });
  const counts = await repeat(31, async () => {
    await until(() => relay.idlers === 2);
    const before = relay.commands.length;
    await host.call('mail.check');
    await until(() => relay.idlers === 2);
    return relay.commands.length - before;
  });
  report(
    `31 folders, commands a check ${name}`,
    counts,
    '',
    name.includes('too') ? {} : { most: 20 },
  );
});

test.each([3, 30])('the stand-in for Gmail with %i labels', async (count) => {
  const labels = FOLDERS.slice(1, count + 1);
  const [gmail, host] = [await Gmail.start({ labels }), await new Rulie().host()];
  await host.call('rules.create', { rule: rule() });
  await host.call('accounts.create', gmail.account({ folders: ['INBOX', ...labels] }));
  await host.untilState('watching');
  await host.settle();
  const runs = await repeat(5, async (index) => {
    await delay(1800);
    const [label, before] = [labels.at(-1 - (index % 2)), gmail.relay.commands.length];
    const time = await timed(async () => {
      const place = { id: `${index + 1}`, folders: [ALL_MAIL, label], labels: [label] };
      gmail.deliver({ subject: `Mail ${index}` }, place);
      await until(() => host.shown.length > index);
    });
    await until(() => gmail.relay.idlers === 2);
    return { time, commands: gmail.relay.commands.length - before };
  });
  const of = (key) => runs.map((run) => run[key]);
  report(`Gmail's stand-in, ${count} labels, from delivery`, of('time'), 'ms', { most: 3000 });
  report('  commands a mail', of('commands'), '');
});

test('reading 5,000 sent mails', async () => {
  const runs = await repeat(3, async () => {
    const { mailbox, host, rulie } = await scenes.watching({
      rules: [],
      account: { port: scenes.dovecot.tlsPort, security: 'tls' },
      before: (scene) => fillSent(scene.mailbox, 5000),
    });
    const isRead = () =>
      rulie.query("SELECT 1 FROM sent_folders WHERE cursor ->> 'isComplete'").length > 0;
    const startedAt = performance.now();
    await host.call('rules.import', { text: JSON.stringify(firstRunRules()) });
    await mailbox.deliver(WANTED['from a person']());
    const [read, notified] = await Promise.all(
      [isRead, () => host.shown.length > 0].map(
        async (look) => (await until(look)) && performance.now() - startedAt,
      ),
    );
    return { read, notified };
  });
  report(
    'Reading 5,000 sent mails',
    runs.map(({ read }) => read),
    'ms',
    { most: 10_000 },
  );
  report(
    '  a mail delivered at its start has notified after',
    runs.map(({ notified }) => notified),
    'ms',
  );
});
