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
  ['IT: outage', 'word', 'IT', true],
  ['Meeting with them', 'word', 'IT', false],
  ['With it', 'word', 'IT', true],
  ['New  York times', 'word', 'new york', true],
  ['New Yorker', 'word', 'new york', false],
  ['Résumé', 'word', 'sum', false],
  ['Learn C++17', 'word', 'c++', true],
  ['שלומית', 'word', 'שלום', false],
  ['كتابة', 'word', 'كتاب', false],
  ['किताबें', 'word', 'किताब', false],
  ['请查收发票附件', 'word', '发票', true],
  ['新しいPDFファイル', 'word', 'pdf', true],
])('the subject %s, %s %s: %s', async (subject, match, query, expected) => {
  expect(await matches({ subject }, 'subject', match, query)).toBe(expected);
});
