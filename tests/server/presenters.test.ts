import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { digestIn, HOUR } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const offersHeldBy = (host) => host.held.filter(({ event }) => event === 'notification.show');

async function withDesktop(options) {
  const desktop = await Desktop.start(options);
  const scene = await scenes.watching({ env: desktop.env, presents: false });
  return { ...scene, desktop, watch: await scene.rulie.watch() };
}

test('a frozen browser is passed over, and what it shows on thawing is withdrawn', async () => {
  const { mailbox, host, desktop } = await withDesktop();
  await host.present();
  host.freeze();
  await mailbox.deliver({ subject: 'First' });
  await until(() => desktop.standing.length === 1);
  await mailbox.deliver({ subject: 'Second' });
  await until(() => desktop.standing.length === 2);
  await host.untilPending();
  expect(offersHeldBy(host)).toHaveLength(1);

  host.thaw();
  await host.settle();
  await mailbox.deliver({ subject: 'Third' });
  await host.untilShown('Third');
  expect(host.standing).toMatchObject([{ mails: [{ subject: 'Third' }] }]);
  expect(desktop.standing).toHaveLength(2);
});

test('when the first presenter thaws while the second is being asked, one showing remains', async () => {
  const { mailbox, host, desktop } = await withDesktop();
  await host.present();
  host.freeze();
  desktop.freeze();
  await mailbox.deliver({ subject: 'Once' });
  await until(() => desktop.held.length > 0);
  host.thaw();
  await host.untilPending();
  desktop.thaw();
  await until(() => desktop.closed.length > 0);
  expect([host.standing.length, desktop.standing.length]).toEqual([1, 0]);
});

test('a notification service that freezes past every timeout shows the mail once', async () => {
  const { mailbox, host, desktop, watch } = await withDesktop();
  await mailbox.deliver({ subject: 'Before' });
  await until(() => desktop.standing.length === 1);
  desktop.freeze();
  await mailbox.deliver({ subject: 'Frozen' });
  await until(async () => (await host.call('status')).problem?.code === 'NOWHERE_TO_SHOW');
  desktop.thaw();
  await mailbox.deliver({ subject: 'After' });
  await until(() => watch.lines().length === 3);
  expect(desktop.standing.map(({ body }) => body.split('\n')[0])).toEqual([
    'Before',
    'Frozen',
    'After',
  ]);
  expect((await host.call('status')).problem).toBeNull();
});

test('with nowhere to show a digest it leaves the server alone, and says so', async () => {
  const { mailbox, host, relay, rulie } = await scenes.watching({
    rules: [digestIn(HOUR)],
    before: withClock,
  });
  host.answer = () => false;
  await mailbox.deliver({ subject: 'Waiting' });
  await host.untilPending('Waiting');
  expect((await host.call('status')).problem).toBeNull();
  await rulie.sleepFor(HOUR);
  await until(() => host.offered.length > 0 && relay.idlers === 1);
  const commands = relay.commands.length;
  await until(() => host.offered.length > 4);
  expect(relay.commands.slice(commands)).toEqual([]);
  expect((await rulie.run(['status'])).stdout).toContain('no browser or desktop takes them');
  expect(await rulie.run(['doctor'])).toMatchObject({ code: 1 });

  host.answer = () => true;
  await host.present();
  await host.untilPending();
  expect(await rulie.json(['status'])).toMatchObject([{ problem: null }]);
});

test('status says so too when there is no presenter at all', async () => {
  const { mailbox, host } = await scenes.watching({ presents: false });
  await mailbox.deliver({ subject: 'Waiting' });
  await host.untilPending('Waiting');
  expect((await host.call('status')).problem.code).toBe('NOWHERE_TO_SHOW');
});
