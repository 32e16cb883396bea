import { expect, test } from 'vitest';
import { refuse, tagOf } from '../support/relay.ts';
import { digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const ANY_FETCH = /^\w+ UID FETCH/;
const TEXT_FETCH = /^\w+ UID FETCH .*BODY\.PEEK\[\d*\]/;
const LIMIT = 'NO [LIMIT] Rate limit hit';

const byBody = (more) => rule('Body', { filters: [filter('body', 'contains', 'needle')], ...more });
const bySubject = (word) => rule('Subject', { filters: [filter('subject', 'contains', word)] });
const untilAsked = (relay, pattern, count) => until(() => relay.count(pattern) >= count);
const untilProblem = (host, code) =>
  until(async () => (await host.untilState('watching')).problem?.code === code);

const answer = (pattern, row, ending) => (line, link) => {
  if (pattern.test(line)) {
    link.say(`${row}\r\n${tagOf(line)} ${ending}\r\n`);
    return '';
  }
};

async function activityOf(host, subject) {
  return (await host.list('activity.list')).find(({ mail }) => mail.subject === subject);
}

test.each([
  ['text', TEXT_FETCH],
  ['mail', ANY_FETCH],
])(
  'while the %s is refused the state says so, and afterwards each rule decides rightly',
  async (_name, pattern) => {
    const noSales = rule('No sales', {
      filters: [
        filter('subject', 'startsWith', 'Offer'),
        filter('body', 'contains', 'sale', 'exclude'),
      ],
    });
    const { mailbox, host, relay } = await scenes.watching({ rules: [byBody(), noSales] });
    relay.onCommand = refuse(pattern, LIMIT);
    await mailbox.deliver({ subject: 'Wanted', body: 'A needle.' });
    await mailbox.deliver({ subject: 'Offer, excluded', body: 'A sale.' });
    await mailbox.deliver({ subject: 'Offer, wanted' });
    await untilProblem(host, 'MAIL_UNAVAILABLE');
    await untilAsked(relay, pattern, 25);
    expect(host.shown).toEqual([]);

    relay.onCommand = undefined;
    await untilProblem(host, undefined);
    expect((await host.settle()).sort()).toEqual(['Offer, wanted', 'Wanted']);
  },
);

test('rules that can decide go ahead, and one that matches late repeats nothing, across a restart', async () => {
  const digest = digestIn(HOUR, 'Digest', { filters: byBody().filters });
  const { mailbox, host, relay, rulie } = await scenes.watching({
    rules: [byBody(), bySubject('Both'), digest],
  });
  relay.onCommand = refuse(TEXT_FETCH, LIMIT);
  await mailbox.deliver({ subject: 'Body only', body: 'A needle.' });
  await mailbox.deliver({ subject: 'Both', body: 'A needle.' });
  expect(await host.untilShown('Both')).toMatchObject({ rules: ['Subject'] });
  expect(await host.settle()).toEqual(['Both']);
  expect(await activityOf(host, 'Body only')).toMatchObject({ undecidedRules: ['Body', 'Digest'] });
  await host.kill();

  relay.onCommand = undefined;
  const restarted = await rulie.host();
  await restarted.untilPending('Body only', 'Both');
  expect(await restarted.settle()).toEqual(['Body only']);
  const { decisions, undecidedRules } = await activityOf(restarted, 'Both');
  expect(decisions.map((each) => `${each.rule} ${each.fate.kind}`)).toEqual([
    'Subject shown',
    'Body shown',
    'Digest waiting',
  ]);
  expect(undecidedRules).toEqual([]);
  expect(rulie.storedBytes().includes('A needle')).toBe(false);
});

test('an urgent rule that matches late shows the mail as urgent, in place of the first', async () => {
  const { mailbox, host, relay } = await scenes.watching({
    rules: [rule(), byBody({ urgent: true })],
  });
  relay.onCommand = refuse(TEXT_FETCH, LIMIT);
  await mailbox.deliver({ subject: 'Fire', body: 'A needle.' });
  const first = await host.untilShown('Fire');
  await host.settle();
  relay.onCommand = undefined;
  expect(await until(() => host.shown[1])).toMatchObject({ urgent: true });
  expect(host.standing).toEqual([host.shown[1]]);
  expect(first.urgent).toBe(false);
});

test('a mail is not judged without the attachments that a rule asks about', async () => {
  const noFiles = rule('No files', { filters: [filter('attachment', 'regex', '.*', 'exclude')] });
  const { mailbox, host, relay } = await scenes.watching({ rules: [noFiles] });
  relay.onCommand = refuse(/BODYSTRUCTURE|BODY\.PEEK\[\]/, LIMIT);
  const headers = {
    'Content-Type': 'application/pdf',
    'Content-Disposition': 'attachment; filename=a.pdf',
  };
  await mailbox.deliver({ subject: 'With a file', headers });
  await mailbox.deliver({ subject: 'Without' });
  for (const subject of ['With a file', 'Without']) {
    await until(async () => (await activityOf(host, subject))?.undecidedRules.length > 0);
  }
  relay.onCommand = undefined;
  await untilProblem(host, undefined);
  expect(await host.settle()).toEqual(['Without']);
});

test('after 15 minutes an undecided mail notifies once, marked as unreadable', async () => {
  const rules = [
    byBody(),
    digestIn(HOUR, 'Digest', { filters: byBody().filters }),
    bySubject('Told'),
  ];
  const { mailbox, host, relay, rulie } = await scenes.watching({ rules, before: withClock });
  relay.onCommand = refuse(TEXT_FETCH, LIMIT);
  await mailbox.deliver({ subject: 'Withheld' });
  await mailbox.deliver({ subject: 'Told' });
  await host.untilShown('Told');
  await rulie.sleepFor(15 * MINUTE);
  expect(await host.untilShown('Withheld')).toMatchObject({
    message: expect.stringContaining('unreadable'),
    rules: ['Body'],
    mails: [{ unreadable: true }],
  });
  expect(await activityOf(host, 'Withheld')).toMatchObject({
    mail: { unreadable: true },
    decisions: [{ rule: 'Body', isAssumed: true }],
  });

  relay.onCommand = undefined;
  expect(await host.settle()).toEqual(['Told', 'Withheld']);
  expect(await host.pending()).toEqual([]);
});

test('so does a mail whose headers are refused, and it does not notify again once they come', async () => {
  const scene = await scenes.watching({
    rules: [bySubject('Withheld')],
    folders: ['INBOX', 'Work'],
    before: withClock,
  });
  const { mailbox, host, relay, rulie } = scene;
  relay.onCommand = refuse(ANY_FETCH, LIMIT);
  await mailbox.deliver({ subject: 'Withheld, but read' }, { flags: ['\\Seen'] });
  const uid = await mailbox.deliver({ subject: 'Withheld' });
  await host.call('mail.check');
  await rulie.sleepFor(15 * MINUTE);
  expect(await host.untilShown('')).toMatchObject({
    title: `A mail to ${mailbox.user}`,
    mails: [{ unreadable: true }],
  });
  await host.settle();
  await host.kill();

  relay.onCommand = undefined;
  const restarted = await rulie.host();
  await until(() => activityOf(restarted, 'Withheld'));
  await mailbox.move(uid, 'INBOX', 'Work');
  expect(await restarted.settle()).toEqual([]);
  expect(await host.subjects()).toEqual(['']);
});

test('a backlog behind a refusing server costs few commands, and comes in batches afterwards', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  relay.onCommand = refuse(ANY_FETCH, LIMIT);
  for (let index = 0; index < 500; index += 1) {
    mailbox.drop({ subject: `Mail ${index}` });
  }
  for (let round = 0; round < 6; round += 1) {
    await host.call('mail.check');
  }
  const checks = relay.count(/ EXAMINE /);
  expect(relay.count(ANY_FETCH)).toBeLessThanOrEqual(10 * checks);
  relay.onCommand = undefined;
  const refused = relay.count(ANY_FETCH);
  await untilProblem(host, undefined);
  expect(await host.settle()).toHaveLength(500);
  expect(relay.count(ANY_FETCH) - refused).toBeLessThan(120);
});

test.each([
  ['search', /^\w+ UID SEARCH/],
  ['opening', /^\w+ EXAMINE/],
])(
  'a refused %s is named in the state, and retried without waiting for a check',
  async (_name, pattern) => {
    const { mailbox, host, relay } = await scenes.watching();
    relay.onCommand = refuse(pattern, 'NO [UNAVAILABLE] Try later');
    relay.cut();
    await mailbox.deliver({ subject: 'Meanwhile' });
    await untilProblem(host, 'FOLDER_UNAVAILABLE');
    expect((await host.untilState('watching')).problem).toMatchObject({
      message: expect.stringContaining('Try later'),
      remedy: expect.stringContaining('passes by itself'),
    });
    relay.onCommand = undefined;
    await host.untilShown('Meanwhile');
  },
);

test.each(['BAD User is authenticated but not connected.', 'NO Command failed'])(
  'a session that answers every command with "%s" is replaced',
  async (answer) => {
    const { mailbox, host, relay } = await scenes.watching();
    const [stuck] = relay.links;
    relay.onCommand = (line, link) =>
      link === stuck ? refuse(/^\w+ [A-Z]/, answer)(line, link) : line;
    await mailbox.deliver({ subject: 'On a new session' });
    await host.untilShown('On a new session');
    expect(relay.links.has(stuck)).toBe(false);
  },
);

test('IDLE is asked for again after a refusal', async () => {
  const hooks = { onCommand: refuse(/ IDLE\r/, LIMIT) };
  const { host, relay } = await scenes.watching({ hooks });
  await untilAsked(relay, / IDLE$/, 2);
  relay.onCommand = undefined;
  await until(() => relay.idlers === 1);
  expect(host.notices).toEqual([]);
});

test('the reader tells a refusal from a mail that is gone', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  await mailbox.deliver({ subject: 'To read' });
  const [{ id }] = (await host.untilShown('To read')).mails;
  relay.onCommand = refuse(ANY_FETCH, LIMIT);
  expect((await host.call('mail.read', { id })).problem.message).toContain('Rate limit hit');
});

test('a limit that holds for one session is escaped by a new one', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  const [limited] = relay.links;
  relay.onCommand = (line, link) =>
    link === limited ? refuse(ANY_FETCH, LIMIT)(line, link) : line;
  await mailbox.deliver({ subject: 'On a new session' });
  await until(() => host.shown.length > 0, 3 * MINUTE);
  expect(await host.settle()).toEqual(['On a new session']);
});

test.each([
  ['text', TEXT_FETCH, 'BODY[1]<0> ""', LIMIT],
  ['text', TEXT_FETCH, 'BODY[1]<0> {0}\r\n', 'OK Done'],
  ['header', /UID FETCH .*HEADER/, 'FLAGS () BODY[HEADER.FIELDS (SUBJECT)]<0> {0}\r\n', LIMIT],
])('an empty %s is not taken for the mail (%#)', async (_name, pattern, section, ending) => {
  const { mailbox, host, relay } = await scenes.watching({ rules: [byBody()] });
  relay.onCommand = answer(pattern, `* 1 FETCH (UID 1 ${section})`, ending);
  await mailbox.deliver({ subject: 'Wanted', body: 'A needle.' });
  await untilProblem(host, 'MAIL_UNAVAILABLE');
  relay.onCommand = undefined;
  expect((await host.untilShown('Wanted')).mails[0].subject).toBe('Wanted');
});

test('flags that come with a refusal do not set off the next attempt', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  relay.onCommand = answer(/UID FETCH .*HEADER/, '* 1 FETCH (UID 1 FLAGS ())', LIMIT);
  const idles = relay.count(/^\w+ IDLE/);
  await mailbox.deliver({ subject: 'Wanted' });
  await untilAsked(relay, /^\w+ IDLE/, idles + 2);
  expect(relay.count(ANY_FETCH)).toBeLessThan(20);
  relay.onCommand = undefined;
  await host.untilShown('Wanted');
});

test('after sleep, a digest waits for mail that the server refuses at first', async () => {
  const setUp = { rules: [digestIn(HOUR)], before: withClock };
  const { mailbox, host, relay, rulie } = await scenes.watching(setUp);
  await mailbox.deliver({ subject: 'Before' });
  await host.untilPending('Before');
  relay.silence();
  await mailbox.deliver({ subject: 'While asleep' });
  relay.onCommand = refuse(ANY_FETCH, LIMIT);
  const asked = relay.count(ANY_FETCH);
  await rulie.sleepFor(2 * HOUR);
  await untilAsked(relay, ANY_FETCH, asked + 3);
  relay.onCommand = undefined;
  await host.untilShown('While asleep');
  expect(host.shown.map(({ mails }) => mails.length)).toEqual([2]);
});

test.each([
  ['is being read again', ({ mailbox }) => mailbox.setUidValidity(4242)],
  [
    'cannot be searched',
    ({ mailbox, relay }) => {
      relay.onReply = (line) => (line.startsWith('* SEARCH') ? '* SEARCH\r\n' : line);
      return mailbox.deliver({ subject: 'Unknown' });
    },
  ],
])(
  'where a folder %s, lasting refusals are reported and not guessed at',
  async (_name, disturb) => {
    const scene = await scenes.watching({ before: withClock });
    const { mailbox, host, relay, rulie } = scene;
    await mailbox.deliver({ subject: 'Told' });
    await host.untilShown('Told');
    relay.onCommand = refuse(ANY_FETCH, LIMIT);
    await disturb(scene);
    relay.cut();
    await until(async () => (await host.untilState('watching')).problem);
    await rulie.sleepFor(16 * MINUTE);
    await host.call('mail.check', {});
    expect(await host.settle()).toEqual(['Told']);
    expect((await host.untilState('watching')).problem).not.toBeNull();
  },
);
