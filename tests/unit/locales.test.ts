import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/scratch.ts';

const FOLDER = join(PROJECT, 'extension');
const sources = readdirSync(FOLDER, { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => readFileSync(join(FOLDER, path), 'utf8'));

test('no page has words that bypass the messages', () => {
  const textBetweenTags = /[^=]>\s*([A-Z][a-z]+(?: [a-z]+)*[.…]?)\s*<\//g;
  const found = sources.flatMap((source) =>
    [...source.matchAll(textBetweenTags)].map(([, text]) => text),
  );
  expect(found).toEqual(['Rulie']);
});
