import { expect, test } from 'vitest';
import { refuse } from '../support/relay.ts';
import { MINUTE, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { toPhone, withDestination } from '../support/webhook.ts';
import { Ntfy } from './support/ntfy.ts';

const scenes = useDovecot();

async function sending(...flags) {
  const ntfy = await Ntfy.start();
  const before = withDestination(ntfy, 'ntfy', ...flags);
  const scene = await scenes.watching({ before, rules: [rule('All', toPhone())] });
  const heard = async () => (await ntfy.events()).filter(({ event }) => event === 'message');
  const delayed = async () =>
    (await ntfy.events({ withDelayed: true })).filter(({ time }) => time * 1000 > Date.now());
  return { ...scene, ntfy, heard, delayed };
}

test(
  'the phone hears of a refused password once, and of its end',
  async () => {
    const { ntfy, heard, relay, mailbox, host, accountId } = await sending();
    relay.onCommand = refuse(/ (LOGIN|AUTHENTICATE)/, 'NO [AUTHENTICATIONFAILED] No.');
    relay.cut();
    const [notice] = await until(async () => (await heard()).length > 0 && heard(), 4 * MINUTE);
    expect(notice).toMatchObject({ title: `Sign in again to ${mailbox.user}`, priority: 4 });
    relay.onCommand = undefined;
    await host.call('accounts.update', { id: accountId, password: mailbox.password });
    expect(await ntfy.untilEvents(3)).toMatchObject([
      notice,
      { title: `Rulie is watching ${mailbox.user} again`, priority: 3 },
      { event: 'message_delete', sequence_id: notice.sequence_id },
    ]);
  },
  6 * MINUTE,
);

test(
  'the watchdog is silent while Rulie runs, and rings once after kill -9',
  async () => {
    const { ntfy, heard, delayed, host, rulie } = await sending('--watchdog', '1m');
    const [first] = await until(async () => (await delayed()).length > 0 && delayed());
    // Well past the time at which the first message would have gone off.
    await until(() => Date.now() > first.time * 1000 + 15_000, 3 * MINUTE);
    expect([await heard(), (await delayed()).length]).toEqual([[], 1]);

    await host.kill();
    const killedAt = Date.now();
    const [alarm] = await until(async () => (await heard()).length > 0 && heard(), 3 * MINUTE);
    expect(alarm).toMatchObject({ title: 'Rulie is not watching your mail', priority: 4 });
    expect(alarm.time * 1000).toBeGreaterThan(killedAt + MINUTE - 2000);
    expect(await delayed()).toEqual([]);

    await rulie.host();
    await until(async () => (await delayed()).length === 1);
    expect(await heard()).toHaveLength(1);
    expect((await ntfy.events()).map(({ event }) => event)).toEqual([
      'message_delete',
      'message',
      'message_delete',
    ]);
  },
  8 * MINUTE,
);

test.each([
  ['update', 'phone', '--watchdog', 'off'],
  ['remove', 'phone'],
])('destinations %s takes the waiting alarm back, with no engine running', async (...words) => {
  const { delayed, host, rulie } = await sending('--watchdog', '1h');
  await until(() => rulie.query('SELECT 1 FROM destinations WHERE alarm_at').length > 0);
  expect(await delayed()).toHaveLength(1);
  await host.kill();
  await rulie.json(['destinations', ...words]);
  expect(await delayed()).toEqual([]);
});
