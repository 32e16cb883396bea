import { test } from 'vitest';
import { stopProcess } from '../support/processes.ts';
import { HOUR, MINUTE, rule, WEEK } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { memoryOf, processorTimeOf, repeat, report } from './figures.ts';
import { onMeasuredNode } from './peers.ts';
import { Tap } from './tap.ts';
import { DIGESTED, dropMails, fillSent, firstRunRules, WANTED } from './workloads.ts';

const scenes = useDovecot({ settings: 'ssl = no' });

/** Until then a page would show progress, and ask again at each step of it. */
async function replayToEnd(host, params) {
  let steps = 0;
  const isDone = async () => {
    steps += 1;
    const { awaited, isReading } = await host.call('rules.replay', params);
    return awaited === 0 && !isReading;
  };
  const changes = () => host.messages.filter(({ event }) => event === 'changed').length;
  for (let seen = changes(); !(await isDone()); ) {
    await until(() => changes() > seen);
    seen = changes();
  }
  return steps;
}

test.each([3000, 30_000])('%i unread mails that have notified', async (count) => {
  const [rulie, mailbox] = [onMeasuredNode(new Rulie()), await scenes.mailbox()];
  const tap = await Tap.start(scenes.dovecot.port);
  await rulie.addAccount(mailbox.account({ port: tap.port }));
  await rulie.importRules(rule());
  dropMails(mailbox, count);
  await (await mailbox.imap('INBOX')).fetchAll('1:*', { headers: true });
  let host = await rulie.host();
  await until(() => host.shown.reduce((sum, each) => sum + each.count, 0) === count, 10 * MINUTE);
  // With gaps between the unread ones, no server can name them all in one range.
  const everyTenth = Array.from({ length: count / 10 }, (_, index) => 10 * index + 1);
  for (const part of [0, 1, 2].map((third) =>
    everyTenth.filter((_, index) => index % 3 === third),
  )) {
    await (await mailbox.imap('INBOX')).messageFlagsAdd(part.join(), ['\\Seen'], { uid: true });
  }
  await host.call('mail.check');
  const checks = await repeat(5, async () => {
    await tap.untilQuiet();
    const before = tap.bytes;
    await host.call('mail.check');
    await tap.untilQuiet();
    return (tap.bytes - before) / 1024;
  });
  report(`A check with ${count} mails that have notified`, checks, 'KB', { most: 5 });

  await stopProcess(host.child);
  host = await rulie.host();
  await host.untilState('watching');
  const { pid } = host.child;
  const before = processorTimeOf(pid);
  const peaks = [];
  const sampling = setInterval(() => peaks.push(memoryOf(pid)), 250);
  await replayToEnd(host, { rules: firstRunRules() });
  clearInterval(sampling);
  report(
    `The first replay of ${count} mails: processor time`,
    (processorTimeOf(pid) - before) / 1000,
    's',
  );
  report('  most memory', Math.max(memoryOf(pid), ...peaks), 'MB');
  await stopProcess(host.child);
});

test("from a new account to the first run's proposal", async () => {
  const mailbox = await scenes.mailbox();
  const makers = [...DIGESTED, ...Object.values(WANTED)];
  for (let index = 1000; index > 0; index -= 1) {
    const mail = { to: mailbox.user, ...makers[index % makers.length]() };
    mailbox.drop(mail, { arrivedAt: Date.now() - (index * (WEEK - HOUR)) / 1000, isRead: true });
  }
  await (await mailbox.imap('INBOX')).fetchAll('1:*', { headers: true, bodyStructure: true });
  await fillSent(mailbox, 5000);
  const runs = await repeat(3, async () => {
    const host = await onMeasuredNode(new Rulie()).host();
    const startedAt = performance.now();
    await host.call('accounts.create', mailbox.account());
    const steps = await replayToEnd(host, { added: firstRunRules() });
    const time = (performance.now() - startedAt) / 1000;
    await stopProcess(host.child);
    return { time, steps };
  });
  const of = (key) => runs.map((run) => run[key]);
  report(
    'From a new account with 5,000 sent and 1,000 recent mails to the proposal',
    of('time'),
    's',
    { most: 5 },
  );
  report('  steps of progress', of('steps'), '');
});
