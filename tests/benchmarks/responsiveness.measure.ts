import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { test } from 'vitest';
import { Browser } from '../support/browser.ts';
import { watchIn } from '../support/flows.ts';
import { filter, HOUR, rule } from '../support/rules.ts';
import { RULIE } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { PROJECT, scratchPath } from '../support/scratch.ts';
import { until } from '../support/until.ts';
import { utc } from '../support/zones.ts';
import { median, repeat, report, timed } from './figures.ts';
import { dropMails, prose, searchingRules } from './workloads.ts';

const scenes = useDovecot();

function readPopupTimes() {
  const [usable] = performance.getEntriesByName('usable');
  const [page] = performance.getEntriesByType('navigation');
  return usable && { usable: usable.startTime, parsed: page.domInteractive };
}

/** Bundled, as in the host. Under the test runner, every call between two files goes through a getter. */
function bundleRuleEngine() {
  const outfile = scratchPath('rule-engine.cjs');
  const entryPoints = [join(PROJECT, 'native-host/rules/engine/rule-engine.ts')];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    define: { 'import.meta.url': '__filename' },
    mainFields: ['module', 'main'],
  });
  return createRequire(import.meta.url)(outfile);
}

test('rules', async () => {
  const { RuleEngine } = bundleRuleEngine();
  async function measure(count) {
    const engine = new RuleEngine({ list: () => [], save() {}, delete() {} }, utc);
    engine.import(JSON.stringify(searchingRules(count)));
    const from = [{ name: 'Sender', address: 'sender@mail.example' }];
    const headers = { from, to: from, cc: [], bcc: [], subject: prose(50) };
    const mails = Array.from({ length: 60 }, () => ({
      headers,
      arrivedAt: 0,
      text: { plain: prose(20_000), html: '' },
    }));
    return (await repeat(mails.length, (index) => timed(() => engine.judge(mails[index])))).slice(
      10,
    );
  }
  const [many, few] = [await measure(1000), await measure(100)];
  report('1,000 rules against a 20 KB body', many, 'ms', { most: 5 });
  report('Ten times the rules: time', median(many) / median(few), 'times', { most: 10 });
});

test('the interface, with 5,000 mails and 200 rules', async () => {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  dropMails(mailbox, 5000, (index) => Date.now() - HOUR - index * 100_000);
  await watchIn(browser, mailbox, [rule(), ...searchingRules(199)]);
  const host = await browser.rulie.host({ presents: false });
  await until(async () => (await host.call('activity.list', { limit: 1 })).total === 5000);
  dropMails(mailbox, 20);
  await until(async () => (await host.call('status')).undealt === 20);

  const typed = 'sender1 the rest';
  for (const field of ['from', 'all']) {
    const preview = (query) =>
      host.call('rules.preview', {
        rule: rule('R', { filters: [filter(field, 'contains', query)] }),
      });
    await until(async () => (await preview('x')).texts.awaited === 0);
    const times = await repeat(typed.length, (index) =>
      timed(() => preview(typed.slice(0, index + 1))),
    );
    report(`Preview over 5,000 mails, a keystroke in "${field}"`, times, 'ms', { most: 50 });
  }

  const worker = await (
    await browser.running.waitForTarget((each) => each.type() === 'service_worker')
  ).worker();
  const openings = await repeat(11, async () => {
    const known = browser.running.targets();
    await worker.evaluate('chrome.action.openPopup()');
    const isNew = (target) => target.url().includes('popup') && !known.includes(target);
    const popup = await (await browser.running.waitForTarget(isNew)).asPage();
    const times = await until(() => popup.evaluate(readPopupTimes));
    await popup.close();
    // Lets the browser finish with this popup before it is timed on the next.
    await delay(1000);
    return times;
  });
  report(
    'Popup, from its opening until it lists mail',
    openings.map(({ usable }) => usable),
    'ms',
    { most: 150 },
  );
  report(
    "  of which before Rulie's script can start",
    openings.map(({ parsed }) => parsed),
    'ms',
  );

  const { env } = browser.rulie;
  const start = (...args) =>
    timed(() =>
      spawnSync(process.execPath, args, { env: { ...env, NODE_EXTRA_CA_CERTS: undefined } }),
    );
  async function compareStatus(when) {
    const pairs = await repeat(21, async () => [
      await start('-e', ''),
      await start(RULIE, 'status'),
    ]);
    report(
      `"rulie status" ${when}`,
      pairs.map(([, own]) => own),
      'ms',
    );
    report(
      `"rulie status" ${when}: times a bare Node start`,
      pairs.map(([bare, own]) => own / bare),
      '',
      { most: 2 },
    );
  }
  await browser.close();
  // The engine was the browser's, and a request may be lost with it.
  await until(() => host.untilState('watching').catch(() => false));
  await compareStatus('while Rulie runs');
  await host.kill('SIGTERM');
  await compareStatus('while it does not');
});
