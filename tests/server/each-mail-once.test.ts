import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const about = (word) => [filter('subject', 'contains', word)];
const told = (host) =>
  host.shown.map(({ rules, mails }) => `${rules}: ${mails.map(({ subject }) => subject)}`);

test('a mail stays listed under the rule that first told of it', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [rule('First'), digestIn(HOUR, 'Later')],
  });
  await mailbox.deliver({ subject: 'Twice' });
  await host.untilShown('Twice');
  await host.call('notifications.showNow');
  await host.untilPending();
  expect(told(host)).toEqual(['First: Twice', 'Later: Twice']);
  expect(await host.list('mail.notified')).toMatchObject([{ rules: ['First'] }]);
});

test('skipNotified leaves out what has notified or was opened, but no snooze or urgent rule', async () => {
  const skipping = { skipNotified: true };
  const { mailbox, host, rulie } = await scenes.watching({
    before: withClock,
    rules: [
      rule('Boss', { filters: about('Boss'), ...skipping }),
      digestIn(30 * MINUTE, 'Digest', skipping),
      digestIn(3 * HOUR, 'Alarm', { filters: about('Fire'), urgent: true, ...skipping }),
    ],
  });
  for (const subject of ['Opened', 'Other', 'Boss Fire']) {
    await mailbox.deliver({ subject });
  }
  const { mails } = await host.untilShown('Boss Fire');
  const [opened] = await host.list('activity.list', { search: 'Opened' });
  await host.call('mail.open', { id: opened.mail.id });
  await host.untilPending('Other', 'Boss Fire');
  await host.call('mail.act', {
    ids: [mails[0].id],
    action: 'snooze',
    until: Date.now() + 2 * HOUR,
  });
  for (const [time, count] of [
    [HOUR, 2],
    [90 * MINUTE, 3],
    [HOUR, 4],
  ]) {
    await rulie.sleepFor(time);
    await until(() => host.shown.length >= count);
  }
  expect(told(host)).toEqual([
    'Boss: Boss Fire',
    'Digest: Other',
    'Snoozed: Boss Fire',
    'Alarm: Boss Fire',
  ]);
  expect(await host.list('activity.list', { search: 'Opened' })).toMatchObject([
    { decisions: [{ rule: 'Digest', fate: { kind: 'skipped' } }] },
  ]);
});

test('an edit can drop the waiting mail that it excludes, which a fallback then gets', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [
      digestIn(HOUR, 'News', { filters: about('News') }),
      digestIn(2 * HOUR, 'Rest', { fallback: true }),
    ],
  });
  await mailbox.deliver({ subject: 'News of sales' });
  await mailbox.deliver({ subject: 'News of note' });
  await host.untilPending('News of sales', 'News of note');
  const [saved] = await host.list('rules.list');
  const edited = {
    ...saved,
    filters: [...saved.filters, filter('subject', 'contains', 'sales', 'exclude')],
  };
  const waiting = async () =>
    (await host.list('notifications.list')).map((each) => `${each.rule}: ${each.mail.subject}`);
  expect(await host.call('rules.preview', { rule: edited })).toMatchObject({ excludedWaiting: 1 });
  await host.call('rules.update', { rule: edited });
  expect(await waiting()).toEqual(['News: News of sales', 'News: News of note']);
  await host.call('rules.update', { rule: edited, dropExcluded: true });
  expect(await waiting()).toEqual(['News: News of note', 'Rest: News of sales']);
});

test('a mail that reaches two accounts is told once, and reading either copy withdraws it', async () => {
  const { mailbox, host } = await scenes.watching();
  const other = await scenes.mailbox();
  await host.call('accounts.create', other.account());
  await host.untilState('watching', 1);
  const source = composeMail({ subject: 'Both' });
  await mailbox.deliver(source);
  await host.untilShown('Both');
  const uid = await other.deliver(source);
  expect(await host.settle()).toEqual(['Both']);
  await other.setRead(uid);
  await until(() => host.standing.length === 0);
});
