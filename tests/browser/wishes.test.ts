import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatClockTime } from '../../native-host/words/clock-time.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { EVERYDAY, fillLastWeek } from '../support/everyday-mail.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { DAY, digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function startWatching(family, rules = []) {
  const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
  await mailbox.createFolders('Sent');
  await mailbox.deliver(
    { from: mailbox.user, to: 'bo@x.example', messageId: 'mine@x' },
    { folder: 'Sent' },
  );
  fillLastWeek(mailbox);
  await watchIn(browser, mailbox, rules);
  const pending = async () =>
    (await browser.rulie.json(['notifications', 'list']))
      .map((each) => `${each.rule}: ${each.subject}`)
      .sort();
  const untilPending = (...lines) => until(async () => `${await pending()}` === `${lines}`);
  const shown = () =>
    browser.rulie
      .query(`SELECT (headers ->> 'subject') || ' | ' || (rule ->> 'name') AS line FROM events
        JOIN mails ON mails.id = mail_id JOIN rules ON rules.id = rule_id WHERE kind = 'told' ORDER BY events.id`)
      .map(({ line }) => line);
  return { browser, mailbox, untilPending, shown };
}

const FLIGHT = { from: 'no-reply@air.example', subject: 'Your flight is cancelled' };
const TICKET = {
  from: 'no-reply@desk.example',
  subject: 'Ticket 7',
  headers: { 'In-Reply-To': '<mine@x>' },
};

test.each(FAMILIES)(
  'in %s the first run needs one click, and each mail then comes once',
  async (family) => {
    const { browser, mailbox, untilPending, shown } = await startWatching(family);
    const page = browser.welcome;
    // A day has a digest for each of two people's mails, the newsletters' digest, and two of the rest.
    await page.untilText('60 mails, 31 interruptions');
    await page.untilText('Last week: 24 mails, most from');
    await page.click('Add these rules');
    await page.click('Finish');
    await page.untilText('Every mail was covered by a rule');
    expect(await page.text()).toContain('60 mails, 31 interruptions');
    expect(await browser.rulie.json(['settings', 'get', 'quietHours'])).toEqual([
      { quietHours: '22:00-07:00' },
    ]);

    // The test may run at any time of day, so it moves the digests and the night out of its way.
    await browser.rulie.json(['settings', 'set', 'quietHours', 'off']);
    const digests = (await browser.rulie.json(['rules', 'list'])).slice(-3);
    await browser.rulie.importRules(
      ...digests.map((each) => ({ ...each, ...digestIn(HOUR, each.name) })),
    );
    for (const mail of [EVERYDAY.news, EVERYDAY.sale, EVERYDAY.receipt, EVERYDAY.friend, FLIGHT]) {
      await mailbox.deliver({ ...mail, to: mailbox.user });
    }
    await browser.untilNotified(FLIGHT.subject);
    await untilPending(
      'Everything else: Your receipt',
      'Newsletters: Five things to know',
      'Newsletters: Last chance',
    );
    await expect
      .poll(shown)
      .toEqual(['Dinner on Friday? | What needs me', 'Your flight is cancelled | Alerts']);
  },
);

test('answers, mail only to me, known senders, headers and everything else are set up in the editor', async () => {
  const { browser, mailbox, shown } = await startWatching('chrome');
  const page = await browser.fullPage('/rules');
  async function addRule(name, fill) {
    await page.click('New rule');
    await page.type('Name', name);
    await fill();
    await page.click('Save rule');
    await page.untilText('Your last week, with these rules');
  }
  const ofKind = (kind) => async () => {
    await page.choose('Field', 'kind');
    await page.click(kind);
  };
  await addRule('Known', ofKind('Someone I wrote to'));
  await addRule('To me', async () => {
    await ofKind('Only to me')();
    await page.click('Let the rules below see this mail too');
  });
  await addRule('Answers', ofKind('Reply to me'));
  await addRule('Mentions', async () => {
    await page.choose('Field', 'header');
    await page.type('Header name', 'X-GitHub-Reason');
    await page.choose('Comparison', 'has the word');
    await page.type('Terms', 'mention');
  });
  await addRule('Team', async () => {
    await page.choose('Comparison', 'is');
    await page.paste('Terms', 'Doe, Jane <jane@work.example>; Cy <cy@work.example>');
    await page.find('button', 'Remove cy@work.example');
  });
  await page.untilText('54 mails that no rule covers');
  await addRule('Rest', () => page.click('Everything else: only mail that no other rule selects'));
  await page.untilText('All other mail: notify at once');

  const expected = [];
  for (const [mail, rules] of [
    [TICKET, 'Answers'],
    [{ subject: 'Just you', from: 'bo@x.example', to: mailbox.user }, 'To me, Known'],
    [{ subject: 'Ping', headers: { 'X-GitHub-Reason': 'mention' } }, 'Mentions'],
    [EVERYDAY.boss, 'Team'],
    [{ subject: 'Mentioned', headers: { 'X-GitHub-Reason': 'mentioned' } }, 'Rest'],
  ]) {
    await mailbox.deliver(mail);
    await browser.untilNotified(mail.subject);
    expected.push(...rules.split(', ').map((name) => `${mail.subject} | ${name}`));
  }
  await until(() => shown().length === expected.length);
  expect(shown()).toEqual(expected);
});

test('working hours take typed times and a break, and beside a fallback offer holding', async () => {
  const { browser } = await startWatching('chrome', [rule('Rest', { fallback: true })]);
  const page = await browser.fullPage('/rules/new');
  await page.type('Name', 'Work');
  await page.type('Terms', '@work.example');
  await page.click('Add timeframe');
  await page.type('Start', '9pm');
  await page.untilText('9:00');
  await page.type('Start', '0930');
  await page.type('End', 'late');
  await page.untilText('Type a time like');
  await page.type('End', '5');
  await page.click('Add a break');
  await page.choose('Mail outside these hours', 'Ignore it');
  await page.untilText('reaches no rule when it comes outside these hours, not even “Rest”');
  await page.click('Hold it for later');
  await page.click('Save rule');
  await page.untilText('holding the rest for later');
  expect((await browser.rulie.json(['rules', 'list']))[0]).toMatchObject({
    timeframes: [{ time: [9.5 * HOUR, 17 * HOUR] }, { type: 'notBetween' }],
    timeframeMatch: 'all',
    outside: 'hold',
    stop: true,
  });
});

test('the list mends an overlap and a starved fallback, and an edit drops what it excludes', async () => {
  const { browser, mailbox, untilPending, shown } = await startWatching('chrome', [
    rule('Boss', { filters: [filter('from', 'is', 'jane@work.example')] }),
    digestIn(HOUR, 'Daily'),
    digestIn(HOUR, 'Rest', { fallback: true }),
    rule('Old', { accounts: ['old@x.example'], filters: [filter('subject', 'is', 'x')] }),
  ]);
  const page = await browser.fullPage('/rules');
  await page.untilText('It cannot fire: old@x.example is not in Rulie');
  await page.click('Tell me of each mail once');
  await page.untilGone('It tells you again');
  await page.click('Give “Daily” only what other rules leave');
  await page.untilGone('leaves it nothing');
  await page.toggle('Rest');
  await until(async () =>
    (await browser.rulie.json(['rules', 'list'])).some((each) => !each.enabled),
  );
  for (const mail of [EVERYDAY.sale, EVERYDAY.news, EVERYDAY.boss]) {
    await mailbox.deliver(mail);
  }
  await untilPending('Daily: Five things to know', 'Daily: Last chance');
  await page.click('Daily');
  await page.click('Add exclusion');
  await page.type('Terms', 'shoes.example');
  await page.untilText('Apply this to the mail that is waiting, too');
  await page.click('Save rule');
  await untilPending('Daily: Five things to know');
  await expect.poll(shown).toEqual(['Budget | Boss']);
});

/** A bare "10:30" would be read as the evening's, where it starts the night. */
function withDayHalf(time) {
  const [hour, minute] = time.split(':');
  return `${hour % 12 || 12}:${minute}${hour < 12 ? 'am' : 'pm'}`;
}

test('muting, correcting a sender and quiet hours work from the pages', async () => {
  const { browser, mailbox, untilPending, shown } = await startWatching('chrome', [
    rule('People', { filters: [filter('kind', 'is', 'person')] }),
  ]);
  await mailbox.deliver({ ...EVERYDAY.boss, subject: 'Party', messageId: 'party@x' });
  const popup = await browser.popup();
  await popup.click('More', 'Party');
  await popup.click('Mute this thread');
  await popup.untilText('Nothing needs you');
  await popup.click('Undo muting');
  await popup.untilText('1 needs you');
  const [{ id }] = browser.rulie.query("SELECT mail_id AS id FROM events WHERE kind = 'told'");
  const reader = await browser.fullPage(`/mail/${id}`);
  await reader.click('More');
  await reader.click('Mute this thread');
  await reader.untilText('Thread muted');

  const page = await browser.fullPage('/activity');
  await page.untilText('Budget');
  await page.type('Sender or subject', 'brief');
  await page.untilGone('Budget');
  await openActivity(page, 'Five things');
  await page.untilText('Taken for a newsletter.');
  await page.click('Not right?');
  await page.click('This sender is a person');
  await page.untilText('You said so of this sender');
  await page.type('Sender or subject', 'ada@');
  await openActivity(page, 'Dinner');
  await page.click('More', 'Dinner');
  await page.click('Mute this sender');
  await page.untilText('You muted its sender');
  await mailbox.deliver({
    ...EVERYDAY.boss,
    subject: 'Re: Party',
    headers: { References: '<party@x>' },
  });
  await mailbox.deliver(EVERYDAY.friend);
  await mailbox.deliver(EVERYDAY.news);
  await browser.untilNotified('Five things');

  await page.click('Settings');
  await page.click('Unmute', 'ada@family.example');
  await page.untilGone('ada@family.example');
  await page.click('Keep quiet at the same hours every day');
  // Never on the hour, where the start could equal the usual end, and midnight is written 24:00.
  const [start, end] = [-HOUR, HOUR].map((shift) =>
    formatClockTime((Date.now() + shift) % DAY)
      .slice(0, 5)
      .replace(':00', ':01'),
  );
  await page.find('input', 'End');
  // The host is held up, so that the end is typed before the page has heard of the new start.
  const { pid } = JSON.parse(readFileSync(join(browser.rulie.folder, 'engine.json'), 'utf8'));
  process.kill(pid, 'SIGSTOP');
  await page.type('Start', `${withDayHalf(start)}\n`);
  await page.type('End', `${withDayHalf(end)}\n`);
  process.kill(pid, 'SIGCONT');
  await until(
    async () => (await browser.rulie.json(['settings', 'get']))[0].quietHours === `${start}-${end}`,
  );
  await page.untilText('Quiet until');
  await mailbox.deliver({ ...EVERYDAY.friend, subject: 'Late' });
  await untilPending('People: Late');
  expect(shown()).toEqual(['Party | People', 'Five things to know | People']);
  await page.click('Keep quiet at the same hours every day');
  await browser.untilNotified('Late');
});
