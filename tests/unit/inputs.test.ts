import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertFilters } from '../../native-host/import/convert.ts';
import { matching, newEngine } from '../support/matching.ts';
import { filter, rule } from '../support/rules.ts';
import { PROJECT } from '../support/scratch.ts';

const read = (name) => readFileSync(join(PROJECT, 'tests/inputs', name), 'utf8');

function rulesIn(name) {
  if (name.endsWith('.json')) {
    return JSON.parse(read(name));
  }
  const { converted } = convertFilters(read(name), 'gmail', []);
  return converted.map((each) => ({ ...each.rule, enabled: true }));
}

test.each([
  ['typed-addresses.json', 'ada.eml', ['name and address', 'brackets', 'two', 'star', 'control']],
  ['whole-words.xml', 'whole-words.eml', ['g0']],
  ['whole-words.xml', 'domain.eml', []],
  ['not.xml', 'invoice.eml', ['g0']],
  ['not.xml', 'reminder.eml', []],
  ['doesnt-have-and.xml', 'invoice.eml', ['g0']],
  ['doesnt-have-and.xml', 'reminder.eml', []],
  ['apostrophe.json', 'apostrophe.eml', ['straight', 'body', 'control']],
])('%s on %s', async (rules, mail, names) => {
  expect(await matching(rulesIn(rules), read(mail))).toEqual(names);
});

test.each([
  ['from', 'endsWith', '@müller.example', 'idn.eml'],
  ['from', 'contains', 'via Docs', 'name-comment.eml'],
  ['from', 'is', 'Ada Doe', 'name-comment.eml'],
  ['body', 'contains', 'your code is ready', 'title.eml'],
  ['body', 'contains', 'inline page', 'inline-page.eml'],
])('%s %s %s matches %s', async (field, match, query, mail) => {
  expect(
    await matching([rule('R', { filters: [filter(field, match, query)] })], read(mail)),
  ).toEqual(['R']);
});

test("a Thunderbird filter with an empty row is left out in Thunderbird's terms", () => {
  expect(convertFilters(read('empty-row.dat'), 'thunderbird', []).leftOut).toMatchObject([
    { name: 'Bills', reason: expect.stringContaining('its row "subject contains" has no value') },
  ]);
});

test.each([
  read('single-rule.json'),
  read('trailing-comma.json'),
  `// Mine\n${read('trailing-comma.json').replace('"A"', '/* for now */ "A"')}`,
])('a file with a slip that leaves no doubt imports (%#)', (text) => {
  expect(newEngine().import(text)).toMatchObject([{ rule: { name: 'A' } }]);
});
