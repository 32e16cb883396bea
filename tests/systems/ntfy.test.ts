import { expect, test } from 'vitest';
import { digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { fatesOf, toPhone, untilFailing, untilFates, withDestination } from '../support/webhook.ts';
import { Ntfy } from './support/ntfy.ts';

const scenes = useDovecot();
const about = (word) => ({ filters: [filter('subject', 'contains', word)] });
const firstLines = (events) => events.map(({ event, message }) => message?.split('\n')[0] ?? event);

async function sending(rules = [rule('All', toPhone())], settings = {}) {
  const ntfy = await Ntfy.start(settings);
  const account = { webmail: 'https://webmail.example/{uid}' };
  return {
    ntfy,
    ...(await scenes.watching({ before: withDestination(ntfy, 'ntfy'), rules, account })),
  };
}

test('with a link, and with a priority that wakes the phone for all but a digest', async () => {
  const { ntfy, mailbox, rulie } = await sending([
    digestIn(HOUR, 'Later', { ...about('News'), ...toPhone() }),
    rule('Family', { ...about('Dinner'), ...toPhone() }),
    rule('Alarm', { ...about('Fire'), ...toPhone(), urgent: true }),
  ]);
  await mailbox.deliver({ subject: 'Dinner' });
  await ntfy.untilEvents(1);
  await mailbox.deliver({ subject: 'Fire' });
  await ntfy.untilEvents(2);
  await mailbox.deliver({ subject: 'News' });
  await until(() => rulie.query('SELECT 1 FROM mails').length === 3);
  await rulie.sleepFor(HOUR);
  const title = 'Ada Lovelace · ada@family.example';
  expect(await ntfy.untilEvents(3)).toMatchObject([
    { title, message: 'Dinner\nFamily', priority: 4, click: 'https://webmail.example/1' },
    { title, message: 'Fire\nAlarm', priority: 5, click: 'https://webmail.example/2' },
    { message: expect.stringContaining('News'), priority: 3 },
  ]);
});

test('after the wait, but not when it was read meanwhile', async () => {
  const { ntfy, mailbox, host, rulie } = await sending([rule('All', toPhone(5 * MINUTE))]);
  const uid = await mailbox.deliver({ subject: 'Read' });
  await mailbox.deliver({ subject: 'Unread' });
  await host.settle();
  await mailbox.setRead(uid);
  expect(await ntfy.events()).toEqual([]);
  await rulie.sleepFor(5 * MINUTE);
  await untilFates(host, 'Unread', 'sent');
  expect(firstLines(await ntfy.events())).toEqual(['Unread']);
  expect(await fatesOf(host, 'Read')).toEqual(['read']);
});

test('reading a mail withdraws its message, also across an outage and a kill', async () => {
  const { ntfy, mailbox, host, rulie } = await sending();
  const uids = [
    await mailbox.deliver({ subject: 'One' }),
    await mailbox.deliver({ subject: 'Two' }),
  ];
  const [one, two] = await ntfy.untilEvents(2);
  await mailbox.setRead(uids[0]);
  await untilFates(host, 'One', 'withdrawn');

  await ntfy.down();
  await mailbox.setRead(uids[1]);
  await until(() => host.withdrawn.length === 2);
  await host.kill();
  await ntfy.up();
  await untilFates(await rulie.host(), 'Two', 'withdrawn');
  expect((await ntfy.events()).slice(2)).toMatchObject(
    [one, two].map(({ sequence_id }) => ({ event: 'message_delete', sequence_id })),
  );
});

test('an outage with a kill in it loses nothing and doubles nothing', async () => {
  const { ntfy, mailbox, host, rulie } = await sending();
  await mailbox.deliver({ subject: 'Before' });
  await untilFates(host, 'Before', 'sent');
  await ntfy.down();
  const uid = await mailbox.deliver({ subject: 'Read meanwhile' });
  await untilFailing(host);
  for (const subject of ['A', 'B', 'C', 'D', 'E']) {
    await mailbox.deliver({ subject });
  }
  await host.settle();
  await host.kill();
  await mailbox.setRead(uid);
  await ntfy.up();

  await untilFates(await rulie.host(), 'E', 'sent');
  expect(await ntfy.events()).toMatchObject([
    { message: 'Before\nAll' },
    { title: 'All: 5 mails' },
  ]);
});

test('after the server’s 429, the message comes once the limit allows it', async () => {
  const limit = { 'visitor-request-limit-burst': 1, 'visitor-request-limit-replenish': '1h' };
  const { ntfy, mailbox, host } = await sending(undefined, limit);
  await mailbox.deliver({ subject: 'One' });
  await mailbox.deliver({ subject: 'Two' });
  expect((await untilFailing(host)).problem.message).toContain('HTTP 429');
  await ntfy.down();
  await ntfy.up();
  await untilFates(host, 'Two', 'sent');
  expect(firstLines(await ntfy.events())).toEqual(['One', 'Two']);
});

test('long and odd text arrives as the text that it is', async () => {
  const { ntfy, mailbox } = await sending([rule('語'.repeat(1000), toPhone())]);
  const encode = (text) => `=?utf-8?b?${Buffer.from(text).toString('base64')}?=`;
  await mailbox.deliver({
    subject: encode('語'.repeat(5000)),
    from: `${encode('語'.repeat(500))} <a@b.example>`,
  });
  await ntfy.untilEvents(1);
  await mailbox.deliver({
    subject: '{{.x}} **bold** \\n',
    from: `${encode(encode('Bank'))} <a@b.example>`,
  });
  const [long, odd] = await ntfy.untilEvents(2);
  expect(long.message).toMatch(/^語{499}…\n/);
  expect(odd.message).toContain('{{.x}} **bold** \\n');
  expect(odd.title).not.toContain('Bank');
});

test('a protected topic takes a token, or a name and password, and says so when there is none', async () => {
  const [ntfy, rulie] = [await Ntfy.start({ 'auth-default-access': 'read-only' }), new Rulie()];
  const token = ntfy.addUser('me', 'pass word');
  await withDestination(ntfy, 'ntfy')({ rulie });
  expect(await rulie.refusal(['destinations', 'test', 'phone'])).toContain('refused access');
  for (const secret of [token, 'me:pass word']) {
    await rulie.json(['destinations', 'update', 'phone', '--url-stdin'], `${ntfy.url}\n${secret}`);
    await rulie.json(['destinations', 'test', 'phone']);
  }
  expect(await ntfy.events()).toMatchObject([{ title: 'Rulie works' }, { title: 'Rulie works' }]);
});

test('withdrawals stop well before the daily quota, and go on the next day', async () => {
  const limits = { 'visitor-request-limit-burst': 10_000, 'visitor-message-daily-limit': 110 };
  const { ntfy, mailbox, host, rulie } = await sending(undefined, limits);
  async function sendAndRead(subject) {
    const uid = await mailbox.deliver({ subject });
    await untilFates(host, subject, 'sent');
    await mailbox.setRead(uid);
    await host.call('mail.check');
    await until(() => rulie.query("SELECT 1 FROM messages WHERE state != 'closed'").length === 0);
    await rulie.sleepFor(MINUTE);
  }
  for (let count = 1; count <= 56; count += 1) {
    await sendAndRead(`Mail ${count}`);
  }
  expect([await fatesOf(host, 'Mail 50'), await fatesOf(host, 'Mail 51')]).toEqual([
    ['withdrawn'],
    ['sent'],
  ]);
  expect(await ntfy.events()).toHaveLength(106);
  await rulie.sleepFor(24 * HOUR);
  await sendAndRead('Tomorrow');
  expect(await fatesOf(host, 'Tomorrow')).toEqual(['withdrawn']);
});
