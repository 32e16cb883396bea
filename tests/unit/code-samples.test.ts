import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findCode } from '../../native-host/rules/kinds/codes/find-code.ts';
import { PROJECT } from '../support/scratch.ts';

/** Model-written and model-labelled. A line is `code|subject|text`, with - for no code and ¶ for a line break. */
const SAMPLES = ['sign-in-codes.txt', 'sign-in-codes-varied.txt'].flatMap((name) =>
  readFileSync(join(PROJECT, 'tests', 'inputs', name), 'utf8')
    .trim()
    .split(/\r?\n/),
);

const FOOTER = `
Thanks,
The Acme Team
Questions? Call 0800 123 4567.
Acme Ltd, 2100 Market Street, Suite 4100, San Francisco, CA 94114
Registered in England no. 08812345, VAT GB123456789
© 2026 Acme. If you received this in error, please delete it.`;

test.each([
  ['as they are', ''],
  ['above a footer', FOOTER],
])('in made-up mails %s, 95 codes in 100 are found, and few look-alikes', (name, footer) => {
  const counts = { found: 0, missed: 0, wrong: 0, rightlyNone: 0 };
  for (const line of SAMPLES) {
    const [code = '', subject = '', text = ''] = line.split('|');
    const found = findCode(subject, { plain: text.replaceAll('¶', '\n') + footer, html: '' });
    const right = found ? 'found' : 'rightlyNone';
    const other = found ? 'wrong' : 'missed';
    counts[(found ?? '') === code.replaceAll('-', '') ? right : other] += 1;
  }
  console.log(name, counts);
  expect(counts.missed).toBeLessThanOrEqual(counts.found / 19);
  expect(counts.wrong).toBeLessThanOrEqual(counts.rightlyNone / 12);
});

test.each([
  'a',
  '1 ',
  'a.',
  'Aa ',
  'A1-',
  ' ',
  'order ',
  'code for a is 1234\n',
  '码1234',
  'number 1234 ',
])('a text of nothing but %j is soon searched', (piece) => {
  const text = piece.repeat(200_000);
  const start = performance.now();
  findCode(text, { plain: text, html: text });
  expect(performance.now() - start).toBeLessThan(2000);
});
