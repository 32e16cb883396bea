import { expect, test } from 'vitest';
import { matching } from '../support/matching.ts';
import { filter, rule } from '../support/rules.ts';

const matches = async (mail, ...parts) =>
  (await matching([rule('R', { filters: [filter(...parts)] })], mail)).length > 0;

test.each([
  ['It’s “done” – really', 'is', `it's "done" - really`, true],
  [`It's "done" - really`, 'is', 'it’s „done“ — really', true],
  ['It’s 9–5', 'regex', "^it's \\d-\\d$", true],
  ["It's", 'regex', '^it’s$', true],
  ['Its', 'contains', "it's", false],
])('the subject %s, %s %s: %s', async (subject, match, query, expected) => {
  expect(await matches({ subject }, 'subject', match, query)).toBe(expected);
});
