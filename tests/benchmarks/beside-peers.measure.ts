import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { Browser, FAMILIES, startDesktop } from '../support/browser.ts';
import { Keyring } from '../support/keyring.ts';
import { stopProcess } from '../support/processes.ts';
import { DAY, filter, rule } from '../support/rules.ts';
import { RULIE, Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { median, memoryOf, repeat, report } from './figures.ts';
import { startMailnag } from './mailnag.ts';
import { Tap } from './tap.ts';

// Both are measured on plain IMAP, and Mailnag would start TLS if it were offered.
const scenes = useDovecot({ settings: 'ssl = no' });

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
  async Rulie(account, rulie, rules = [rule()]) {
    await rulie.addAccount(account);
    await rulie.importRules(...rules);
    // From a Node of its own, or it would share that program's pages with this one and seem smaller.
    const node = join(rulie.home, 'node');
    copyFileSync(process.execPath, node);
    rulie.program = [node, RULIE];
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

/** Runs one notifier on a desktop of its own, with a keychain. The first mail only warms it up. */
async function observe(name, mailbox, { mails = 9, latency, rules } = {}) {
  const desktop = await startDesktop();
  const rulie = new Rulie(desktop.env);
  await new Keyring(desktop, rulie.home).startUnlocked();
  const tap = await Tap.start(scenes.dovecot.port, latency);
  const child = await STARTERS[name](mailbox.account({ port: tap.port }), rulie, rules, desktop);
  await tap.untilQuiet();
  const firstSync = tap.bytes / 1024;
  const [, ...samples] = await repeat(mails + 1, async () => ({
    ...(await tap.measureMail(mailbox, desktop)),
    memory: memoryOf(child.pid),
  }));
  await stopProcess(child);
  const each = (key) => [key, samples.map((sample) => sample[key])];
  return { firstSync, ...Object.fromEntries(Object.keys(samples[0]).map(each)) };
}

test('beside Mailnag', async () => {
  const runs = {};
  for (const size of [1000, 50_000]) {
    const mailbox = await oldInbox(size);
    runs[size] = {
      rulie: await observe('Rulie', mailbox),
      mailnag: await observe('Mailnag', mailbox, { mails: size > 1000 ? 5 : 9 }),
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
    (await observe(family, await oldInbox(1000), { mails: 5 })).delay,
    'ms',
  );
});

test.each([
  ['Headers alone', [rule()], 2],
  ['A body filter', [rule('Body', { filters: [filter('body', 'contains', 'text')] })], 3],
])('round trips: %s', async (name, rules, most) => {
  const { roundTrips, delay } = await observe('Rulie', await oldInbox(1000), {
    mails: 3,
    latency: 50,
    rules,
  });
  report(`${name}, 50 ms each way: round trips`, roundTrips, '', { most });
  report(`${name}, 50 ms each way: delay`, delay, 'ms');
});
