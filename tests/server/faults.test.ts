import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { seededRandom } from '../support/random.ts';
import { filter, MINUTE, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const MAILS = Number(process.env.FAULT_MAILS ?? 500);
const SEED = Number(process.env.FAULT_SEED ?? 20_261_221);
const MAILS_PER_FAULT = 25;

const scenes = useDovecot();

test(`${MAILS} mails among cuts, silences, restarts and kills are each presented under one id (seed ${SEED})`, {
  timeout: 5 * MINUTE + MAILS * 1000,
}, async () => {
  const random = seededRandom(SEED);
  const rules = [
    rule('By subject', { filters: [filter('subject', 'startsWith', 'wanted')] }),
    rule('By body', { filters: [filter('body', 'contains', 'wanted')] }),
  ];
  const scene = await scenes.watching({ rules, settings: { mailCheckSeconds: 5 } });
  const { mailbox, relay, rulie } = scene;
  const hosts = [scene.host];

  async function killHost() {
    await hosts.at(-1).kill('SIGKILL');
    hosts.push(await rulie.host());
  }

  const faults = [
    () => relay.cut(),
    () => relay.silence(),
    () => scenes.dovecot.halt().then(() => scenes.dovecot.resume()),
    killHost,
    function cutInMidFetch() {
      relay.onReply = (line, link) => {
        if (line.includes(' FETCH ')) {
          relay.onReply = undefined;
          link.cut();
        }
      };
    },
    async function killBeforeConfirming() {
      const host = hosts.at(-1);
      const offers = host.offered.length;
      host.answer = () => undefined;
      deliver('subject');
      await until(() => host.offered.length > offers, 2 * MINUTE);
      await killHost();
    },
  ];

  const wanted = [];
  let delivered = 0;
  function deliver(kind) {
    delivered += 1;
    const subject = `${kind === 'subject' ? 'wanted' : 'mail'} ${delivered}`;
    mailbox.drop({ subject, body: kind === 'body' ? 'This is wanted.' : 'Nothing.' });
    if (kind !== 'neither') {
      wanted.push(subject);
    }
  }

  let struck = 0;
  let deck = [];
  while (delivered < MAILS) {
    deliver(['subject', 'body', 'neither'][Math.floor(random() * 3)]);
    // Paces the load, so that faults land in every phase. Nothing is being waited for.
    await delay(random() < 0.02 ? 2500 : random() * 40);
    if (random() < 1 / MAILS_PER_FAULT) {
      deck = deck.length > 0 ? deck : [...faults];
      await deck.splice(Math.floor(random() * deck.length), 1)[0]();
      struck += 1;
    }
  }
  expect(struck).toBeGreaterThanOrEqual(faults.length);

  const last = hosts.at(-1);
  async function idsBySubject(list) {
    const ids = new Map();
    for (const { id, count, kind } of hosts
      .flatMap((host) => host[list])
      .filter((each) => each.kind !== 'notice')) {
      const mails = await last.list('notifications.mails', { id });
      expect(mails, `${kind} ${id}`).toHaveLength(count);
      for (const { subject } of mails) {
        ids.set(subject, new Set(ids.get(subject)).add(id));
      }
    }
    return ids;
  }
  await until(
    async () => (await last.settle()) && (await idsBySubject('shown')).size >= wanted.length,
    3 * MINUTE,
  );

  expect([...(await idsBySubject('shown')).keys()].sort()).toEqual(wanted.sort());
  expect([...(await idsBySubject('offered'))].filter(([, ids]) => ids.size > 1)).toEqual([]);
  expect(relay.mostAtOnce).toBeLessThanOrEqual(2);
});
