import { expect, test } from 'vitest';
import { Relay, refuse } from '../support/relay.ts';
import { digestIn, HOUR, MINUTE } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const subjectsOf = ({ mails }) => mails.map(({ subject }) => subject).sort();

async function withDigestPending() {
  const scene = await scenes.watching({ rules: [digestIn(HOUR)], before: withClock });
  const uid = await scene.mailbox.deliver({ subject: 'Read on the phone' });
  await scene.mailbox.deliver({ subject: 'Unread' });
  await scene.host.untilPending('Read on the phone', 'Unread');
  scene.relay.silence();
  await scene.mailbox.setRead(uid);
  return scene;
}

test('after sleep one digest lists what is unread by then, in every account', async () => {
  const { mailbox, host, rulie } = await withDigestPending();
  const other = await scenes.mailbox();
  const otherRelay = await Relay.start(scenes.dovecot.port);
  await host.call('accounts.create', other.account({ port: otherRelay.port }));
  await host.untilState('watching', 1);
  otherRelay.silence();
  await mailbox.deliver({ subject: 'While asleep' });
  await other.deliver({ subject: 'Other account' });

  await rulie.sleepFor(2 * HOUR);
  await host.untilPending();
  await host.settle();
  expect(host.shown.map(subjectsOf)).toEqual([['Other account', 'Unread', 'While asleep']]);
});

test.each([
  [
    'comes back',
    (relay) => Object.assign(relay, { isRefusing: true }),
    (relay) => relay.connections,
  ],
  [
    'stops refusing the search',
    (relay) => Object.assign(relay, { onCommand: refuse(/UID SEARCH/, 'NO [UNAVAILABLE] Later') }),
    (relay) => relay.count(/UID SEARCH/),
  ],
])('a digest waits for a server that %s', async (_name, strike, countTries) => {
  const { host, relay, rulie } = await withDigestPending();
  const tries = countTries(strike(relay));
  await rulie.sleepFor(2 * HOUR);
  await until(() => countTries(relay) > tries);
  expect(host.shown).toEqual([]);
  Object.assign(relay, { isRefusing: false, onCommand: undefined });
  await host.untilPending();
  expect(host.shown.map(subjectsOf)).toEqual([['Unread']]);
});

test('with the server away for good, the digest comes when the check runs out of time', async () => {
  const { host, relay, rulie, accountId } = await withDigestPending();
  relay.isRefusing = true;
  await rulie.sleepFor(2 * HOUR);
  await host.untilPending();
  expect(host.shown.map(subjectsOf)).toEqual([['Read on the phone', 'Unread']]);
  expect(await host.call('mail.check')).toEqual({ unchecked: [accountId] });
});

test('sleeping during an outage puts the notice off, and does not cancel it', async () => {
  const settings = { mailCheckSeconds: 5 };
  const { mailbox, host, relay, rulie } = await scenes.watching({ settings, before: withClock });
  relay.isRefusing = true;
  relay.cut();
  await until(() => relay.connections > 4);
  await rulie.sleepFor(HOUR);
  await host.call('mail.check');
  expect(host.notices).toEqual([]);
  await until(() => host.notices.length > 0, 3 * MINUTE);
  expect(host.notices).toMatchObject([{ title: `Rulie cannot reach ${mailbox.user}` }]);
});
