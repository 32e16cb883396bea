import { expect, test } from 'vitest';
import { refuse, SIGN_IN } from '../support/relay.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const THROTTLED = 'BAD Request is throttled. Suggested Backoff Time: 299000 milliseconds';
const refusalsIn = (rulie) => rulie.log().split('SIGN_IN_REFUSED').length - 1;
const untilRefusals = (rulie, count) => until(() => refusalsIn(rulie) === count);

test.each(['NO no such user', 'NO LOGIN failed.'])(
  '"%s" to a good password is outlasted without a word',
  async (answer) => {
    const { mailbox, host, relay, rulie } = await scenes.watching({ before: withClock });
    relay.onCommand = refuse(SIGN_IN, answer);
    relay.cut();
    await untilRefusals(rulie, 1);
    await rulie.sleepFor(15 * SECOND);
    await untilRefusals(rulie, 2);
    expect((await host.untilState('retrying')).problem.remedy).toContain('tries again');

    relay.onCommand = undefined;
    await mailbox.deliver({ subject: 'Meanwhile' });
    await rulie.sleepFor(45 * SECOND);
    await host.untilShown('Meanwhile');
    expect(host.notices).toEqual([]);
  },
);

test.each([
  ['a wrong password', ({ mailbox }) => scenes.dovecot.changePassword(mailbox, 'changed')],
  [
    'a refusal that also says "busy"',
    ({ relay }) => {
      relay.onCommand = refuse(SIGN_IN, 'NO Login fail. Password is incorrect or system is busy.');
    },
  ],
])(
  '%s is told of after three tries, then tried every 15 minutes, then rarely',
  async (_name, strike) => {
    const scene = await scenes.watching({ before: withClock, settings: { mailCheckSeconds: 5 } });
    const { mailbox, host, relay, rulie } = scene;
    await strike(scene);
    const [connections, commands] = [relay.connections, relay.count(SIGN_IN)];
    async function expectAttemptsAfter(time, count) {
      await rulie.sleepFor(time);
      await untilRefusals(rulie, count);
      await host.call('mail.check');
      expect(relay.connections - connections).toBe(count);
    }
    relay.cut();
    await untilRefusals(rulie, 1);
    await expectAttemptsAfter(15 * SECOND, 2);
    expect(host.notices).toEqual([]);
    await expectAttemptsAfter(45 * SECOND, 3);
    expect((await host.untilState('needsSignIn')).problem.code).toBe('SIGN_IN_REFUSED');

    await expectAttemptsAfter(10 * MINUTE, 3);
    await expectAttemptsAfter(5 * MINUTE, 4);
    await expectAttemptsAfter(DAY, 5);
    await expectAttemptsAfter(5 * HOUR, 5);
    await expectAttemptsAfter(HOUR, 6);
    // Only the first attempt falls back to LOGIN.
    expect(relay.count(SIGN_IN) - commands).toBe(7);
    expect(host.notices).toMatchObject([
      {
        title: `Sign in again to ${mailbox.user}`,
        message: expect.stringContaining('password again'),
      },
    ]);
  },
);

test('a restart tries once and does not tell again, and a new password mends it', async () => {
  const {
    mailbox,
    host,
    relay,
    rulie,
    accountId: id,
  } = await scenes.watching({ before: withClock });
  await scenes.dovecot.changePassword(mailbox, 'changed');
  relay.cut();
  for (const count of [1, 2]) {
    await untilRefusals(rulie, count);
    await rulie.sleepFor(MINUTE);
  }
  await until(() => rulie.query("SELECT 1 FROM messages WHERE state = 'sent'").length > 0);
  await host.kill();

  const restarted = await rulie.host();
  await restarted.untilState('needsSignIn');
  expect(refusalsIn(rulie)).toBe(4);
  mailbox.drop({ subject: 'Meanwhile' });
  await restarted.call('accounts.update', { id, password: 'changed' });
  await restarted.untilShown('Meanwhile');
  expect(restarted.notices).toEqual([]);
  await until(() => restarted.withdrawn.includes(host.notices[0].id));
});

test.each([
  ['FETCH', /^\w+ UID FETCH/],
  ['sign-in', SIGN_IN],
])(
  'a back-off suggested at %s is named and honoured, also by a restart and a test',
  async (_name, pattern) => {
    const scene = await scenes.watching({ before: withClock, folders: ['INBOX', 'Work'] });
    const { mailbox, host, relay, rulie, accountId: id } = scene;
    await until(() => relay.idlers === 2);
    relay.onCommand = refuse(pattern, THROTTLED);
    if (pattern === SIGN_IN) {
      relay.cut();
    }
    await mailbox.deliver({ subject: 'Throttled' }, { folder: 'Work' });
    const problem = await until(async () => {
      const account = await host.untilState('retrying');
      return account.problem.retryAt && relay.links.size === 0 && account.problem;
    });
    expect(problem.message).toMatch(/wait 299 seconds, until \d\d:\d\d:\d\d/);
    relay.onCommand = undefined;
    const { connections } = relay;

    await host.call('mail.check');
    await expect(host.call('accounts.test', { id })).rejects.toMatchObject({ problem });
    await rulie.sleepFor(MINUTE);
    await host.kill();
    const restarted = await rulie.host();
    expect((await restarted.untilState('retrying')).problem).toEqual(problem);
    expect(relay.connections).toBe(connections);

    await rulie.sleepFor(4 * MINUTE);
    await restarted.untilShown('Throttled');
  },
);

test('after a restart, each retry still sends the password once', async () => {
  const { mailbox, host, relay, rulie } = await scenes.watching({ before: withClock });
  await host.kill();
  await scenes.dovecot.changePassword(mailbox, 'changed');
  const commands = relay.count(SIGN_IN);
  await rulie.host();
  for (const [index, wait] of [15 * SECOND, 45 * SECOND].entries()) {
    await untilRefusals(rulie, index + 1);
    await rulie.sleepFor(wait);
  }
  await untilRefusals(rulie, 3);
  expect(relay.count(SIGN_IN) - commands).toBe(4);
});
