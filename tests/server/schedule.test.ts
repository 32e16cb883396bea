import { expect, test } from 'vitest';
import { DAY, digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const withClock = ({ rulie }) => rulie.setClock({});

test('a digest scheduled before the host is killed fires once after its restart', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ rules: [digestIn(HOUR)] });
  for (const subject of ['One', 'Two', 'Three', 'Four']) {
    await mailbox.deliver({ subject });
  }
  await host.untilPending('One', 'Two', 'Three', 'Four');
  await host.kill();

  rulie.setClock({ offset: HOUR });
  const second = await rulie.host();
  await second.untilPending();
  expect(second.shown).toMatchObject([
    {
      kind: 'digest',
      title: 'Digest: 4 mails',
      message: 'Ada Lovelace: Two\nAda Lovelace: Three\nAda Lovelace: Four\nand 1 more',
    },
  ]);
  const [{ id }] = second.shown;
  expect(await second.call('notifications.open', { id })).toEqual({ route: `/notification/${id}` });
  await second.kill();

  const third = await rulie.host();
  await third.untilState('watching');
  expect(await third.settle()).toEqual([]);
  expect(host.shown).toEqual([]);
});

test('the scheduler wakes for the due time, not for its longest sleep', async () => {
  const settings = { schedulerSeconds: 3600 };
  const { mailbox, host } = await scenes.watching({ rules: [digestIn(HOUR)], settings });
  await mailbox.deliver({ subject: 'Soon' });
  await host.untilPending('Soon');
  const [saved] = await host.list('rules.list');
  const { notificationSchedule } = digestIn(1500);
  await host.call('rules.update', { rule: { ...saved, notificationSchedule } });
  await host.untilShown('Soon');
});

test('rules falling due together show a mail once; a later one shows it again', async () => {
  const { mailbox, host, rulie } = await scenes.watching({
    rules: [rule('A'), rule('B'), digestIn(HOUR)],
    before: withClock,
  });
  await mailbox.deliver({ subject: 'Shared' });
  expect(await host.settle()).toEqual(['Shared']);
  expect(host.shown[0].rules).toEqual(['A', 'B']);
  rulie.setClock({ offset: HOUR });
  await host.untilPending();
  expect(host.shown.map(({ rules }) => rules)).toEqual([['A', 'B'], ['Digest']]);
});

test('reading, deleting or moving a mail drops its pending notification, and undoing restores it', async () => {
  const { mailbox, host } = await scenes.watching({ rules: [digestIn(HOUR)] });
  await mailbox.createFolders('Elsewhere');
  for (const subject of ['Read', 'Deleted', 'Moved', 'Kept']) {
    await mailbox.deliver({ subject });
  }
  await host.untilPending('Read', 'Deleted', 'Moved', 'Kept');
  await mailbox.setRead(1);
  await mailbox.remove(2);
  const moved = await mailbox.move(3, 'INBOX', 'Elsewhere');
  await host.untilPending('Kept');

  await mailbox.setRead(1, false);
  await mailbox.move(moved, 'Elsewhere', 'INBOX');
  await host.untilPending('Read', 'Moved', 'Kept');
});

test('a shown notification is withdrawn once its mail is read, but not when it moves between watched folders', async () => {
  const { mailbox, host } = await scenes.watching({ folders: ['INBOX', 'A', 'B'] });
  const uid = await mailbox.deliver({ subject: 'Shown' });
  const { id } = await host.untilShown('Shown');
  const moved = await mailbox.move(uid, 'INBOX', 'B');
  await host.settle();
  expect(host.withdrawn).toEqual([]);

  await mailbox.setRead(moved, true, 'B');
  await host.call('mail.check');
  await until(() => host.withdrawn.includes(id));
});

test('the server is asked again just before a digest fires', async () => {
  const hooks = { onReply: (line, link) => (link.isIdling && line.startsWith('*') ? '' : line) };
  const { mailbox, host } = await scenes.watching({ rules: [digestIn(HOUR)], hooks });
  await mailbox.deliver({ subject: 'Read meanwhile' });
  await mailbox.deliver({ subject: 'Unread' });
  await host.call('mail.check');
  await host.untilPending('Read meanwhile', 'Unread');
  await mailbox.setRead(1);

  const [saved] = await host.list('rules.list');
  await host.call('rules.update', {
    rule: { ...saved, notificationSchedule: digestIn(200).notificationSchedule },
  });
  await host.untilPending();
  expect(await host.subjects()).toEqual(['Unread']);
});

test('switching off suspends, deleting drops, undoing restores, and editing changes only due times', async () => {
  const {
    mailbox,
    host,
    accountId: id,
    rulie,
  } = await scenes.watching({ rules: [digestIn(HOUR)], before: withClock });
  await mailbox.deliver({ subject: 'Waiting' });
  await host.untilPending('Waiting');
  const [saved] = await host.list('rules.list');
  const [{ due }] = await host.list('notifications.list');

  await host.call('rules.delete', { id: saved.id });
  expect(await host.pending()).toEqual([]);
  await host.call('rules.create', { rule: saved });
  await host.call('accounts.delete', { id });
  expect(await host.pending()).toEqual([]);
  await host.call('accounts.restore', { id });

  const time = (saved.notificationSchedule.time + HOUR) % DAY;
  const edited = {
    ...saved,
    filters: [filter('subject', 'is', 'other')],
    notificationSchedule: { type: 'at', time },
  };
  await host.call('rules.update', { rule: { ...edited, enabled: false } });
  expect(await host.list('notifications.list')).toMatchObject([
    { due: due + HOUR, suspended: true },
  ]);
  await host.call('accounts.update', { id, enabled: false });
  await host.call('rules.update', { rule: edited });
  expect(await host.list('notifications.list')).toMatchObject([{ suspended: true }]);

  rulie.setClock({ offset: 3 * HOUR });
  expect(await host.settle()).toEqual([]);
  await host.call('accounts.update', { id, enabled: true });
  await host.untilShown('Waiting');
});

test("timeframes go by the server's arrival time, and held mail waits for the hours", async () => {
  const opens = Math.ceil(Date.now() / HOUR) * HOUR + 2 * HOUR;
  const timeframes = [{ type: 'between', time: [opens % DAY, (opens + HOUR) % DAY] }];
  const rules = [rule('Held', { timeframes, outside: 'hold' }), rule('Ignored', { timeframes })];
  const { mailbox, host } = await scenes.watching({ rules });
  await mailbox.deliver({
    subject: 'Early',
    headers: { Date: new Date(opens + MINUTE).toUTCString() },
  });
  await host.untilPending('Early');
  expect(await host.list('notifications.list')).toMatchObject([{ rule: 'Held', due: opens }]);
});

test('a notification that was slept through waits while the hours are closed', async () => {
  const opens = Math.floor(Date.now() / HOUR) * HOUR - HOUR;
  const timeframes = [{ type: 'between', time: [opens % DAY, (opens + 3 * HOUR) % DAY] }];
  const { mailbox, host, rulie } = await scenes.watching({
    rules: [rule('Hours', { timeframes })],
  });
  await host.kill();
  await mailbox.deliver({ subject: 'Slept through' });

  rulie.setClock({ offset: 5 * HOUR });
  const woken = await rulie.host();
  await until(async () => (await woken.list('notifications.list'))[0]?.due === opens + DAY);
  expect(woken.shown).toEqual([]);
  rulie.setClock({ offset: DAY });
  await woken.untilShown('Slept through');
});

test('a pending digest follows the wall clock into a new time zone', async () => {
  const scene = {
    rules: [digestIn(12 * HOUR)],
    settings: { schedulerSeconds: 1 },
    before: withClock,
  };
  const { mailbox, host, rulie } = await scenes.watching(scene);
  await mailbox.deliver({ subject: 'Travelling' });
  await host.untilPending('Travelling');
  const [{ due }] = await host.list('notifications.list');
  rulie.setClock({ zone: 'Asia/Tokyo' });
  await until(async () => (await host.list('notifications.list'))[0].due === due - 9 * HOUR);
});

test('after a long absence the last week is caught up on, and one notice counts the rest', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ folders: ['INBOX'] });
  await host.kill('SIGTERM');
  for (let index = 0; index < 120; index += 1) {
    mailbox.drop({ subject: `Old ${index}` }, { arrivedAt: Date.now() + DAY, isRead: index < 10 });
  }
  mailbox.drop({ subject: 'Recent' }, { arrivedAt: Date.now() + 15 * DAY });

  rulie.setClock({ offset: 20 * DAY });
  const back = await rulie.host();
  await until(() => back.notices.length > 0);
  await back.untilShown('Recent');
  expect(back.notices).toMatchObject([{ title: '110 older mails not checked' }]);
  expect(await back.subjects()).toEqual(['Recent']);
});

test('stored mail is pruned after a week unless it is still pending', async () => {
  const rules = [digestIn(HOUR, 'Digest', { filters: [filter('subject', 'is', 'Still-pending')] })];
  const { mailbox, host, rulie } = await scenes.watching({
    rules,
    presents: false,
    before: withClock,
  });
  await mailbox.deliver({ subject: 'Long-forgotten' });
  await mailbox.deliver({ subject: 'Still-pending' });
  await host.untilPending('Still-pending');
  expect(rulie.storedBytes().includes('Long-forgotten')).toBe(true);

  rulie.setClock({ offset: 8 * DAY });
  await until(() => !rulie.storedBytes().includes('Long-forgotten'));
  await host.present();
  await host.untilShown('Still-pending');
});

test('a burst of 1,000 mails gives a few notifications and loses none', async () => {
  const { mailbox, host } = await scenes.watching();
  const subjects = Array.from({ length: 1000 }, (_, index) => `Burst ${index}`);
  for (const subject of subjects) {
    mailbox.drop({ subject });
  }
  expect((await host.settle()).sort()).toEqual(subjects.sort());
  expect(host.shown.length).toBeLessThan(20);
});

test('a notification stays on the schedule until a presenter confirms it, and keeps its id', async () => {
  const { mailbox, host, rulie } = await scenes.watching();
  host.answer = () => false;
  await mailbox.deliver({ subject: 'Stubborn' });
  await until(() => host.offered.length >= 2);
  host.answer = () => undefined;
  const offers = host.offered.length;
  await until(() => host.offered.length > offers);
  expect(await host.pending()).toEqual(['Stubborn']);
  await host.kill();

  const restarted = await rulie.host();
  const { id } = await restarted.untilShown('Stubborn');
  expect(new Set(host.offered.map((each) => each.id))).toEqual(new Set([id]));
  await restarted.untilPending();
});

test('an at-once rule and a digest that are caught up on together show a mail once', async () => {
  const [mailbox, rulie] = [await scenes.mailbox(), new Rulie()];
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(
    rule(),
    rule('Often', { notificationSchedule: { type: 'every', time: MINUTE } }),
  );
  await mailbox.deliver({ subject: 'Both' });
  rulie.setClock({ offset: 2 * MINUTE });
  const host = await rulie.host();
  expect(await host.untilShown('Both')).toMatchObject({ rules: ['Everything', 'Often'] });
  await host.untilPending();
  expect(await host.subjects()).toEqual(['Both']);
});

test('deleting a watched folder drops what is pending in it', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [digestIn(HOUR)],
    folders: ['INBOX', 'Work'],
  });
  await mailbox.deliver({ subject: 'Doomed' }, { folder: 'Work' });
  await host.untilPending('Doomed');
  await (await mailbox.imap()).mailboxDelete('Work');
  await until(async () => {
    await host.call('mail.check');
    return (await host.pending()).length === 0;
  });
});
