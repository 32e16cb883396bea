import { expect, test } from 'vitest';
import { splitAddresses } from '../../native-host/rules/matching/typed-addresses.ts';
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

const ZOE = 'Zoë Müller-Łoś <zoe@xn--mller-kva.example>';

test.each([
  [ZOE, 'is', 'zoe muller-los', true],
  [ZOE, 'is', 'Z <zoe@müller.example>', true],
  [ZOE, 'is', '*@müller.example', true],
  [ZOE, 'endsWith', '@muller.example', false],
  [ZOE, 'regex', 'muller|müller\\.example', false],
  ['Zoe <a@x.example>', 'is', 'Zoë', false],
  ['zoe@müller.example', 'is', 'zoe@xn--mller-kva.example', true],
  ['a@xn--bank-.example', 'is', 'a@bank.example', false],
  ['a@x.example.net', 'contains', '*@x.example', false],
  ['a@x.example', 'regex', '<a@x.example>', false],
  ['"a@x.example" <m@evil.example>', 'contains', 'A <a@x.example>', false],
  ['Ada <m@evil.example>', 'contains', 'Ada <a@x.example>', false],
  ['Doe <m@evil.example>', 'contains', 'Doe, Jane <j@x.example>; b@x.example', false],
])('the sender %s, %s %s: %s', async (from, match, query, expected) => {
  expect(await matches({ from }, 'from', match, query)).toBe(expected);
});

test.each([
  ['mailto:a@x.example?subject=Hi', ['a@x.example']],
  ['Doe, Jane <j@x.example>; Bo <b@x.example>;', ['j@x.example', 'b@x.example']],
  ['"Doe, Jane; Dr." <j@x.example>, b@x.example', ['j@x.example', 'b@x.example']],
  ["O'Neil <o'neil@x.example>", ["o'neil@x.example"]],
  [
    "'a@x.example'; Bo (b@x.example); Cy [mailto:c@x.example]",
    ['a@x.example', 'b@x.example', 'c@x.example'],
  ],
  ['"boss@work.example" <a@x.example>', ['a@x.example']],
  ['a@x.example b@x.example\n*@y.example', ['a@x.example', 'b@x.example', '*@y.example']],
  ['Ada; b@x.example', ['Ada', 'b@x.example']],
  ['x.example, y.example', ['x.example', 'y.example']],
  ['Doe, Jane', ['Doe, Jane']],
  ['x.example, Bo <b@x.example>', ['x.example', 'b@x.example']],
  ['Doe, Jane, PhD <j@x.example>; Roe, Al', ['j@x.example', 'Roe, Al']],
  ['Shop.example, Inc.', ['Shop.example, Inc.']],
  [' ada@ ', [' ada@ ']],
])('%j stands for %j', (text, terms) => {
  expect(splitAddresses(text)).toEqual(terms);
});

test.each([
  ['list@x.example', ['bcc', 'is', 'me@x.example'], true],
  ['Me <ME@x.example>', ['bcc', 'is', 'me@x.example'], false],
  ['list@x.example', ['bcc', 'is', 'me@x.example', 'exclude'], true],
  ['list@x.example', ['all', 'is', 'me@x.example'], false],
])('mail to %s that was delivered to me, under %j: %s', async (to, parts, expected) => {
  expect(await matches({ to, headers: { 'Delivered-To': 'me@x.example' } }, ...parts)).toBe(
    expected,
  );
});
