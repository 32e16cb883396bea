import { expect, test } from 'vitest';
import { audit } from '../support/audit.ts';
import { Browser } from '../support/browser.ts';
import { fillLastWeek } from '../support/everyday-mail.ts';
import { watchIn } from '../support/flows.ts';
import { filter, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const people = rule('People', { filters: [filter('kind', 'is', 'person')] });

async function withRules(...rules) {
  const [browser, mailbox] = [await Browser.start('chrome'), await scenes.mailbox()];
  fillLastWeek(mailbox);
  await watchIn(browser, mailbox, rules);
  return {
    page: await browser.fullPage('/rules'),
    saved: () => browser.rulie.json(['rules', 'list']),
  };
}

test('the list shows a defeated rule before and after, and orders it with one click', async () => {
  const timeframes = [{ type: 'between', time: ['13:00', '17:00'] }];
  const work = rule('Work', {
    filters: [filter('from', 'is', 'jane@work.example')],
    timeframes,
    outside: 'hold',
    skipNotified: true,
  });
  const { page, saved } = await withRules(people, work);
  await page.untilText('“People” gets its mail too');
  await page.untilText('Other rules notify of its mail 6 times.');
  await audit(page, 'would have notified you 6 times');
  await page.click('Put it first');
  await page.untilGone('gets its mail too');
  expect(await saved()).toMatchObject([{ name: 'Work', stop: true }, { name: 'People' }]);
  await page.click('Undo');
  await page.untilText('gets its mail too');
  await page.click('Keep it as it is');
  await page.untilGone('gets its mail too');
  expect(await saved()).toMatchObject([{ name: 'People' }, { name: 'Work', stop: false }]);
});

test('a new rule beside older ones is offered the place above them', async () => {
  const { page, saved } = await withRules(people);
  await page.click('New rule');
  await page.type('Name', 'Quiet boss');
  await page.type('Terms', 'jane@');
  await page.choose('Schedule', 'Never');
  await page.untilText('These also tell of its mail: “People” (6 mails)');
  await page.click('Put it above “People”');
  await page.untilText('From the rules below it takes: “People” (6 mails)');
  await page.click('Save rule');
  await page.untilText('Your last week');
  expect(await saved()).toMatchObject([{ name: 'Quiet boss' }, { name: 'People' }]);
});

test('a further condition narrows a rule', async () => {
  const { page, saved } = await withRules(
    rule('Work', { filters: [filter('from', 'contains', '@work')] }),
  );
  await page.click('Work');
  await page.untilText('18 of 60');
  await page.click('Add filter');
  await page.choose('Field', 'kind', 'Filter 2');
  await page.click('Save rule');
  await page.untilText('Choose a kind');
  await page.click('Person');
  await page.untilText('6 of 60');
  await page.click('Save rule');
  await page.untilText('Your last week');
  expect(await saved()).toMatchObject([{ filterMatch: 'all', filters: { length: 2 } }]);
});

test('a copy destroys no draft, and is off if its original is', async () => {
  const { page, saved } = await withRules({ ...people, enabled: false });
  await page.click('New rule');
  await page.type('Name', 'Half done');
  await page.click('Rules');
  await page.click('More for People');
  await page.click('Duplicate');
  await page.click('Save rule');
  await page.click('Go on with it');
  expect(await page.valueOf('Name')).toBe('Half done');
  expect(await saved()).toMatchObject([
    { enabled: false },
    { name: 'People (copy)', enabled: false },
  ]);
});
