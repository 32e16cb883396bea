import { expect, test } from 'vitest';
import { DAY, digestIn, filter, HOUR, MINUTE, rule, SECOND } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const before = ({ rulie }) => rulie.setClock({});
const about = (word, more) =>
  rule(word, { filters: [filter('subject', 'contains', word)], ...more });

test('a pause outlives a restart, lets urgent mail pass, and ends in one summary', async () => {
  const opening = (Date.now() - HOUR) % DAY;
  const timeframes = [{ type: 'between', time: [opening, (opening + 2 * HOUR) % DAY] }];
  const rules = [about('Work', { timeframes }), about('Home'), about('Fire', { urgent: true })];
  const { mailbox, rulie, host } = await scenes.watching({ rules, before });
  await rulie.json(['pause', '3h']);
  for (const subject of ['Work 1', 'Home 1', 'Work 2']) {
    await mailbox.deliver({ subject });
  }
  const uid = await mailbox.deliver({ subject: 'Fire' });
  await host.untilShown('Fire');
  await mailbox.setRead(uid);
  await host.untilPending('Work 1', 'Home 1', 'Work 2');
  expect(await host.subjects()).toEqual(['Fire']);

  await host.kill();
  const next = await rulie.host();
  expect((await next.call('status')).pausedUntil).toBeGreaterThan(Date.now());
  rulie.setClock({ offset: 4 * HOUR });
  await next.untilPending();
  expect(next.shown).toMatchObject([{ kind: 'summary', title: 'While paused: 3 mails' }]);
});

test('"show now" passes a pause and the schedule, for that rule alone', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [digestIn(HOUR, 'A'), digestIn(HOUR, 'B')],
  });
  await host.call('pause.set', { until: Date.now() + DAY });
  await mailbox.deliver({ subject: 'Wanted' });
  await host.untilPending('Wanted', 'Wanted');
  const [{ ruleId, rule: name }] = await host.list('notifications.upcoming');
  await host.call('notifications.showNow', { ruleId });
  expect(await host.untilShown('Wanted')).toMatchObject({ rules: [name] });
  await host.untilPending('Wanted');
});

test('an urgent mail repeats in place of its last notification, until it is opened', async () => {
  const { mailbox, rulie, host } = await scenes.watching({
    rules: [rule('Now', { urgent: true })],
    before,
  });
  await mailbox.deliver({ subject: 'Fire' });
  const first = await host.untilShown('Fire');
  await until(async () => (await host.call('status')).undealt === 1);
  rulie.setClock({ offset: 6 * MINUTE });
  const second = await until(() => host.shown[1]);
  expect(second).toMatchObject({ urgent: true, mails: [{ subject: 'Fire' }] });
  expect(host.withdrawn).toEqual([first.id]);

  await host.call('notifications.open', { id: second.id });
  expect(await host.call('status')).toMatchObject({ pending: 0, undealt: 0 });
  expect(await mailbox.contents()).toEqual({ Fire: [] });
});

test("an urgent mail in a burst shows by itself, before the other rule's summary", async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [rule(), about('Fire', { urgent: true })],
  });
  for (let index = 0; index < 400; index += 1) {
    mailbox.drop({ subject: `Burst ${index}` });
  }
  await until(async () => (await host.call('status')).pending > 300);
  mailbox.drop({ subject: 'Fire' });
  // The burst goes on, and with it the wait for its summary, until the urgent mail has shown.
  const fire = await until(() => {
    mailbox.drop({ subject: 'More' });
    return host.shown.find(({ urgent }) => urgent);
  });
  expect(fire).toMatchObject({
    kind: 'mail',
    rules: ['Fire', 'Everything'],
    mails: [{ subject: 'Fire' }],
  });
  expect((await host.settle()).filter((subject) => subject === 'Fire')).toHaveLength(1);
});

test('many urgent mails fold into a summary of their own, and so do their repeats', async () => {
  const rules = [rule(), about('Fire', { urgent: true })];
  const { mailbox, host, rulie } = await scenes.watching({ rules, before, presents: false });
  for (let index = 0; index < 8; index += 1) {
    await mailbox.deliver({ subject: 'Fire' });
    await mailbox.deliver({ subject: 'Other' });
  }
  await host.call('mail.check');
  await host.present();
  await host.settle();
  const titles = ['Everything: 8 mails', 'Fire: 8 mails'];
  expect(host.shown.map(({ title }) => title).sort()).toEqual(titles);
  await rulie.sleepFor(6 * MINUTE);
  await until(() => host.shown.length > 2);
  expect(host.standing.map(({ title }) => title).sort()).toEqual(titles);
});

test('a sound plays once a burst, and subjects can be hidden', async () => {
  const scene = await scenes.watching({
    rules: [rule('Loud', { sound: 'bell' })],
    settings: { hideSubjects: true },
    before,
  });
  const { mailbox, rulie, host } = scene;
  for (let count = 0; count < 8; count += 1) {
    await mailbox.deliver({ subject: 'Private' });
  }
  await host.settle();
  expect(host.shown.map(({ sound }) => sound).filter(Boolean)).toEqual(['bell']);
  expect(host.shown.map(({ title, message }) => title + message).join()).not.toContain('Private');

  rulie.setClock({ offset: 60 * SECOND });
  await until(() => scene.relay.connections > 2);
  await mailbox.deliver({ subject: 'Later' });
  expect(await host.untilShown('Later')).toMatchObject({ sound: 'bell' });
});

test('list and attachment filters work on a server, without fetching the file', async () => {
  const filters = [
    filter('list', 'is', 'cafe.lists.example'),
    filter('attachment', 'regex', '^résumé\\.pdf$'),
  ];
  const { mailbox, relay, host } = await scenes.watching({
    rules: [rule('Both', { filters, filterMatch: 'all' })],
  });
  const headers = {
    'List-Id': 'Cafe <cafe.lists.example>',
    'Content-Type': 'multipart/mixed; boundary=b',
  };
  const withFile = (name) =>
    `--b\r\n\r\nText\r\n--b\r\nContent-Type: application/pdf\r\nContent-Disposition: attachment; ${name}\r\n\r\nx\r\n--b--`;
  await mailbox.deliver({ subject: 'Other file', headers, body: withFile('filename=a.pdf') });
  await mailbox.deliver({
    subject: 'By 2231',
    headers,
    body: withFile("filename*=utf-8''R%C3%A9sum%C3%A9.pdf"),
  });
  await mailbox.deliver({
    subject: 'By 2047',
    headers,
    body: withFile('filename="=?utf-8?q?R=C3=A9sum=C3=A9.pdf?="'),
  });
  expect(await host.settle()).toEqual(['By 2231', 'By 2047']);
  expect(relay.count(/BODY\.PEEK\[\d/)).toBe(0);
});

test('a snooze holds back every rule, and an urgent mail comes back as urgent through a pause', async () => {
  const rules = [rule('Now', { urgent: true }), digestIn(HOUR)];
  const { mailbox, rulie, host } = await scenes.watching({ rules, before });
  await mailbox.deliver({ subject: 'Fire' });
  const { id } = await host.untilShown('Fire');
  await host.settle();
  const end = Date.now() + 3 * HOUR;
  await host.call('notifications.act', { id, action: 'snooze', until: end });
  await host.call('pause.set', { until: Date.now() + DAY });
  await host.kill();
  const next = await rulie.host();
  expect((await next.list('notifications.list')).map(({ due }) => due)).toEqual([end, end, end]);

  rulie.setClock({ offset: 3 * HOUR });
  expect(await next.untilShown('Fire')).toMatchObject({ urgent: true });
  await next.untilPending('Fire');
  expect(next.shown).toHaveLength(1);
});
