import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const watching = () => scenes.watching({ before: ({ rulie }) => rulie.setClock({}) });
const gapOf = async (host) => (await host.call('status')).gap;

test('a restart leaves no gap, and after a kill one runs from the last sign of life', async () => {
  const { host, rulie, accountId } = await watching();
  await host.kill();
  const second = await rulie.host();
  await second.untilState('watching');
  await second.settle();
  expect(await gapOf(second)).toBeNull();

  await second.kill();
  const killedAt = Date.now();
  rulie.setClock({ offset: 3 * HOUR });
  const third = await rulie.host();
  const gap = await until(() => gapOf(third));
  expect(gap.accountIds).toEqual([accountId]);
  expect(gap.from).toBeLessThanOrEqual(killedAt);
  expect(gap.to).toBeGreaterThanOrEqual(killedAt + 3 * HOUR);
  expect(gap.to - gap.from).toBeLessThan(3 * HOUR + 10 * MINUTE);
  expect((await rulie.run(['status'])).stdout).toMatch(/Not watched from .* and caught up since/);
});

test('Rulie claims to have caught up only once it has, and then for a day', async () => {
  const { host, rulie, relay } = await watching();
  relay.isRefusing = true;
  await rulie.sleepFor(HOUR);
  await host.untilState('retrying');
  await rulie.sleepFor(HOUR);
  expect(await gapOf(host)).toBeNull();
  relay.isRefusing = false;
  await host.call('mail.check');
  const { from, to } = await until(() => gapOf(host));
  expect(to - from).toBeGreaterThanOrEqual(2 * HOUR);
  relay.isRefusing = true;
  await rulie.sleepFor(25 * HOUR);
  expect(await gapOf(host)).toBeNull();
});
