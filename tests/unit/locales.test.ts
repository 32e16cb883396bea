import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import messages from '../../extension/_locales/en/messages.json';
import { PROJECT } from '../support/scratch.ts';

const FOLDER = join(PROJECT, 'extension');
const sources = readdirSync(FOLDER, { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => readFileSync(join(FOLDER, path), 'utf8'));

test('no two messages differ only in case, which browsers ignore', () => {
  const keys = Object.keys(messages).map((key) => key.toLowerCase());
  expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
});

test('no page has words that bypass the messages', () => {
  const textBetweenTags = /[^=]>\s*([A-Z][a-z]+(?: [a-z]+)*[.…]?)\s*<\//g;
  const found = sources.flatMap((source) =>
    [...source.matchAll(textBetweenTags)].map(([, text]) => text),
  );
  expect(found).toEqual(['Rulie']);
});
