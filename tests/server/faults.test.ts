import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { Faults } from '../support/faults.ts';
import { seededRandom } from '../support/random.ts';
import { filter, MINUTE, rule } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const MAILS = Number(process.env.FAULT_MAILS ?? 500);
const SEED = Number(process.env.FAULT_SEED ?? 20_261_221);
const MAILS_PER_FAULT = 25;

const RULES = [
  rule('By subject', {
    filters: [
      filter('subject', 'startsWith', 'wanted'),
      filter('body', 'contains', 'spam', 'exclude'),
    ],
  }),
  rule('By body', { filters: [filter('body', 'contains', 'wanted')] }),
  rule('By sender', { filters: [filter('from', 'is', 'boss@work.example')] }),
];

/** For each kind of mail: the start of its subject, its other fields, and whether it must notify. */
const KINDS = [
  ['wanted', { body: 'Nothing.' }, true],
  ['mail', { body: 'This is wanted.' }, true],
  ['mail', { body: 'This is wanted.', from: 'boss@work.example' }, true],
  ['wanted', { body: 'This is spam.' }, false],
  ['mail', { body: 'Nothing.' }, false],
];

const scenes = useDovecot();

test(`${MAILS} mails among faults of server, network, clock and presenters each stand once (seed ${SEED})`, {
  timeout: 10 * MINUTE + MAILS * 1000,
}, async () => {
  const random = seededRandom(SEED);
  const desktop = await Desktop.start();
  const settings = { mailCheckSeconds: 5 };
  const scene = await scenes.watching({
    rules: RULES,
    settings,
    env: desktop.env,
    before: withClock,
  });
  const { mailbox, relay, rulie } = scene;
  await rulie.watch();

  const wanted = [];
  let delivered = 0;
  function deliver([word, fields, isWanted]) {
    delivered += 1;
    const subject = `${word} ${delivered}`;
    mailbox.drop({ subject, ...fields });
    wanted.push(...(isWanted ? [subject] : []));
  }

  const deliverWanted = () => deliver(KINDS[0]);
  const faults = new Faults(scene, { dovecot: scenes.dovecot, desktop, deliverWanted });
  let struck = 0;
  let deck = [];
  while (delivered < MAILS) {
    deliver(KINDS[Math.floor(random() * KINDS.length)]);
    // Paces the load, so that faults land in every phase. Nothing is being waited for.
    await delay(random() < 0.02 ? 2500 : random() * 40);
    if (random() < 1 / MAILS_PER_FAULT) {
      deck = deck.length > 0 ? deck : faults.deck();
      await deck.splice(Math.floor(random() * deck.length), 1)[0]();
      struck += 1;
    }
  }
  expect(struck).toBeGreaterThanOrEqual(faults.deck().length);

  const { browser, hosts, idsInDoubt } = faults;
  /** For each subject, the ids under which these notifications have it. A notice has none. */
  async function idsBySubject(notifications) {
    const ids = new Map();
    for (const { id, count, kind } of notifications.filter((each) => each.kind !== 'notice')) {
      const mails = await browser.list('notifications.mails', { id });
      expect(mails, `${kind} ${id}`).toHaveLength(count ?? mails.length);
      for (const { subject } of mails) {
        ids.set(subject, [...(ids.get(subject) ?? []), id]);
      }
    }
    return ids;
  }
  const standing = () => idsBySubject([desktop, ...hosts].flatMap((each) => each.standing));
  const repeatsIn = (ids) =>
    [...ids].filter(([, each]) => each.length > (idsInDoubt.has(each[0]) ? 2 : 1));
  await until(async () => {
    await browser.settle();
    const ids = await standing();
    const isDecided = rulie.query('SELECT 1 FROM undecided').length === 0;
    return isDecided && ids.size >= wanted.length && repeatsIn(ids).length === 0;
  }, 3 * MINUTE).catch(() => 'The expectations below say what is wrong.');

  expect([...(await standing()).keys()].sort()).toEqual(wanted.sort());
  expect(repeatsIn(await standing())).toEqual([]);
  const offered = await idsBySubject([
    ...desktop.notifications,
    ...hosts.flatMap((host) => host.offered),
  ]);
  expect([...offered].filter(([, ids]) => new Set(ids).size > 1)).toEqual([]);
  expect(relay.mostAtOnce).toBeLessThanOrEqual(2);
});
