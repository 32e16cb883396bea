import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUTTONS } from '../../native-host/api/actions.ts';
import { LANGUAGES } from '../../native-host/words/languages.ts';
import { readCatalogue } from '../../scripts/locale-files.ts';
import { formsOf, messagesOf } from '../support/catalogues.ts';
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

const placeholdersIn = (form) => [...new Set(form.match(/\$\d/g))].sort();

test('each folder of locales is a language that can be chosen', () => {
  expect(readdirSync(join(PROJECT, 'locales')).sort()).toEqual([...LANGUAGES].sort());
});

test('no message is in both files', () => {
  const pages = readCatalogue('en', 'pages');
  expect(Object.keys(readCatalogue('en', 'host')).filter((key) => key in pages)).toEqual([]);
});

describe.each(LANGUAGES)('the catalogue of %s', (language) => {
  const [english, messages] = [messagesOf('en'), messagesOf(language)];

  test.each(['host', 'pages', 'store'])('has the keys of English in %s.json', (part) => {
    const keysOf = (each) => Object.keys(readCatalogue(each, part)).sort();
    expect(keysOf(language)).toEqual(keysOf('en'));
  });

  test('has the placeholders of English in each message', () => {
    for (const [key, message] of Object.entries(messages)) {
      const wanted = placeholdersIn(formsOf(english[key] ?? '').join());
      const forms = typeof message === 'string' ? { other: message } : message;
      for (const [category, form] of Object.entries(forms)) {
        // A singular may spell its count out.
        const count = category === 'other' ? '' : '$1';
        expect
          .soft(placeholdersIn(form + count), `${key}.${category}`)
          .toEqual(placeholdersIn(wanted + count));
        expect.soft(form.trim(), key).not.toBe('');
      }
    }
  });

  test('has a form for each plural of the language', () => {
    const rules = new Intl.PluralRules(language);
    const used = new Set(Array.from({ length: 1000 }, (_, count) => rules.select(count))).add(
      'other',
    );
    for (const [key, message] of Object.entries(messages).filter(([, each]) => each.other)) {
      expect.soft(Object.keys(message).sort(), key).toEqual([...used].sort());
    }
    expect(
      Object.keys(messages).filter(
        (key) => typeof messages[key] !== 'string' && !messages[key].other,
      ),
    ).toEqual([]);
  });

  test('has buttons that Windows and macOS can tell apart, and a summary that the stores take', () => {
    const labels = BUTTONS.flatMap((button) => formsOf(messages[`button_${button}`]));
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.filter((label) => /[,;=]/.test(label))).toEqual([]);
    expect(messages.extensionDescription.length).toBeLessThanOrEqual(132);
  });
});

test('every error that a page can meet is in the catalogue', () => {
  const onlyForPrograms =
    /^(cli\/|system\/(files|clipboard)|transport\/frames|core\/api\/(conversation|handlers))/;
  const host = join(PROJECT, 'native-host');
  const withProse = readdirSync(host, { recursive: true })
    .filter((path) => path.endsWith('.ts') && !onlyForPrograms.test(path.replaceAll('\\', '/')))
    .filter((path) =>
      /(Error\(\s*'[A-Z_]+',|\b(remedy|message)( =|:))\s*['"`][^'"`]/.test(
        readFileSync(join(host, path), 'utf8'),
      ),
    );
  expect(withProse).toEqual([]);
});
