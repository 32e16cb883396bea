import { expect, test } from 'vitest';
import { DAY, digestIn, HOUR } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { ASKING, BO, conversations } from '../support/threads.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function watching({ days = 3, offset, before, ...more } = {}) {
  const scene = await scenes.watching({
    rules: [digestIn(HOUR, 'Nothing', { notificationSchedule: { type: 'never' } })],
    settings: { remindAfterDays: days },
    async before(parts) {
      parts.rulie.setClock({ offset });
      await parts.mailbox.createFolders('Sent', 'Junk', 'Archive', 'Drafts');
      await before?.({ ...parts, ...conversations(parts.mailbox) });
    },
    ...more,
  });
  const list = () => scene.rulie.json(['reminders', 'list']);
  const open = async () => (await list()).map(({ subject }) => subject).sort();
  return { ...scene, ...conversations(scene.mailbox), list, open };
}

const rung = ({ shown }) => shown.filter(({ kind }) => kind === 'reminder');
const untilRung = (host, count = 1) => until(() => rung(host).length >= count && rung(host));

/** Resolves once the engine has had its chance to ring. */
async function settle(host) {
  await host.untilState('watching');
  await host.call('reminders.list', { isFresh: true });
  await host.call('reminders.list', { isFresh: true });
  await host.settle();
  return rung(host);
}

test('only a question or a request to a person opens a thread', async () => {
  const { send, receive, list, open, mailbox } = await watching();
  const listHeaders = { 'List-Id': '<birds.club.example>' };
  await receive({ to: 'birds@club.example', subject: 'Owls', headers: listHeaders }, { flags: [] });
  await until(async () => (await list()) && (await mailbox.subjectsIn()).length > 0);
  await send({ subject: 'Question' });
  await send({ subject: 'Request', body: 'Please confirm the date.' });
  await send({ subject: 'Frage', body: 'Hallo Bo, gib mir bitte Bescheid.' });
  for (const mail of [
    { body: 'Thanks a lot!' },
    { body: 'Please find it attached. Let me know if you have any questions.' },
    { body: 'See https://x.example/a?b for more.' },
    { subject: 'Re: Lunch?', body: 'Fine by me.\n\n> Shall we meet at one?' },
    { to: 'no-reply@shop.example' },
    { to: 'users@lists.project.example' },
    { to: 'birds@club.example' },
    { to: mailbox.user },
    { headers: { 'Auto-Submitted': 'auto-replied' } },
  ]) {
    await send({ subject: 'Nothing', ...mail });
  }
  expect(await open()).toEqual(['Frage', 'Question', 'Request']);
  expect((await list())[0]).toEqual({
    id: expect.any(String),
    kind: 'awaitingReply',
    account: mailbox.user,
    subject: 'Question',
    with: 'bo@firm.example',
    due: expect.stringMatching(/Z$/),
  });
});

test('an answer ends it wherever it lies and however it is read, and nothing else does', async () => {
  const { send, receive, open, rulie, host, mailbox } = await watching();
  const other = await scenes.mailbox();
  await host.call('accounts.create', other.account());
  await host.untilState('watching', 1);
  const names = [
    'Inbox',
    'Junk',
    'Archive',
    'Other',
    'Topic',
    'Bounce',
    'Erased',
    'Away',
    'Delayed',
    'Draft',
  ];
  for (const subject of names) {
    await send({ subject, id: `${subject}@me`, ago: HOUR });
  }
  expect(await open()).toHaveLength(names.length);
  await receive({ re: ['Inbox@me'] });
  await receive({ re: ['Junk@me'] }, { folder: 'Junk' });
  await receive({ re: ['Archive@me'] }, { folder: 'Archive' });
  await conversations(other).receive({ re: ['Other@me'] });
  await receive({ subject: 'RE: Topic' });
  await send({ re: ['Erased@me', 'erased-answer@bo'], body: 'Good, see you then.' });
  const report = { from: 'MAILER-DAEMON@mail.example', headers: { 'Return-Path': '<>' } };
  await receive({ ...report, subject: 'Undelivered Mail', body: 'Message-ID: <Bounce@me>' });
  await receive({ ...report, subject: 'Delayed Mail (still being retried)', re: ['Delayed@me'] });
  await receive({ re: ['Away@me'], headers: { 'Auto-Submitted': 'auto-replied' } });
  await receive({ re: ['Away@me'], subject: 'Automatic reply: Away' });
  await receive({ from: mailbox.user, to: BO, re: ['Draft@me'] }, { folder: 'Drafts' });
  await receive({ from: 'cy@else.example', subject: 'Re: Draft' });
  expect(await open()).toEqual(['Away', 'Delayed', 'Draft']);
  await host.kill();
  expect(await open()).toEqual(['Away', 'Delayed', 'Draft']);
  expect(rulie.storedBytes().includes('send the figures')).toBe(false);
});

test('those due together ring once, across a restart, and a follow-up starts the wait again', async () => {
  const { send, receive, list, open, rulie, host } = await watching({ offset: -6 * DAY });
  await send({ subject: 'Figures', id: 'a@me', ago: 6 * DAY });
  await send({ subject: 'Contract', id: 'b@me', ago: 6 * DAY });
  await send({ subject: 'Answered at the last moment', id: 'c@me', ago: 6 * DAY });
  await list();
  await host.kill();
  await receive({ re: ['c@me'] }, { folder: 'Archive' });
  rulie.setClock({});
  const second = await rulie.host();
  const [shown] = await untilRung(second);
  expect(shown).toMatchObject({
    title: '2 reminders',
    message: 'No reply from Bo Chen: Figures\nNo reply from Bo Chen: Contract',
    count: 2,
  });
  expect(await second.call('notifications.open', shown)).toEqual({ route: '/waiting' });
  await settle(second);
  await second.kill();

  const third = await rulie.host();
  expect(await settle(third)).toEqual([]);
  await send({ subject: 'Re: Figures', re: ['a@me'], body: 'Any news?' });
  await rulie.json(['reminders', 'remove', 'Contract']);
  expect(await open()).toEqual(['Figures']);
  await until(() => third.withdrawn.includes(shown.id));
  expect(rulie.storedBytes().includes('Contract')).toBe(false);
  expect(await settle(third)).toEqual([]);
  await rulie.sleepFor(6 * DAY);
  expect(await untilRung(third)).toMatchObject([
    { title: 'No reply from Bo Chen', message: 'Figures' },
  ]);
});

test('the wait leaves out the weekend, by the calendar of the present time zone', async () => {
  const { send, list, rulie } = await watching({ days: 1 });
  const friday = new Date();
  friday.setUTCDate(friday.getUTCDate() - ((friday.getUTCDay() + 1) % 7) - 1);
  const sentAt = friday.setUTCHours(20, 0, 0, 500);
  await send({ ago: Date.now() - sentAt });
  const waited = async () => Math.round((Date.parse((await list())[0].due) - sentAt) / HOUR);
  expect(await waited()).toBe(72);
  // There it was sent on a Saturday morning.
  rulie.setClock({ zone: 'Asia/Tokyo' });
  await until(async () => (await waited()) === 48);
});

test('a question that was read waits for an answer, an archiving or a deleting', async () => {
  const { send, receive, list, open, mailbox } = await watching();
  const uids = {};
  for (const subject of ['Open', 'Answered', 'Flagged', 'Archived', 'Deleted']) {
    uids[subject] = await receive({ ...ASKING, subject, id: `${subject}@bo` });
  }
  const unread = await receive({ ...ASKING, subject: 'Unread' }, { flags: [] });
  await receive({ ...ASKING, subject: 'No question', body: 'The server is down today.' });
  await receive({ ...ASKING, subject: 'Not mine', to: 'all@firm.example' });
  await receive({ ...ASKING, subject: 'A machine', from: 'no-reply@shop.example' });
  expect(await open()).toEqual(['Answered', 'Archived', 'Deleted', 'Flagged', 'Open']);
  expect((await list())[0]).toMatchObject({ kind: 'toAnswer', with: 'bo@firm.example' });

  await send({ re: ['Answered@bo'], subject: 'Re: Answered', body: 'Which budget do you mean?' });
  await (await mailbox.imap('INBOX')).messageFlagsAdd([uids.Flagged], ['\\Answered'], {
    uid: true,
  });
  await mailbox.move(uids.Archived, 'INBOX', 'Archive');
  await mailbox.remove(uids.Deleted);
  await mailbox.setRead(unread);
  expect((await list()).map(({ kind, subject }) => `${kind} ${subject}`).sort()).toEqual([
    'awaitingReply Re: Answered',
    'toAnswer Open',
    'toAnswer Unread',
  ]);
});

test('switching on lists two weeks and rings for nothing overdue, and off fetches and keeps nothing', async () => {
  const { open, host, rulie, relay } = await watching({
    days: 0,
    async before({ send, receive }) {
      await send({ subject: 'Too old', ago: 16 * DAY });
      await send({ subject: 'Overdue', ago: 10 * DAY });
      await receive({ ...ASKING, subject: 'Owed', ago: 12 * DAY });
    },
  });
  expect(await open()).toEqual([]);
  expect(relay.count(/EXAMINE "?Sent|BODY\.PEEK\[1/)).toBe(0);
  await rulie.json(['settings', 'set', 'remindAfterDays', '3']);
  expect(await open()).toEqual(['Overdue', 'Owed']);
  expect(await settle(host)).toEqual([]);
  await rulie.json(['settings', 'set', 'remindAfterDays', '0']);
  expect(await open()).toEqual([]);
  expect(rulie.storedBytes().includes('Overdue')).toBe(false);
  expect(await rulie.refusal(['settings', 'set', 'remindAfterDays', '31'])).toContain('0 to 30');
});

test('one set by hand works with the setting off, waits out a pause, and can be put off', async () => {
  const account = { webmail: 'https://webmail.example/{folder}/{uid}' };
  const { send, receive, host, rulie, open } = await watching({ days: 0, account });
  await send({ subject: 'Offer', body: 'Here is our offer.', id: 'offer@me' });
  await send({ subject: 'Done', id: 'done@me' });
  await receive({ re: ['done@me'] });
  const adding = (subject) => [
    'reminders',
    'add',
    subject,
    '--at',
    new Date(Date.now() + HOUR).toISOString(),
  ];
  expect(await rulie.refusal(adding('Done'))).toContain('answered already');
  const [{ id }] = await rulie.json(adding('offer'));
  await host.call('pause.set', { until: Date.now() + 3 * HOUR });
  await rulie.sleepFor(2 * HOUR);
  expect(await settle(host)).toEqual([]);
  await rulie.sleepFor(2 * HOUR);
  const [shown] = await untilRung(host);
  expect(await host.call('notifications.open', shown)).toEqual({
    url: 'https://webmail.example/Sent/1',
  });

  await host.call('reminders.postpone', { id, until: Date.now() + 6 * HOUR });
  await until(() => host.withdrawn.includes(shown.id));
  await rulie.sleepFor(3 * HOUR);
  await untilRung(host, 2);
  await receive({ re: ['offer@me'] });
  expect(await open()).toEqual([]);
});

test('a reminder keeps to its account’s hours, and a muted sender’s stays silent', async () => {
  const { receive, host, rulie, list, accountId } = await watching();
  await receive({ ...ASKING, subject: 'Wanted' });
  await receive({ ...ASKING, subject: 'Muted', from: 'cy@firm.example' });
  await host.call('mail.check');
  const { mail } = (await host.list('activity.list')).find((each) => each.mail.subject === 'Muted');
  await host.call('mail.act', { ids: [mail.id], action: 'muteSender' });
  await list();
  const hourIn = (hours) => `${new Date(Date.now() + hours * HOUR).getUTCHours()}`.padStart(2, '0');
  await host.call('accounts.update', { id: accountId, hours: `${hourIn(3)}:00-${hourIn(6)}:00` });
  await rulie.sleepFor(6 * DAY);
  expect(await settle(host)).toEqual([]);
  await rulie.sleepFor(4 * HOUR);
  expect(await untilRung(host)).toMatchObject([
    { title: 'You have not answered Bo Chen', message: 'Wanted' },
  ]);
});

test('read mail comes back from a snooze, and reading unread mail ends its snooze', async () => {
  const { receive, host, rulie, mailbox } = await watching({ days: 0 });
  await receive({ subject: 'Read' });
  const uid = await receive({ subject: 'Unread' }, { flags: [] });
  await host.call('mail.check');
  const activityOf = async (subject) =>
    (await host.list('activity.list')).find(({ mail }) => mail.subject === subject);
  const ids = [(await activityOf('Read')).mail.id, (await activityOf('Unread')).mail.id];
  await host.call('mail.act', { ids, action: 'snooze', until: Date.now() + 2 * DAY });
  await mailbox.setRead(uid);
  await host.call('mail.check');
  expect(await activityOf('Unread')).toMatchObject({ isSnoozeEndedByReading: true });
  await rulie.sleepFor(2 * DAY);
  const { id } = await host.untilShown('Read');
  expect(await host.settle()).toEqual(['Read']);
  expect(await host.call('status')).toMatchObject({ undealt: 1 });

  await host.call('notifications.act', { id, action: 'read', wait: true });
  expect(await host.list('mail.notified')).toEqual([]);
  await host.call('notifications.act', { id, action: 'undo', wait: true });
  expect(await host.list('mail.notified')).toHaveLength(1);
  expect((await mailbox.contents()).Read).toEqual(['\\Seen']);
});

test('a snoozed question comes back once, and a thread stays open for its newer question', async () => {
  const { receive, host, rulie, mailbox, open } = await watching();
  await receive({ ...ASKING, subject: 'Snoozed' });
  const first = await receive({ ...ASKING, subject: 'Plan', id: 'one@bo', ago: 2 * HOUR });
  await receive({ ...ASKING, subject: 'Re: Plan', re: ['one@bo'] });
  expect(await open()).toEqual(['Plan', 'Snoozed']);
  await mailbox.move(first, 'INBOX', 'Archive');
  await host.call('mail.check');
  const { mail } = (await host.list('activity.list')).find(
    (each) => each.mail.subject === 'Snoozed',
  );
  await host.call('mail.act', { ids: [mail.id], action: 'snooze', until: Date.now() + 7 * DAY });
  await rulie.sleepFor(6 * DAY);
  expect(await untilRung(host)).toMatchObject([{ message: 'Plan' }]);
});
