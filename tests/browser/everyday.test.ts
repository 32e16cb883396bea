import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { registerHost } from '../../demo/own-browser.ts';
import { PROTOCOL_VERSION, VERSION } from '../../native-host/api/protocol.ts';
import { Browser, FAMILIES } from '../support/browser.ts';
import { fillServer, openActivity, watchIn } from '../support/flows.ts';
import { DAY, digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

const untilBadge = (tab, text) =>
  until(async () => (await tab.page.evaluate(() => chrome.action.getBadgeText({}))) === text);

async function mailboxWithHistory() {
  const mailbox = await scenes.mailbox();
  const arrivedAt = Date.now() - DAY;
  await mailbox.deliver({ subject: 'Tea', body: 'Bring the marmalade' }, { arrivedAt });
  await mailbox.deliver({ subject: 'Sale', from: 'shop@ads.example' }, { arrivedAt });
  return mailbox;
}

describe.each(FAMILIES)('in %s', (family) => {
  test('the first run leads from the host to an address, starter rules and a test', async () => {
    const mailbox = await mailboxWithHistory();
    const browser = await Browser.start(family, { hasHost: false });
    const page = browser.welcome;
    await page.untilText('install/install.sh');
    await untilBadge(page, '!');
    registerHost(browser.own);
    await fillServer(page, mailbox.account({ port: scenes.dovecot.tlsPort }));
    await page.click('Save account');
    await page.untilText('Last week: 2 mails');
    await page.click('Newsletters');
    await page.click('Add these rules');
    await page.click('Send a test notification');
    await browser.untilNotified('Rulie works');
    await page.click('Finish');
    await page.untilText('Mail that needs me: notify at once');
    expect(await browser.rulie.json(['rules', 'list'])).toHaveLength(6);
  });

  test('the editor shows live matches and a replay, and its draft outlives the popup', async () => {
    const [browser, mailbox] = [await Browser.start(family), await mailboxWithHistory()];
    await watchIn(browser, mailbox, []);
    const popup = await browser.popup('/rules/new');
    await popup.type('Name', 'Jam');
    await popup.choose('Field', 'body');
    await popup.type('Terms', 'MARMA');
    // The preview of an earlier keystroke gives the same figures, so the mark is waited for.
    const marked = () => popup.page.$$eval('mark', (all) => all.map((each) => each.textContent));
    await until(async () => `${await marked()}` === 'marma');
    expect(await popup.text()).toContain('would have notified you once, about 1 of 2 mails');
    expect(await popup.page.$$('.week .week-moment')).toHaveLength(1);
    await popup.choose('Comparison', 'matches regex');
    await popup.type('Terms', 'marma(');
    await popup.untilText('cannot be tried yet');
    await popup.type('Terms', 'marma(lade)?');
    await popup.choose('Sound', 'Pop');
    await popup.page.close();

    const again = await browser.popup('');
    await again.click('Save rule');
    await again.click('More for Jam');
    await again.click('Duplicate');
    await again.click('Save rule');
    await again.untilText('Jam (copy)');
    const saved = {
      sound: 'pop',
      filters: [{ field: 'body', match: 'regex', query: 'marma(lade)?' }],
    };
    expect(await browser.rulie.json(['rules', 'list'])).toMatchObject([saved, saved]);
  });

  test('the badge counts what is not dealt with, and a pause ends in one summary', async () => {
    const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
    await watchIn(browser, mailbox, [rule('All', { sound: 'chime' })]);
    const popup = await browser.popup();
    await mailbox.deliver({ subject: 'Before' });
    await untilBadge(popup, '1');
    await popup.click('Pause');
    await popup.click('Until I resume');
    await untilBadge(popup, 'II');
    await mailbox.deliver({ subject: 'One' });
    await mailbox.deliver({ subject: 'Two' });
    await popup.untilText('2 mails · after the pause');
    await popup.click('Resume');
    await browser.untilNotified('While paused: 2 mails');
    await untilBadge(popup, '3');
    await popup.click('Ada Lovelace', 'Before');
    await untilBadge(popup, '2');
    expect(browser.desktop.notifications).toHaveLength(2);
  });
});

test('what is coming can be shown now, or dropped once the user has confirmed that', async () => {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  const digests = ['A', 'B', 'C'].map((name) =>
    digestIn(HOUR, `Digest ${name}`, { sound: 'bell' }),
  );
  await watchIn(browser, mailbox, digests);
  await mailbox.deliver({ subject: 'Waiting' });
  const popup = await browser.popup();
  await popup.click('Digest A');
  await popup.untilText('Waiting');
  await popup.click('Show now', 'Digest A');
  await browser.untilNotified('Waiting');
  await browser.running.waitForTarget((target) => target.url().endsWith('offscreen.html#bell'));
  await popup.click('Clear what is coming up for Digest B');
  await popup.untilText('Rulie will not tell you of this mail');
  expect(await browser.rulie.json(['notifications', 'list'])).toHaveLength(2);
  await popup.click('Drop for good');
  await popup.untilGone('Digest B');
  expect(browser.desktop.notifications).toHaveLength(1);
});

test('Activity says why a mail was silent, and makes a rule from it', async () => {
  const [browser, mailbox] = [await Browser.start('chrome'), await mailboxWithHistory()];
  const filters = [
    filter('from', 'endsWith', '@family.example'),
    filter('subject', 'contains', 'fwd', 'exclude'),
  ];
  await watchIn(browser, mailbox, [rule('Family', { filters })]);
  const page = await browser.fullPage('/activity');
  await mailbox.deliver({ subject: 'Fwd: a joke' });
  await openActivity(page, 'a joke');
  await page.untilText('“Family” excludes mail whose subject contains “fwd”.');
  await page.type('Sender or subject', 'ads.');
  await page.untilGone('a joke');
  await openActivity(page, 'ads.');
  await page.click('More');
  await page.click('Make a rule from this mail');
  await page.untilText('about 1 of 3 mails');
  await page.click('Save rule');
  await page.untilText('Mail from shop@ads.example: notify at once');

  await page.toggle('Family');
  await page.toggle('shop@ads.example');
  await page.click('Accounts');
  await page.untilText('it will stay silent');
  await page.click('Settings');
  await page.click('Advanced');
  await page.click('Clear stored mail');
  await page.untilText('This empties the list of unread mail');
  await page.click('Clear for good');
  await page.click('Activity');
  await page.untilText('No such mail');
});

test('a rule is made by the keyboard alone', async () => {
  const browser = await Browser.start('chrome');
  const { page } = await browser.popup('/rules');
  const focused = () =>
    page.evaluate(
      ({ activeElement } = document) =>
        activeElement.ariaLabel ??
        activeElement.labels?.[0]?.textContent ??
        activeElement.textContent,
    );
  const tabTo = (name) =>
    until(async () => (await focused()) === name || void (await page.keyboard.press('Tab')));
  await tabTo('New rule');
  await page.keyboard.press('Enter');
  await until(async () => (await focused()) === 'Name');
  await page.keyboard.type('Keys');
  await tabTo('Terms');
  await page.keyboard.type('one\ntwo\n');
  await tabTo('Save rule');
  await page.keyboard.press('Enter');
  await until(async () => (await focused()) === 'Rules');
  expect(await browser.rulie.json(['rules', 'list'])).toMatchObject([
    { filters: [{ query: ['one', 'two'] }] },
  ]);
});

/** Starts a browser whose host gives this answer to `hello`, and an error to all else. */
async function withHostThatAnswers(greeting) {
  const browser = await Browser.start('chrome', { hasHost: false });
  const refusal = {
    error: {
      code: 'INTERNAL',
      message: 'Not this.',
      remedy: 'None.',
      words: { message: { id: 'unknown' }, remedy: { id: 'unknown' } },
    },
  };
  const answerAll = `process.stdin.on('data', (frames) => {
    for (let at = 0; at < frames.length; at += 4 + frames.readUInt32LE(at)) {
      const { id, method } = JSON.parse(frames.subarray(at + 4, at + 4 + frames.readUInt32LE(at)));
      const json = JSON.stringify({ id, ...(method === 'hello' ? ${JSON.stringify(greeting)} : ${JSON.stringify(refusal)}) });
      process.stdout.write(Buffer.concat([Buffer.from(new Uint32Array([json.length]).buffer), Buffer.from(json)]));
    }
  })`;
  registerHost({ ...browser.own, dist: browser.rulie.home });
  writeFileSync(join(browser.rulie.home, 'rulie-host'), `#!${process.execPath}\n${answerAll}`);
  return browser;
}

test('an outdated host is named as such, until it is replaced', async () => {
  const error = { code: 'UNSUPPORTED_PROTOCOL', message: 'Too old.', remedy: 'Update.' };
  const browser = await withHostThatAnswers({ error });
  const popup = await browser.popup('/rules');
  await popup.untilText('Update Rulie’s host');
  await popup.untilText(`rulie-${VERSION}-linux-${process.arch}.tar.gz`);
  registerHost(browser.own);
  await popup.untilText('No rules yet');
});

test('beside a newer host the extension asks to be updated, and shows unknown words in English', async () => {
  const browser = await withHostThatAnswers({
    result: { protocol: PROTOCOL_VERSION + 1, version: '9.0.0' },
  });
  const popup = await browser.popup('/rules');
  await popup.untilText('Update this extension');
  await popup.untilText('Not this.');
});

test('with 5,000 mails and 200 rules, the editor follows the typing and lists reach their end', async () => {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  for (let index = 0; index < 5000; index += 1) {
    mailbox.drop(
      { subject: `Order ${index}.` },
      { arrivedAt: Date.now() - HOUR - index * 100_000 },
    );
  }
  const rules = Array.from({ length: 200 }, (_, index) =>
    rule(`Rule ${index}`, { filters: [filter('subject', 'is', 'x')] }),
  );
  await watchIn(browser, mailbox, rules);
  const page = await browser.fullPage('/rules');
  await page.page.waitForSelector('.list > :nth-child(200)');
  await page.page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await page.click('Rule 199');
  await page.click('Remove x');
  await page.choose('Comparison', 'contains');
  await page.type('Terms', 'order 49');
  await page.untilText('111 of 5,000');
  await page.click('Activity');
  await page.click('Show more (4,950)');
  await page.find('button', 'Show more (4,850)');
});
