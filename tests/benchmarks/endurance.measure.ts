import { setTimeout as delay } from 'node:timers/promises';
import { test } from 'vitest';
import { DAY, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { median, memoryOf, processorTimeOf, repeat, report } from './figures.ts';
import { onMeasuredNode } from './peers.ts';
import { DIGESTED, dropMails, firstRunRules, WANTED } from './workloads.ts';

const scenes = useDovecot();

async function withAccounts(count, rules = [rule()]) {
  const rulie = new Rulie();
  const mailboxes = await repeat(count, () => scenes.mailbox());
  const setUp = await rulie.host();
  await setUp.call('rules.import', { text: JSON.stringify(rules) });
  for (const mailbox of mailboxes) {
    await setUp.call(
      'accounts.create',
      mailbox.account({ port: scenes.dovecot.tlsPort, security: 'tls' }),
    );
  }
  await setUp.kill('SIGTERM');
  return { rulie, mailboxes };
}

async function startWatching(rulie) {
  const host = await rulie.host();
  await until(async () =>
    (await host.list('accounts.list')).every(({ state }) => state === 'watching'),
  );
  return host;
}

test('at rest', async () => {
  const { pid } = (await startWatching((await withAccounts(10)).rulie)).child;
  // Past the first check, which still compiles its code. Each minute after holds one check an account.
  await delay(1.5 * MINUTE);
  const shares = await repeat(3, async () => {
    const before = processorTimeOf(pid);
    await delay(MINUTE);
    return (100 * (processorTimeOf(pid) - before)) / MINUTE;
  });
  report('At rest with ten accounts: share of a core', shares, '%', { most: 0.1 });
});

test('ten times the accounts', async () => {
  const costs = [];
  for (const count of [5, 50]) {
    const { pid } = (await startWatching((await withAccounts(count)).rulie)).child;
    costs.push({ time: processorTimeOf(pid), memory: memoryOf(pid) });
  }
  report(
    'Ten times the accounts (50): processor time to start',
    costs[1].time / costs[0].time,
    'times',
    { most: 10 },
  );
  report('Ten times the accounts (50): memory', costs[1].memory / costs[0].memory, 'times', {
    most: 10,
  });
});

test('catching up', async () => {
  async function catchUp(count) {
    const {
      rulie,
      mailboxes: [mailbox],
    } = await withAccounts(1);
    dropMails(mailbox, count);
    await mailbox.imap('INBOX');
    const [answers, steps] = [[], new Set()];
    const startedAt = performance.now();
    const host = await rulie.host();
    await until(async () => {
      const askedAt = performance.now();
      const [account] = await host.list('accounts.list');
      answers.push(performance.now() - askedAt);
      steps.add(account.catchingUp?.done);
      return account.state === 'watching';
    }, 10 * MINUTE);
    const time = performance.now() - startedAt;
    const memory = memoryOf(host.child.pid);
    await until(() => host.shown.reduce((sum, each) => sum + each.count, 0) === count);
    await host.kill();
    return { time, memory, slowest: Math.max(...answers), steps: steps.size - 1 };
  }
  const runs = await repeat(3, () => catchUp(5000));
  const of = (key) => runs.map((run) => run[key]);
  report(
    'Catching up on 5,000 mails, from the start of the host',
    of('time').map((time) => 5_000_000 / time),
    'mails/s',
    { least: 1000 },
  );
  report('  the slowest answer of the API meanwhile', of('slowest'), 'ms');
  report('  steps of progress seen', of('steps'), '');
  const tenfold = await catchUp(50_000);
  report('Ten times the mails (50,000): time', tenfold.time / median(of('time')), 'times', {
    most: 10,
  });
  report('Ten times the mails (50,000): memory', tenfold.memory / median(of('memory')), 'times', {
    most: 10,
  });
});

test('20,000 mails', async () => {
  const {
    rulie,
    mailboxes: [mailbox],
  } = await withAccounts(1);
  rulie.setClock({});
  rulie.env.NODE_OPTIONS += ` --import=${new URL('heap-probe.mjs', import.meta.url)}`;
  const host = await startWatching(rulie);
  // Each round is more than a week after the last, so that what is kept on purpose stays the same.
  const rounds = await repeat(10, async (round) => {
    const offset = round * 8 * DAY;
    rulie.setClock({ offset });
    await until(() => rulie.query('SELECT id FROM mails').length === 0);
    await host.untilState('watching');
    dropMails(mailbox, 2000, () => Date.now() + offset);
    await until(() => host.shown.reduce((sum, each) => sum + each.count, 0) === 2000 * (round + 1));
    const [{ bytes }] = rulie.query(
      'SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size',
    );
    host.child.kill('SIGWINCH');
    const [, retained] = await until(
      () => [...host.output.stderr.matchAll(/retained (\d+)\n/g)][round],
    );
    return {
      retained: retained / 2 ** 20,
      memory: memoryOf(host.child.pid),
      size: bytes / 2 ** 20,
    };
  });
  for (const [name, some] of [
    ['Mails 4,001 to 10,000', rounds.slice(2, 5)],
    ['Mails 14,001 to 20,000', rounds.slice(7)],
  ]) {
    report(
      `${name}: heap that is still in use`,
      some.map(({ retained }) => retained),
      'MB',
    );
    report(
      `${name}: memory`,
      some.map(({ memory }) => memory),
      'MB',
    );
    report(
      `${name}: database`,
      some.map(({ size }) => size),
      'MB',
    );
  }
});

test('ten minutes after a burst of 100,000 mails', async () => {
  const {
    rulie,
    mailboxes: [mailbox],
  } = await withAccounts(1, firstRunRules());
  const host = await startWatching(onMeasuredNode(rulie));
  const judged = () => rulie.query('SELECT count(*) AS count FROM mails')[0].count;
  for (const make of [...DIGESTED, ...Object.values(WANTED)]) {
    const count = judged();
    mailbox.drop(make());
    await until(() => judged() > count);
  }
  await delay(MINUTE);
  const [before, count] = [memoryOf(host.child.pid), judged()];
  dropMails(mailbox, 100_000);
  await until(() => delay(1000).then(() => judged() === count + 100_000), 15 * MINUTE);
  // Their digest is part of the cost, and would otherwise come or not by the time of day.
  await host.call('notifications.showNow', {});
  await until(async () => (await host.call('status')).pending === 0, 5 * MINUTE);
  const peak = memoryOf(host.child.pid);
  await delay(10 * MINUTE);
  report('Burst of 100,000 mails: memory before', before, 'MB');
  report('  right after', peak, 'MB');
  report('  ten minutes later', memoryOf(host.child.pid), 'MB');
  report('  times that before', memoryOf(host.child.pid) / before, '', { most: 1.25 });
});
