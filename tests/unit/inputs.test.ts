import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertFilters } from '../../native-host/import/convert.ts';
import { matching } from '../support/matching.ts';
import { PROJECT } from '../support/scratch.ts';

const read = (name) => readFileSync(join(PROJECT, 'tests/inputs', name), 'utf8');

function rulesIn(name) {
  if (name.endsWith('.json')) {
    return JSON.parse(read(name));
  }
  const { converted } = convertFilters(read(name), 'gmail', []);
  return converted.map((each) => ({ ...each.rule, enabled: true }));
}

test.each([['apostrophe.json', 'apostrophe.eml', ['straight', 'body', 'control']]])(
  '%s on %s',
  async (rules, mail, names) => {
    expect(await matching(rulesIn(rules), read(mail))).toEqual(names);
  },
);
