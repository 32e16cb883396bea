import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { useDovecot } from '../support/scene.ts';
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
