import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { fillLastWeek } from '../support/everyday-mail.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { DAY, digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { starters } from '../support/starters.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const BO = 'Bo Chen <bo@firm.example>';

/** The first run's rules, with their digests out of the way of a test that may run at any time. */
const RULES = starters().map((each) =>
  each.skipNotified ? { ...each, ...digestIn(HOUR, each.name) } : each,
);

async function startWatching(family, rules = RULES, before) {
  const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
  await mailbox.createFolders('Sent');
  await before?.(mailbox);
  await watchIn(browser, mailbox, rules);
  const pending = async () =>
    (await browser.rulie.json(['notifications', 'list']))
      .map((each) => `${each.rule}: ${each.subject}`)
      .sort();
  return {
    browser,
    mailbox,
    ask: (subject, more) => mailbox.deliver({ to: mailbox.user, subject, ...more }),
    circulate: (subject, more) =>
      mailbox.deliver({ from: BO, to: 'all@firm.example', subject, ...more }),
    untilPending: (...lines) => until(async () => `${await pending()}` === `${lines}`),
  };
}

async function withQuickAnswers(mailbox) {
  fillLastWeek(mailbox);
  for (const age of [10, 11, 12, 13]) {
    const [arrivedAt, messageId] = [Date.now() - age * DAY, `${age}@x`];
    await mailbox.deliver({ messageId, headers: { Date: null } }, { arrivedAt, flags: ['\\Seen'] });
    const headers = { Date: null, 'In-Reply-To': `<${messageId}>` };
    const answer = { from: mailbox.user, to: 'Ada Lovelace <ada@family.example>', headers };
    await mailbox.deliver(answer, { folder: 'Sent', arrivedAt: arrivedAt + 7 * MINUTE });
  }
}

test.each(FAMILIES)(
  'in %s one click in the popup makes a sender wait, and Settings forgets it',
  async (family) => {
    const { browser, ask, untilPending } = await startWatching(family);
    await ask('Lunch?');
    await browser.untilNotified('Lunch?');
    const popup = await browser.popup();
    await popup.click('This could have waited');
    await popup.untilText('Such mail waits from now on');
    await ask('Dinner?');
    await untilPending('people: Dinner?');
    const page = await browser.fullPage('/settings');
    await page.click('Forget', 'ada@family.example');
    await page.untilGone('Can wait');
    await ask('Breakfast?');
    await browser.untilNotified('Breakfast?');
  },
);

test('Activity gives the reason, and its correction brings the waiting mail', async () => {
  const { browser, ask, circulate, untilPending } = await startWatching(
    'chrome',
    RULES,
    withQuickAnswers,
  );
  await until(() => browser.rulie.query('SELECT 1 FROM sender_counts').length > 0);
  await ask('Lunch?');
  await circulate('Minutes', { body: 'Hi all, here they are.' });
  await untilPending('people: Minutes');
  const page = await browser.fullPage('/activity');
  await openActivity(page, 'Lunch?');
  await openActivity(page, 'Minutes');
  await audit(page, 'Asks you a question, and you usually answer Ada Lovelace.');
  await page.untilText('It is not addressed to you.');
  await page.click('Tell me at once next time', 'Minutes');
  await browser.untilNotified('Minutes');
  await page.untilText('You asked to hear of such mail at once.');
  await page.click('Undo');
  await page.untilText('Undone');
  await circulate('Agenda');
  await untilPending('people: Agenda');
});

test('a digest makes a VIP, and the reader follows a thread and warns of a forgery', async () => {
  const { browser, circulate, untilPending } = await startWatching('chrome');
  const from = 'cy@firm.example';
  await circulate('Minutes');
  await circulate('Plan', { from, messageId: 'plan@x' });
  await circulate('Pay now', {
    from,
    headers: { 'Authentication-Results': 'mx; dmarc=fail', 'Reply-To': 'cy@else.example' },
  });
  await untilPending('people: Minutes', 'people: Pay now', 'people: Plan');
  await (await browser.popup()).click('Show now');
  browser.desktop.click(await browser.untilNotified('3 mails'));
  await browser.untilTab('/notification/');
  const [{ id }] = browser.rulie.query("SELECT id FROM messages WHERE kind = 'digest'");
  const digest = await browser.fullPage(`/notification/${id}`);
  await audit(digest, 'The sender may be forged. A reply would go to else.example.');
  await digest.click('More', 'Minutes');
  await digest.click('Make the sender a VIP');
  await digest.untilText('This sender is a VIP');

  const idOf = (subject) =>
    browser.rulie.query(`SELECT id FROM mails WHERE headers ->> 'subject' = '${subject}'`)[0].id;
  await audit(await browser.fullPage(`/mail/${idOf('Pay now')}`), 'The sender may be forged.');
  const reader = await browser.fullPage(`/mail/${idOf('Plan')}`);
  await reader.click('More');
  await reader.click('Follow this thread');
  await reader.untilText('You follow this thread');
  await circulate('Re: Plan', { from: 'di@firm.example', headers: { 'In-Reply-To': '<plan@x>' } });
  await circulate('Agenda');
  await browser.untilNotified('Re: Plan');
  await browser.untilNotified('Agenda');
  await audit(await browser.fullPage('/settings'), 'VIPs, followed threads and corrections');
});

test('Chrome’s notification can have the correction as a button', async () => {
  const { browser, ask, untilPending } = await startWatching('chrome');
  const page = await browser.fullPage('/settings');
  await page.choose('Buttons on a notification', 'Mark read, Could have waited');
  await page.untilText('Saved');
  await ask('Lunch?');
  const shown = await browser.untilNotified('Lunch?');
  browser.desktop.click(shown, shown.actions[shown.actions.indexOf('Could have waited') - 1]);
  await page.untilText('Can wait');
  await ask('Dinner?');
  await untilPending('people: Dinner?');
});

test('the report marks the week, and corrects a miss and a loud sender', async () => {
  const { browser, mailbox, ask, circulate, untilPending } = await startWatching('chrome');
  await ask('Lunch?', { messageId: 'lunch@x' });
  await ask('Any news?', { from: 'Gus <gus@loud.example>' });
  await circulate('Minutes', { messageId: 'minutes@x' });
  await browser.untilNotified('Any news?');
  await untilPending('people: Minutes');
  await mailbox.setRead(3);
  for (const id of ['<lunch@x>', '<minutes@x>']) {
    await mailbox.deliver(
      { from: mailbox.user, headers: { 'In-Reply-To': id } },
      { folder: 'Sent' },
    );
  }
  await until(async () => (await browser.rulie.json(['report']))[0].answered === 2);
  const page = await browser.fullPage('/activity');
  await page.click('Your week');
  await audit(page, 'You answered 2, and I told you of 1 at once.');
  expect(await page.text()).toContain('3 mails, 2 interruptions');
  await page.click('Tell me at once next time', 'Minutes');
  await page.untilText('Now comes at once');
  await page.click('This could have waited', 'Any news?');
  await page.untilText('Now waits');
  await ask('And now?', { from: 'gus@loud.example' });
  await circulate('Agenda');
  await browser.untilNotified('Agenda');
  await untilPending('people: And now?');
});

test('the first run offers those who are answered fastest as VIPs', async () => {
  const { browser, ask } = await startWatching('chrome', [], withQuickAnswers);
  const page = browser.welcome;
  await page.untilText('60 mails, 60 interruptions');
  await page.untilText('you answer in 7 minutes');
  await page.click('Ada Lovelace');
  await audit(page, 'Last week: 6 mails, most from Ada Lovelace');
  await page.click('Add these rules');
  await page.click('Finish');
  await ask('Photos');
  await browser.untilNotified('Photos');
  expect(browser.rulie.query('SELECT kind, name FROM preferences')).toEqual([
    { kind: 'vip', name: 'ada@family.example' },
  ]);
  const withoutIds = (rules) =>
    JSON.stringify(rules, (key, value) => (key === 'id' ? undefined : value));
  const [printed] = await browser.rulie.json(['rules', 'starter']);
  expect(withoutIds(await browser.rulie.json(['rules', 'list']))).toBe(withoutIds(printed.rules));
});

test('someone with the former set is offered the new one, and keeps their own rules and waiting mail', async () => {
  const kinds = (type, ...query) => filter('kind', 'is', query, type);
  const former = [
    rule('People and replies', {
      filters: [kinds('include', 'person', 'reply'), kinds('exclude', 'code')],
    }),
    rule('Sign-in codes', { filters: [kinds('include', 'code')] }),
    digestIn(HOUR, 'Newsletters', {
      filters: [kinds('include', 'newsletter'), kinds('exclude', 'code', 'reply')],
    }),
    rule('Everything else', {
      fallback: true,
      notificationSchedule: { type: 'every', time: HOUR },
    }),
    rule('Mine', { filters: [filter('subject', 'contains', 'Build')] }),
  ];
  const { browser, ask, untilPending } = await startWatching('chrome', former, withQuickAnswers);
  const names = async () =>
    `${(await browser.rulie.json(['rules', 'list'])).map(({ name }) => name)}`;
  const before = await names();
  await ask('News', {
    from: 'news@x.example',
    headers: { 'List-Unsubscribe': '<mailto:a@x.example>' },
  });
  await untilPending('Newsletters: News');
  const page = await browser.fullPage('/rules');
  await audit(page, 'Your rules ring for every person’s mail');
  await page.click('Compare on my last week');
  await until(async () => (await page.text()).match(/61 mails, \d+ interruptions/g)?.length === 2);
  await audit(page, 'Your last week, with your rules');
  expect(await names()).toBe(before);

  await page.click('Switch to these rules');
  await page.untilText('Undo the import');
  expect(await names()).toBe(
    'Mine,VIPs,Codes and sign-in links,Alerts,What needs me,Other people,Newsletters,Everything else',
  );
  await untilPending('Newsletters: News');
  await page.click('Undo the import');
  await until(async () => (await names()) === before);
  await page.click('No, thanks');
  await page.untilGone('Your rules ring');
});
