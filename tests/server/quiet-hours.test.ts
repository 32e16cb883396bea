import { expect, test } from 'vitest';
import { formatClockTime } from '../../native-host/words/clock-time.ts';
import { DAY, digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot, withClock } from '../support/scene.ts';

const scenes = useDovecot();
const about = (word, more) => ({ filters: [filter('subject', 'contains', word)], ...more });
const quietFor = (time) =>
  [-HOUR, time].map((offset) => formatClockTime((Date.now() + offset) % DAY)).join('-');

test('quiet hours outlive a restart, let urgent mail pass, and end in one summary', async () => {
  const { mailbox, host, rulie } = await scenes.watching({
    before: withClock,
    settings: { quietHours: quietFor(3 * HOUR) },
    rules: [
      rule('Home', about('Home')),
      digestIn(HOUR, 'News', about('News')),
      rule('Fire', about('Fire', { urgent: true })),
    ],
  });
  await mailbox.deliver({ subject: 'Home' });
  await mailbox.deliver({ subject: 'News' });
  const uid = await mailbox.deliver({ subject: 'Fire' });
  await host.untilShown('Fire');
  await mailbox.setRead(uid);
  await host.untilPending('Home', 'News');
  await rulie.json(['resume']);
  expect(await host.subjects()).toEqual(['Fire']);
  expect((await rulie.run(['status'])).stdout).toContain('Quiet hours until');

  await host.kill();
  const next = await rulie.host();
  await rulie.sleepFor(4 * HOUR);
  await next.untilPending();
  expect(next.shown).toMatchObject([{ kind: 'summary', title: 'During quiet hours: 2 mails' }]);
});

test('switching quiet hours off shows what they held as one summary', async () => {
  const { mailbox, host } = await scenes.watching({ settings: { quietHours: quietFor(HOUR) } });
  await mailbox.deliver({ subject: 'One' });
  await mailbox.deliver({ subject: 'Two' });
  await host.untilPending('One', 'Two');
  await host.call('settings.set', { quietHours: 'off' });
  await host.untilPending();
  expect(host.shown).toMatchObject([{ kind: 'summary', count: 2 }]);
});

test('quiet hours are taken as people type them, and refused where they hold no time', async () => {
  const rulie = new Rulie();
  const set = ['settings', 'set', 'quietHours'];
  expect(await rulie.json([...set, '10pm – 7.30'])).toEqual([{ quietHours: '22:00-07:30' }]);
  expect(await rulie.json([...set, 'OFF'])).toEqual([{ quietHours: 'off' }]);
  for (const wrong of ['22:00', '9-9', '0-24', '11-7', 'night']) {
    expect(await rulie.refusal([...set, wrong])).toContain('like 22:00-07:00');
  }
});
