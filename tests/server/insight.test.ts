import { expect, test } from 'vitest';
import { DAY, digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function withHistory(mails) {
  const before = async ({ mailbox }) => {
    for (const [index, mail] of mails.entries()) {
      await mailbox.deliver(mail, { arrivedAt: Date.now() - DAY - index * HOUR });
    }
  };
  const scene = await scenes.watching({ rules: [], before });
  await until(async () => (await scene.host.call('activity.list')).total === mails.length);
  return scene;
}

test('a preview marks the matching text, also where folding changes its length', async () => {
  const { host } = await withHistory([
    { subject: 'Große  STRASSE gesperrt' },
    { subject: 'Straße frei', from: 'spam@ads.example' },
    { subject: 'Other' },
  ]);
  const filters = [
    filter('subject', 'contains', 'straße'),
    filter('from', 'endsWith', '@ads.example', 'exclude'),
  ];
  expect(await host.call('rules.preview', { rule: rule('R', { filters }) })).toMatchObject({
    total: 3,
    matched: 1,
    moments: [expect.any(Number)],
    samples: [
      { outcome: 'matched', marks: [{ before: 'Große ', match: 'STRASSE', after: ' gesperrt' }] },
      { outcome: 'excluded', marks: [{ field: 'from', before: 'spam', match: '@ads.example' }] },
    ],
  });
  expect(await host.call('mail.senders', { typed: 'LOVE' })).toEqual([
    { term: 'ada@family.example', name: 'Ada Lovelace', count: 2 },
  ]);
});

test('body text is fetched only for a body filter, with progress, and never reaches the disk', async () => {
  const mails = Array.from({ length: 60 }, (_, index) => ({
    body: `Quince-${index % 2 ? 'jam' : 'tea'}`,
  }));
  const { host, relay, rulie, mailbox } = await withHistory(mails);
  await host.call('rules.preview', { rule: rule() });
  expect(relay.count(/BODY\.PEEK\[1\]/)).toBe(0);

  const preview = () =>
    host.call('rules.preview', {
      rule: rule('R', { filters: [filter('body', 'contains', 'jam')] }),
    });
  expect((await preview()).texts).toEqual({ awaited: 60, unavailable: 0 });
  await until(async () => (await preview()).texts.awaited === 0);
  expect(await preview()).toMatchObject({ matched: 30, texts: { unavailable: 0 } });
  expect(rulie.storedBytes().includes('Quince')).toBe(false);
  expect(Object.values(await mailbox.contents()).flat()).toEqual([]);
});

test('the replay gives the moments that the schedule really takes', async () => {
  const written = rule('Hourly', { notificationSchedule: { type: 'every', time: 6 * HOUR } });
  const { mailbox, host } = await scenes.watching({ rules: [written], presents: false });
  for (const hours of [0, 0, 7, 13, 13]) {
    await mailbox.deliver({}, { arrivedAt: Date.now() + hours * HOUR });
  }
  await until(async () => (await host.pending()).length === 5);
  const dues = new Set((await host.list('notifications.list')).map(({ due }) => due));
  expect((await host.call('rules.preview', { rule: written })).moments).toEqual([...dues]);
});

test('activity keeps what was decided at the time, and what became of it', async () => {
  const later = (Date.now() + 3 * HOUR) % DAY;
  const timeframes = [{ type: 'between', time: [later, (later + HOUR) % DAY] }];
  const about = (word, more) => ({ filters: [filter('subject', 'contains', word)], ...more });
  const rules = [
    rule('Now', {
      filters: [
        filter('subject', 'contains', ['x', 'now']),
        filter('subject', 'contains', 'not', 'exclude'),
      ],
    }),
    rule('Closed', about('closed', { timeframes })),
    rule('Held', about('held', { timeframes, outside: 'hold' })),
    rule('Off', about('off', { enabled: false })),
    digestIn(HOUR, 'Digest', about('digest')),
  ];
  const before = ({ mailbox, rulie }) => {
    rulie.setClock({});
    return mailbox.deliver({ subject: 'old' }, { arrivedAt: Date.now() - HOUR });
  };
  const { mailbox, host, rulie } = await scenes.watching({ rules, before });
  for (const subject of ['now', 'now not', 'closed', 'held', 'off', 'plain']) {
    await mailbox.deliver({ subject });
  }
  const uid = await mailbox.deliver({ subject: 'digest' });
  await host.untilPending('held', 'digest');
  await mailbox.setRead(uid);
  await host.untilPending('held');
  await rulie.json(['rules', 'remove', 'Now', 'Closed']);

  const activity = async () =>
    Object.fromEntries((await host.list('activity.list')).map((each) => [each.mail.subject, each]));
  const decided = (decision) => ({ decisions: [decision] });
  const expected = {
    old: { notNew: 'alreadyThere' },
    plain: { notNew: null, decisions: [] },
    now: decided({ rule: 'Now', filters: [{ query: 'now' }], fate: { kind: 'shown' } }),
    'now not': decided({ outcome: 'excluded', filters: [{ query: 'not' }] }),
    closed: decided({ outcome: 'outsideHours', hours: { timeframes } }),
    held: decided({ hours: { timeframes }, fate: { kind: 'waiting' } }),
    off: decided({ outcome: 'switchedOff' }),
    digest: decided({ fate: { kind: 'read' } }),
  };
  expect(await activity()).toMatchObject(expected);
  rulie.setClock({ offset: 2 * HOUR });
  await until(() => rulie.query('SELECT * FROM deliveries').length === 1);
  expect(await activity()).toMatchObject(expected);

  await host.call('mail.clear');
  expect(Object.keys(await activity())).toEqual(['held']);
  expect(rulie.query('SELECT * FROM decisions')).toHaveLength(1);
});
