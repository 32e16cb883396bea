import { expect, test } from 'vitest';
import { decoded, matching, newEngine } from '../support/matching.ts';
import { filter, rule } from '../support/rules.ts';

const REST = rule('Rest', { fallback: true });
const boss = (more) => rule('Boss', { filters: [filter('subject', 'contains', 'boss')], ...more });

test.each([
  ['a rule that selects the mail', boss(), ['Boss']],
  ['a rule outside its hours', boss({ timeframes: [{ type: 'after', time: '9' }] }), []],
  ['a rule that is switched off', boss({ enabled: false }), ['Rest']],
  ['a rule for another account', boss({ accounts: ['other'] }), ['Rest']],
  [
    'a rule that excludes the mail',
    boss({ filters: [filter('subject', 'is', 'boss', 'exclude')] }),
    ['Rest'],
  ],
  ['another fallback', boss({ fallback: true }), ['Rest', 'Boss']],
])('a fallback beside %s', async (_name, other, names) => {
  expect(await matching([REST, other], { subject: 'Boss' }, { accountId: 'mine' })).toEqual(names);
});

test('a fallback waits while another rule cannot decide', async () => {
  const engine = newEngine();
  engine.import(
    JSON.stringify([REST, rule('Text', { filters: [filter('body', 'contains', 'x')] })]),
  );
  const { headers } = await decoded({});
  expect(engine.assess({ headers, arrivedAt: 0 })).toMatchObject({
    verdicts: [],
    undecided: [{ name: 'Text' }, { name: 'Rest' }],
  });
});
