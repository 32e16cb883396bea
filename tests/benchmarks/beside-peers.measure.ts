import { execFileSync } from 'node:child_process';
import { test } from 'vitest';
import { Browser, FAMILIES, startDesktop } from '../support/browser.ts';
import { Keyring } from '../support/keyring.ts';
import { stopProcess } from '../support/processes.ts';
import { DAY, filter, rule } from '../support/rules.ts';
import { RULIE, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';
import { median, memoryOf, repeat, report } from './figures.ts';
import { copyOfNode, NODES, startBareNode, startImapfilter, startMailnag } from './peers.ts';
import { Tap } from './tap.ts';
import {
  DIGESTED,
  fillSent,
  firstRunRules,
  plainMail,
  strangersMail,
  WANTED,
} from './workloads.ts';

// Any TLS ends at the tap. Mailnag would start TLS with the server if that were offered.
const scenes = useDovecot({ settings: 'ssl = no' });

const RUNS = 3;

/** A year-old inbox with a tenth unread, which Dovecot has already indexed. */
async function oldInbox(size) {
  const mailbox = await scenes.mailbox();
  for (let index = 0; index < size; index += 1) {
    mailbox.drop(
      { subject: `Old ${index}` },
      { arrivedAt: Date.now() - 365 * DAY, isRead: index % 10 > 0 },
    );
  }
  await (await mailbox.imap('INBOX')).fetchAll('1:*', { internalDate: true, headers: true });
  mailbox.close();
  return mailbox;
}

const STARTERS = {
  Mailnag: startMailnag,
  imapfilter: startImapfilter,
  async Rulie(account, rulie, { rules = [rule()], node, isRestarted }) {
    await rulie.addAccount(account);
    await rulie.importRules(...rules);
    rulie.program = [copyOfNode(rulie.home, node), RULIE];
    if (isRestarted) {
      const { child } = await rulie.watch();
      await until(
        () => rulie.query("SELECT 1 FROM sent_folders WHERE cursor ->> 'isComplete'").length > 0,
      );
      await stopProcess(child);
    }
    return (await rulie.watch()).child;
  },
  ...Object.fromEntries(
    FAMILIES.map((family) => [
      family,
      (account, rulie, _, desktop) => inBrowser(family, account, rulie, desktop),
    ]),
  ),
};

async function inBrowser(family, account, rulie, desktop) {
  await rulie.addAccount(account);
  await rulie.importRules(rule());
  return (await Browser.start(family, { desktop, rulie })).running.process();
}

/** Runs one notifier on a desktop of its own, with a keychain. The first round of mail only warms it up. */
async function observe(name, mailbox, options = {}) {
  const { rounds = 9, wanted = { plain: plainMail }, digested = [], hasTls } = options;
  const desktop = await startDesktop();
  const rulie = new Rulie(desktop.env);
  await new Keyring(desktop, rulie.home).startUnlocked();
  const tap = await Tap.start(scenes.dovecot.port, options);
  const account = mailbox.account({
    port: tap.port,
    ...(hasTls && { host: 'localhost', security: 'tls' }),
  });
  const child = await STARTERS[name](account, rulie, options, desktop);
  await tap.untilQuiet();
  const firstSync = tap.bytes / 1024;
  const [, ...measured] = await repeat(rounds + 1, async () => {
    for (const make of digested) {
      await tap.pass(make(), mailbox);
    }
    const sorts = Object.keys(wanted);
    return repeat(sorts.length, async (index) => ({
      sort: sorts[index],
      ...(await tap.measureMail({ to: mailbox.user, ...wanted[sorts[index]]() }, mailbox, desktop)),
      memory: memoryOf(child.pid),
    }));
  });
  await stopProcess(child);
  return { firstSync, ...byKey(measured.flat()) };
}

function byKey(samples) {
  const each = (key) => [key, samples.map((sample) => sample[key])];
  return { samples, ...Object.fromEntries(Object.keys(samples[0]).map(each)) };
}

const sharesOf = (runs, peer) => runs.map(({ delay }) => median(delay) / median(peer.delay));

const nameOf = (node) => `Node ${execFileSync(node, ['--version'], { encoding: 'utf8' }).trim()}`;

async function memoryOfBareNode(node) {
  const child = await startBareNode(copyOfNode(scratchFolder('bare'), node));
  const memory = memoryOf(child.pid);
  await stopProcess(child);
  return memory;
}

test('the real case: TLS, HTML mail and the first run’s rules', async () => {
  const mailbox = await oldInbox(50_000);
  await fillSent(mailbox, 5000);
  const real = {
    hasTls: true,
    rounds: 5,
    wanted: WANTED,
    digested: DIGESTED,
    rules: firstRunRules(),
  };
  const imapfilter = await observe('imapfilter', mailbox, real);
  const mailnag = await observe('Mailnag', mailbox, { ...real, rounds: 2 });
  for (const [name, { delay, memory, traffic }] of Object.entries({
    imapfilter,
    Mailnag: mailnag,
  })) {
    report(`Real case, ${name}: delay`, delay, 'ms');
    report(`Real case, ${name}: memory`, memory, 'MB');
    report(`Real case, ${name}: traffic per mail`, traffic, 'KB');
  }
  for (const node of NODES) {
    const name = `Real case, Rulie on ${nameOf(node)}`;
    const runs = await repeat(RUNS, () => observe('Rulie', mailbox, { ...real, node }));
    const { delay, memory, traffic, samples } = byKey(runs.flatMap((run) => run.samples));
    const bare = await memoryOfBareNode(node);
    report(`${name}: delay`, delay, 'ms');
    for (const sort of Object.keys(WANTED)) {
      report(
        `  ${sort}`,
        samples.filter((each) => each.sort === sort).map((each) => each.delay),
        'ms',
      );
    }
    report("  share of imapfilter's", sharesOf(runs, imapfilter), '', { most: 0.2 });
    report(`${name}: memory`, memory, 'MB');
    report('  bare Node', bare, 'MB');
    report("  times bare Node's", median(memory) / bare, '', { most: 1.75 });
    report(`${name}: traffic per mail`, traffic, 'KB');
    const later = await observe('Rulie', mailbox, { ...real, node, rounds: 3, isRestarted: true });
    report(`${name}, at a later start: memory`, later.memory, 'MB');
    report("  times bare Node's", median(later.memory) / bare, '', { most: 1.75 });
  }
});

test('a stranger’s mail with 14 KB of HTML, without TLS', async () => {
  const mailbox = await oldInbox(1000);
  await fillSent(mailbox, 5000);
  const options = { rounds: 7, wanted: { stranger: strangersMail }, rules: firstRunRules() };
  const imapfilter = await observe('imapfilter', mailbox, options);
  report("A stranger's mail, imapfilter: delay", imapfilter.delay, 'ms');
  for (const node of NODES) {
    const runs = await repeat(RUNS, () => observe('Rulie', mailbox, { ...options, node }));
    const delays = runs.flatMap(({ delay }) => delay);
    report(`A stranger's mail, Rulie on ${nameOf(node)}: delay`, delays, 'ms');
    report("  share of imapfilter's", sharesOf(runs, imapfilter), '', { most: 0.2 });
  }
});

test('the lightest case: no TLS, plain text and one rule', async () => {
  const runs = {};
  for (const size of [1000, 50_000]) {
    const mailbox = await oldInbox(size);
    runs[size] = {
      rulie: await observe('Rulie', mailbox),
      mailnag: await observe('Mailnag', mailbox, { rounds: size > 1000 ? 5 : 9 }),
    };
  }
  function compare(what, { rulie, mailnag }, key, unit, goals) {
    report(`${what}: Mailnag`, mailnag[key], unit);
    report(`${what}: Rulie`, rulie[key], unit, goals.own);
    report(
      `${what}: Rulie's share of Mailnag's`,
      median(rulie[key]) / median(mailnag[key]),
      '',
      goals.share,
    );
  }
  const { 1000: small, 50000: large } = runs;
  compare('Delay, 1,000 mails', small, 'delay', 'ms', { share: { most: 0.4 } });
  compare('Delay, 50,000 mails', large, 'delay', 'ms', { share: { most: 0.006 } });
  report(
    "Delay, 50,000 mails: times Rulie's own at 1,000",
    median(large.rulie.delay) / median(small.rulie.delay),
    '',
    { most: 1.2 },
  );
  compare('Memory, 50,000 mails', large, 'memory', 'MB', { share: { most: 0.9 } });
  compare('First sync, 50,000 mails', large, 'firstSync', 'KB', { own: { most: 15 } });
  compare('Traffic per new mail', large, 'traffic', 'KB', { own: { most: 1.3 } });
});

test.each(FAMILIES)('delay through %s', async (family) => {
  report(
    `Delay through ${family}, 1,000 mails`,
    (await observe(family, await oldInbox(1000), { rounds: 5 })).delay,
    'ms',
  );
});

test.each([
  ['Headers alone', [rule()], 2],
  ['A body filter', [rule('Body', { filters: [filter('body', 'contains', 'text')] })], 3],
])('round trips: %s', async (name, rules, most) => {
  const { roundTrips, delay } = await observe('Rulie', await oldInbox(1000), {
    rounds: 3,
    latency: 50,
    rules,
  });
  report(`${name}, 50 ms each way: round trips`, roundTrips, '', { most });
  report(`${name}, 50 ms each way: delay`, delay, 'ms');
});
