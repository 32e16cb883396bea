import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codeOf } from '../../native-host/mail/decode/traits.ts';
import { decoded } from '../support/matching.ts';

/** Model-written and model-labelled. They measure the finder, so it must never be tuned to them. */
const SAMPLES = JSON.parse(
  readFileSync(new URL('../inputs/sign-in-codes-kept-aside.json', import.meta.url), 'utf8'),
);

async function count(wanted) {
  const counts = { found: 0, missed: 0, madeUp: 0, rightlyNone: 0 };
  for (const { from, subject, body, html, headers, code } of SAMPLES.filter(
    ({ group }) => group === wanted,
  )) {
    const type = { 'Content-Type': `text/${html ? 'html' : 'plain'}; charset=utf-8` };
    const given = codeOf(await decoded({ from, subject, body, headers: { ...headers, ...type } }));
    const [ifRight, ifWrong] = code ? ['found', 'missed'] : ['rightlyNone', 'madeUp'];
    counts[(given ?? null) === code ? ifRight : ifWrong] += 1;
  }
  console.log(`${wanted}, kept aside`, counts);
  return counts;
}

test('of ordinary mail, 95 codes in 100 are found, and at most 2 are made up', async () => {
  const { found, madeUp } = await count('ordinary');
  expect(found).toBeGreaterThanOrEqual(95);
  expect(madeUp).toBeLessThanOrEqual(2);
});

test('of mail that was written to be hard, most is still judged right', async () => {
  const { found, rightlyNone } = await count('hard');
  expect(Math.min(found, rightlyNone)).toBeGreaterThan(24);
});
