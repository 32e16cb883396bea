import { expect, test } from 'vitest';
import { formatClockTime } from '../../native-host/words/clock-time.ts';
import { DAY, digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { fatesOf, toPhone, untilFates, Webhook, withDestination } from '../support/webhook.ts';

const scenes = useDovecot();
const about = (word) => ({ filters: [filter('subject', 'contains', word)] });

async function sending(rules, more) {
  const webhook = await Webhook.start();
  return {
    webhook,
    ...(await scenes.watching({ before: withDestination(webhook), rules, ...more })),
  };
}

test('a rule sends at once, and one without alsoSend stays at the desk', async () => {
  const { webhook, mailbox, host } = await sending([
    rule('Desk', about('Lunch')),
    rule('Family', { ...about('Call'), ...toPhone(), skipNotified: true }),
  ]);
  await mailbox.deliver({ subject: 'Lunch' });
  await mailbox.deliver({ subject: 'Call me' });
  await untilFates(host, 'Call me', 'sent');
  expect(webhook.taken).toMatchObject([
    { kind: 'mail', rule: 'Family', mails: [{ subject: 'Call me' }] },
  ]);
  expect(await host.settle()).toEqual(['Lunch', 'Call me']);
});

test('after the wait, only mail that nobody has dealt with is sent', async () => {
  const { webhook, mailbox, host, rulie } = await sending([
    rule('All', toPhone(5 * MINUTE, { skipNotified: true })),
  ]);
  const ids = {};
  const uids = {};
  for (const subject of ['Read', 'Opened', 'Archived', 'Muted', 'Unanswered']) {
    uids[subject] = await mailbox.deliver({ subject, from: `${subject}@family.example` });
  }
  await host.settle();
  for (const { mail } of await host.list('activity.list')) {
    ids[mail.subject] = [mail.id];
  }
  await mailbox.createFolders('Archive');
  await mailbox.setRead(uids.Read);
  await host.call('mail.open', { id: ids.Opened[0] });
  await host.call('mail.act', { ids: ids.Archived, action: 'archive' });
  await host.call('mail.act', { ids: ids.Muted, action: 'muteSender' });
  await rulie.sleepFor(4 * MINUTE);
  expect(await fatesOf(host, 'Unanswered')).toEqual(['waiting']);
  expect(webhook.requests).toEqual([]);

  await rulie.sleepFor(MINUTE);
  await untilFates(host, 'Unanswered', 'sent');
  expect(webhook.subjects).toEqual(['Unanswered']);
  const fates = await Promise.all(
    ['Read', 'Opened', 'Archived', 'Muted'].map((each) => fatesOf(host, each)),
  );
  expect(fates.flat()).toEqual(['read', 'opened', 'gone', 'muted']);
});

test('mail that was read while Rulie was off is not sent, and the rest is', async () => {
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone(5 * MINUTE))]);
  const uid = await mailbox.deliver({ subject: 'Read' });
  await mailbox.deliver({ subject: 'Unread' });
  await host.settle();
  await host.call('mail.clear');
  await host.kill();
  await mailbox.setRead(uid);
  rulie.moveClock(6 * MINUTE);
  await untilFates(await rulie.host(), 'Unread', 'sent');
  expect(webhook.subjects).toEqual(['Unread']);
});

test('for mail that came while Rulie was off, the desk has its turn first', async () => {
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone(5 * MINUTE))]);
  await host.kill();
  await mailbox.deliver({ subject: 'Overnight' });
  rulie.moveClock(8 * HOUR);
  const next = await rulie.host();
  await next.untilShown('Overnight');
  const [{ sends }] = await next.list('activity.list');
  expect(sends[0].at).toBeGreaterThan(Date.now() + 8 * HOUR);
  await rulie.sleepFor(5 * MINUTE);
  await webhook.untilTaken('Overnight');
});

test('a digest goes as one message, and its wait counts from its time', async () => {
  const { webhook, mailbox, host, rulie } = await sending([
    digestIn(HOUR, 'News', toPhone(10 * MINUTE)),
  ]);
  await mailbox.deliver({ subject: 'One' });
  await mailbox.deliver({ subject: 'Two' });
  await host.untilPending('One', 'Two');
  await rulie.sleepFor(HOUR);
  await host.untilPending();
  expect(webhook.requests).toEqual([]);
  await rulie.sleepFor(10 * MINUTE);
  await webhook.untilTaken('Two');
  expect(webhook.taken).toMatchObject([{ kind: 'digest', title: 'News: 2 mails', count: 2 }]);
});

test.each([0, 5 * MINUTE])('a burst folds into a summary, with a wait of %i', async (after) => {
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone(after))]);
  const subjects = Array.from({ length: 300 }, (_, index) => `Order ${1000 + index}`);
  for (const subject of subjects) {
    mailbox.drop({ subject });
  }
  await host.settle();
  if (after) {
    await rulie.sleepFor(after);
  }
  await until(() => webhook.subjects.length >= subjects.length);
  expect(webhook.subjects.sort()).toEqual(subjects);
  expect(webhook.taken.at(-1).kind).toBe('summary');
  expect(webhook.taken.length).toBeLessThan(8);
});

test('a pause holds all but urgent mail, and ends in one summary', async () => {
  const { webhook, mailbox, host, rulie } = await sending([
    rule('Home', { ...about('Home'), ...toPhone() }),
    rule('Work', { ...about('Work'), ...toPhone() }),
    rule('Later', { ...about('Later'), ...toPhone(5 * MINUTE) }),
    rule('Fire', { ...about('Fire'), ...toPhone(), urgent: true }),
  ]);
  await host.call('pause.set', { until: Date.now() + HOUR });
  for (const subject of ['Home', 'Work', 'Later', 'Fire']) {
    await mailbox.deliver({ subject });
  }
  await untilFates(host, 'Fire', 'sent');
  expect(webhook.subjects).toEqual(['Fire']);

  await rulie.sleepFor(HOUR);
  await untilFates(host, 'Work', 'sent');
  expect(webhook.taken.slice(1)).toMatchObject([
    { kind: 'summary', title: 'While paused: 2 mails' },
  ]);
  await rulie.sleepFor(5 * MINUTE);
  await webhook.untilTaken('Later');
  // The desk has repeated the urgent mail meanwhile.
  expect(webhook.subjects).toEqual(['Fire', 'Home', 'Work', 'Later']);
});

test('quiet hours hold it', async () => {
  const quietHours = [-HOUR, HOUR]
    .map((offset) => formatClockTime((Date.now() + offset) % DAY))
    .join('-');
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone())], {
    settings: { quietHours },
  });
  await mailbox.deliver({ subject: 'Night' });
  await host.untilPending('Night');
  await rulie.sleepFor(30 * MINUTE);
  await host.call('mail.check');
  expect(webhook.requests).toEqual([]);
  await rulie.sleepFor(HOUR);
  await webhook.untilTaken('Night');
});

test('a snooze holds it and then sends it anew, and an undone snooze repeats nothing', async () => {
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone(5 * MINUTE))]);
  await mailbox.deliver({ subject: 'Later' });
  const ids = [(await host.untilShown('Later')).mails[0].id];
  const snooze = (time) =>
    host.call('mail.act', { ids, action: 'snooze', until: Date.now() + time });
  await snooze(HOUR);
  await rulie.sleepFor(HOUR);
  await until(() => host.shown.length === 2);
  expect(webhook.requests).toEqual([]);
  await rulie.sleepFor(5 * MINUTE);
  await untilFates(host, 'Later', 'sent');

  await snooze(2 * HOUR);
  await host.call('mail.act', { ids, action: 'undo' });
  expect(await fatesOf(host, 'Later')).toEqual(['sent']);
  await snooze(2 * HOUR);
  await rulie.sleepFor(HOUR + MINUTE);
  await untilFates(host, 'Later', 'sent');
  expect(new Set(webhook.taken.map(({ id }) => id)).size).toBe(2);
});

test('several rules send a mail once, also where the desk has shown it under another', async () => {
  const { webhook, mailbox, host, rulie } = await sending([
    rule('Desk'),
    rule('Soon', toPhone(MINUTE, { skipNotified: true })),
    rule('Also soon', toPhone(MINUTE)),
    rule('Late', toPhone(HOUR)),
  ]);
  await mailbox.deliver({ subject: 'Once' });
  await host.untilShown('Once');
  await rulie.sleepFor(MINUTE);
  await untilFates(host, 'Once', 'sent', 'sent', 'skipped');
  await rulie.sleepFor(HOUR);
  await until(() => rulie.query('SELECT 1 FROM deliveries').length === 0);
  await untilFates(host, 'Once', 'sent', 'sent', 'skipped');
  expect(webhook.taken).toMatchObject([{ rules: ['Soon', 'Also soon'], count: 1 }]);
});

test('what waits follows a change to its rule, and goes with what is cleared', async () => {
  const { webhook, mailbox, host } = await sending([
    rule('Shortened', { ...about('Shortened'), ...toPhone(HOUR) }),
    rule('Dropped', { ...about('Dropped'), ...toPhone(HOUR) }),
    rule('Cleared', { ...about('Cleared'), ...toPhone(HOUR) }),
    digestIn(HOUR, 'Added', about('Added')),
  ]);
  for (const subject of ['Shortened', 'Dropped', 'Cleared', 'Added']) {
    await mailbox.deliver({ subject });
  }
  await host.settle();
  const [shortened, dropped, cleared, added] = await host.list('rules.list');
  await host.call('rules.update', { rule: { ...dropped, alsoSend: [] } });
  await host.call('notifications.clear', { ruleId: cleared.id });
  await host.call('rules.update', { rule: { ...shortened, ...toPhone() } });
  await host.call('rules.update', { rule: { ...added, ...toPhone() } });
  await host.call('notifications.showNow', { ruleId: added.id });
  await untilFates(host, 'Added', 'sent');
  expect(webhook.subjects).toEqual(['Shortened', 'Added']);
  expect([await fatesOf(host, 'Dropped'), await fatesOf(host, 'Cleared')]).toEqual([
    [],
    ['cleared'],
  ]);
});

test('it needs no desk: not a browser, nor a notification service', async () => {
  const { webhook, mailbox, host } = await sending([rule('All', toPhone())], { presents: false });
  await mailbox.deliver({ subject: 'Alone' });
  await webhook.untilTaken('Alone');
  await host.present();
  await host.untilShown('Alone');
  expect(webhook.subjects).toEqual(['Alone']);
});

test('undoing the removal of an account brings back what was waiting', async () => {
  const { mailbox, host, accountId } = await sending([rule('All', toPhone(HOUR))]);
  await mailbox.deliver({ subject: 'Kept' });
  await host.untilShown('Kept');
  await host.call('accounts.delete', { id: accountId });
  await host.call('accounts.restore', { id: accountId });
  expect(await host.list('destinations.list')).toMatchObject([{ waiting: 1 }]);

  await host.call('accounts.delete', { id: accountId });
  await host.call('destinations.delete', (await host.list('destinations.list'))[0]);
  await host.call('accounts.restore', { id: accountId });
  expect(await fatesOf(host, 'Kept')).toEqual([]);
});

test('a pause that is shorter than the wait still holds the wait', async () => {
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone(30 * MINUTE))]);
  await host.call('pause.set', { until: Date.now() + 29 * MINUTE });
  await mailbox.deliver({ subject: 'Held' });
  await host.untilPending('Held');
  await rulie.sleepFor(31 * MINUTE);
  await until(
    async () => (await host.list('activity.list'))[0].sends[0].at > Date.now() + 55 * MINUTE,
  );
  await host.untilPending();
  expect(webhook.requests).toEqual([]);
  await rulie.sleepFor(31 * MINUTE);
  await webhook.untilTaken('Held');
});

test('a long wait that ends in quiet hours is sent when they end', async () => {
  const quietHours = [HOUR, 16 * HOUR]
    .map((offset) => formatClockTime((Date.now() + offset) % DAY))
    .join('-');
  const { webhook, mailbox, host, rulie } = await sending([rule('All', toPhone(12 * HOUR))], {
    settings: { quietHours },
  });
  await mailbox.deliver({ subject: 'Evening' });
  await host.settle();
  await rulie.sleepFor(16 * HOUR);
  await webhook.untilTaken('Evening');
  expect(webhook.requests).toHaveLength(1);
});

test('a digest that fell due while Rulie was off waits for the desk, and goes as one', async () => {
  const { webhook, mailbox, host, rulie } = await sending([
    digestIn(HOUR, 'News', toPhone(10 * MINUTE)),
  ]);
  await mailbox.deliver({ subject: 'One' });
  await host.untilPending('One');
  await host.kill();
  await mailbox.deliver({ subject: 'Two' });
  rulie.moveClock(2 * HOUR);
  const next = await rulie.host();
  await next.untilShown('Two');
  await next.untilPending();
  await rulie.sleepFor(10 * MINUTE);
  await webhook.untilTaken('Two');
  expect(webhook.taken).toMatchObject([{ kind: 'digest', count: 2 }]);
});
