import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { extensionManifest } from '../../manifests/extension-manifest.ts';
import { eventSchema } from '../../native-host/api/events.ts';
import { PARAMS } from '../../native-host/api/params.ts';
import { settingsSchema } from '../../native-host/api/settings.ts';
import { HOSTED_WEBMAILS, NAMED_WEBMAILS } from '../../native-host/api/webmail.ts';
import { ERROR_CODES } from '../../native-host/base/errors.ts';
import { createProgram } from '../../native-host/cli/program.ts';
import { parseRulesFile } from '../../native-host/rules/files/rules-file.ts';
import { FIELDS, KINDS, MATCHES, SOUNDS } from '../../native-host/rules/model.ts';
import { PROJECT } from '../support/scratch.ts';
import { utc } from '../support/zones.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');

function commandsOf(command, path = []) {
  const options = command.options.map(({ long }) => long).filter((each) => each !== '--version');
  const own = command.commands.length === 0 ? [path.join(' ')] : [];
  return [
    ...own,
    ...options,
    ...command.commands.flatMap((each) => commandsOf(each, [...path, each.name()])),
  ];
}

test.each([
  ['command-line', [...commandsOf(createProgram()), ...Object.keys(settingsSchema.shape)]],
  ['troubleshooting', ERROR_CODES],
  ['privacy', ['chrome', 'firefox'].flatMap((family) => extensionManifest(family).permissions)],
  [
    'host-api',
    [...Object.keys(PARAMS), ...eventSchema.options.map(({ shape }) => shape.event.value)],
  ],
  ['providers', [...NAMED_WEBMAILS, ...HOSTED_WEBMAILS]],
  ['rules', [...FIELDS, ...KINDS, ...MATCHES, ...SOUNDS]],
])('docs/%s.md names all that belongs there', (page, names) => {
  const text = read(`docs/${page}.md`);
  const isNamed = (name) =>
    new RegExp(`${name.startsWith('--') ? '' : '`'}${name}(?![\\w-])`).test(text);
  expect(names.length).toBeGreaterThan(5);
  expect(names.filter((name) => !isNamed(name))).toEqual([]);
});

test('every link between pages leads somewhere, and the README lists every page', () => {
  const pages = readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const targets = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")(?!https:)([^)#"]+)/g)].map(([, link]) =>
      join(PROJECT, dirname(page), link),
    ),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
  expect(pages.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('every link to a section finds its heading', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const docs = readdirSync(join(PROJECT, 'docs')).filter((name) => name.endsWith('.md'));
  const broken = ['README.md', 'CHANGELOG.md', ...docs.map((name) => `docs/${name}`)].flatMap(
    (page) =>
      [...read(page).matchAll(/\]\(([\w/.-]*)#([\w-]+)\)/g)]
        .filter(
          ([, file, anchor]) =>
            !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
        )
        .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('every source file that the architecture page names is there', () => {
  const paths = [...read('docs/architecture.md').matchAll(/`([\w/-]+\.tsx?)`/g)].map(
    ([, path]) => path,
  );
  const isThere = (path) =>
    ['.', 'native-host'].some((top) => existsSync(join(PROJECT, top, path)));
  expect(paths.length).toBeGreaterThan(25);
  expect(paths.filter((path) => !isThere(path))).toEqual([]);
});

test('each recipe is a rules file, and needs no exclusion', () => {
  const recipes = [...read('docs/rules.md').matchAll(/```json\n(.*?)```/gs)];
  const rules = recipes.flatMap(([, text]) => parseRulesFile(text, utc)).map(({ rule }) => rule);
  expect(rules).toHaveLength(7);
  expect(rules.flatMap(({ filters }) => filters).filter(({ type }) => type === 'exclude')).toEqual(
    [],
  );
});
