import { describe, expect, test } from 'vitest';
import { lacking, Relay } from '../support/relay.ts';
import { DAY, HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

describe.each([
  ['with WITHIN', []],
  ['without WITHIN', ['WITHIN']],
])('on a server %s', (_, without) => {
  /** The account has one unread mail in the inbox, and a newer one elsewhere. */
  async function addedWithClock(offset) {
    const [mailbox, rulie] = [await scenes.mailbox(), new Rulie()];
    await mailbox.createFolders('Elsewhere');
    await mailbox.deliver({ subject: 'There' }, { arrivedAt: Date.now() - 4 * HOUR });
    const elsewhere = { folder: 'Elsewhere', arrivedAt: Date.now() - 3 * HOUR };
    const uid = await mailbox.deliver({ subject: 'Moved in' }, elsewhere);
    const relay = await Relay.start(mailbox.account().port, { onReply: lacking(...without) });
    rulie.setClock({ offset });
    await rulie.addAccount(mailbox.account({ port: relay.port }));
    await rulie.importRules(rule('All'));
    return { mailbox, rulie, moveIn: () => mailbox.move(uid, 'Elsewhere', 'INBOX') };
  }

  test.each([2 * HOUR, 3 * DAY])(
    'new mail notifies and old mail does not, if the account is added with the clock %i ms fast',
    async (offset) => {
      const { mailbox, rulie, moveIn } = await addedWithClock(offset);
      await mailbox.deliver({ subject: 'Before the start' });
      const host = await rulie.host();
      await host.untilShown('Before the start');
      await moveIn();
      await mailbox.deliver({ subject: 'While watching' });
      await host.untilShown('While watching');
      mailbox.setUidValidity(77);
      await mailbox.deliver({ subject: 'Under new UIDs' });
      await host.call('mail.check');
      await host.untilShown('Under new UIDs');
      expect(await host.settle()).toEqual(['Before the start', 'While watching', 'Under new UIDs']);
    },
  );

  test('mail notifies that comes after a clock was put right that was a month fast', async () => {
    const { mailbox, rulie, moveIn } = await addedWithClock(30 * DAY);
    rulie.moveClock(-30 * DAY);
    await moveIn();
    await mailbox.deliver({ subject: 'New' });
    const host = await rulie.host();
    await host.untilShown('New');
    expect(await host.settle()).toEqual(['New']);
  });

  test('the mail of a moment in which the clock is over a week ahead notifies once', async () => {
    const { mailbox, rulie, moveIn } = await addedWithClock(0);
    const host = await rulie.host();
    await host.call('mail.check');
    await rulie.sleepFor(8 * DAY);
    // The first check may meet the connection that waking has just closed.
    await until(async () => (await host.call('mail.check')).unchecked.length === 0);
    await moveIn();
    await mailbox.deliver({ subject: 'Of that moment' });
    await host.untilShown('Of that moment');
    await rulie.sleepFor(-8 * DAY);
    await mailbox.deliver({ subject: 'Afterwards' });
    await host.untilShown('Afterwards');
    expect([await host.settle(), host.notices]).toEqual([['Of that moment', 'Afterwards'], []]);
  });

  test('mail notifies that a slow clock has dated before the account was added', async () => {
    const { mailbox, rulie } = await addedWithClock(0);
    const host = await rulie.host();
    const headers = { Date: new Date().toUTCString() };
    await mailbox.deliver({ subject: 'New', headers }, { arrivedAt: Date.now() - 2 * HOUR });
    expect(await until(async () => (await host.subjects())[0])).toBe('New');
  });

  test('mail notifies that came soon after a fast clock was put right, also hours later', async () => {
    const { mailbox, rulie } = await addedWithClock(-HOUR);
    rulie.moveClock(HOUR);
    await mailbox.deliver({ subject: 'New' }, { arrivedAt: Date.now() - 2.5 * HOUR });
    const host = await rulie.host();
    expect(await until(async () => (await host.subjects())[0])).toBe('New');
  });

  test('an import of old mail does not notify', async () => {
    const [mailbox, rulie] = [await scenes.mailbox(), new Rulie()];
    const relay = await Relay.start(mailbox.account().port, { onReply: lacking(...without) });
    await rulie.addAccount(mailbox.account({ port: relay.port }));
    await rulie.importRules(rule('All'));
    const host = await rulie.host();
    await host.call('mail.check');
    for (const days of [300, 30, 8]) {
      await mailbox.deliver({ subject: 'Imported' }, { arrivedAt: Date.now() - days * DAY });
    }
    await mailbox.deliver({ subject: 'New' });
    await host.untilShown('New');
    expect(await host.settle()).toEqual(['New']);
  });
});

test('a start with the clock over a week ahead loses no mail on a server with WITHIN', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ before: withClock });
  await host.kill();
  await mailbox.deliver({ subject: 'New' });
  rulie.moveClock(8 * DAY);
  const next = await rulie.host();
  await next.untilShown('New');
  expect(next.notices).toEqual([]);
});

test.each(['moved', 'renumbered'])(
  'without WITHIN, a mail that was told and forgotten is not told again when %s',
  async (how) => {
    const hooks = { onReply: lacking('WITHIN') };
    const { mailbox, host, rulie } = await scenes.watching({
      folders: ['INBOX', 'Projects'],
      before: withClock,
      hooks,
    });
    const uid = await mailbox.deliver({ subject: 'Old' });
    await host.untilShown('Old');
    await rulie.sleepFor(8 * DAY);
    await until(() => rulie.query('SELECT 1 FROM mails').length === 0);
    await host.call('mail.check');
    await (how === 'moved' ? mailbox.move(uid, 'INBOX', 'Projects') : mailbox.setUidValidity(77));
    await mailbox.deliver({
      subject: 'New',
      headers: { Date: new Date(Date.now() + 8 * DAY).toUTCString() },
    });
    await until(async () => (await host.settle()).includes('New'));
    expect(rulie.query('SELECT 1 FROM mails')).toHaveLength(1);
  },
);
