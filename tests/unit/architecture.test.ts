import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { findLoop, importsIn, importsUnder } from '../support/imports.ts';
import { PROJECT } from '../support/scratch.ts';

const PURE = ['words', 'base', 'rules', 'api'];
const BELOW_CORE = [
  ...PURE,
  'system',
  'store',
  'transport',
  'import',
  'attention',
  'mail',
  'notifications',
];

/** As docs/architecture.md lays out. */
const MAY_IMPORT = {
  words: ['locales'],
  base: ['words'],
  rules: ['words', 'base'],
  api: ['words', 'base', 'rules'],
  system: ['words', 'base'],
  store: [...PURE, 'system'],
  transport: [...PURE, 'system'],
  import: PURE,
  attention: [...PURE, 'system', 'store'],
  mail: [...PURE, 'system', 'store', 'attention'],
  notifications: [...PURE, 'system', 'store', 'attention'],
  core: [...BELOW_CORE, 'install'],
  cli: [...BELOW_CORE, 'core', 'install', 'manifests'],
  extension: [...PURE, 'locales'],
  install: ['base', 'api', 'system', 'transport', 'manifests'],
  manifests: ['api'],
};

/** From the top down. The folders of one row do not import each other. */
const MAIL_LAYERS = [
  ['accounts', 'actions', 'links'],
  ['imap'],
  ['oauth', 'discovery', 'ingest'],
  ['decode'],
];

const namesIn = (path) => path.replace(/^native-host\//, '').split('/');
const partOf = (path) => namesIn(path)[0];

const imports = importsUnder('native-host', 'extension', 'install', 'manifests');
const own = imports.filter(({ isOwn }) => isOwn);

test('each folder imports only from those that it may', () => {
  const crossings = own.filter(
    ({ from, to }) => partOf(to) !== partOf(from) && !MAY_IMPORT[partOf(from)].includes(partOf(to)),
  );
  expect(own.length).toBeGreaterThan(500);
  expect(crossings).toEqual([]);
});

test('a folder of mail imports only from those below it', () => {
  const folderOf = (path) => namesIn(path)[1];
  const layerOf = (path) => MAIL_LAYERS.findIndex((layer) => layer.includes(folderOf(path)));
  const crossings = own
    .filter(({ from, to }) => partOf(from) === 'mail' && partOf(to) === 'mail')
    .filter(({ from, to }) => namesIn(from).length > 2 && folderOf(from) !== folderOf(to));
  expect(crossings.length).toBeGreaterThan(10);
  expect(crossings.filter(({ from, to }) => layerOf(from) >= layerOf(to))).toEqual([]);
});

/** The two files or folders, side by side in one folder, between which an import leads. */
function siblingsOf({ from, to }) {
  const [a, b] = [namesIn(from), namesIn(to)];
  const depth = a.findIndex((name, index) => name !== b[index]) + 1;
  return [a.slice(0, depth).join('/'), b.slice(0, depth).join('/')];
}

test.each([
  ['files', ({ from, to }) => [from, to]],
  ['folders', ({ from, to }) => [posix.dirname(from), posix.dirname(to)]],
  ['folders with all that is below them', siblingsOf],
])('no %s import each other in a loop, types included', (_name, edgeOf) => {
  expect(findLoop(own.map(edgeOf))).toBeUndefined();
});

test('a loop is found through every way of importing', () => {
  const found = [
    ...importsIn('a.ts', "import type { B } from './b.ts';"),
    ...importsIn('b.ts', "import {\n  c,\n} from './c.ts';"),
    ...importsIn('c.ts', "export * from './d.ts';"),
    ...importsIn('d.ts', "let a: import('./a.ts').A;"),
  ];
  expect(findLoop(found.map(({ from, to }) => [from, to])).join(' ')).toBe(
    'a.ts b.ts c.ts d.ts a.ts',
  );
});

test('the pure folders and the extension need nothing of Node, but to load the regex engine late', () => {
  const isPortable = ({ from }) => [...PURE, 'extension'].includes(partOf(from));
  expect(imports.filter((each) => isPortable(each) && each.to.startsWith('node:'))).toMatchObject([
    { from: 'native-host/rules/matching/regex.ts', to: 'node:module' },
  ]);
});

test('imapflow is used in mail/imap alone', () => {
  const users = imports.filter(({ to }) => /^imapflow(\/|$)/.test(to));
  expect(users.length).toBeGreaterThan(0);
  expect(users.filter(({ from }) => !from.startsWith('native-host/mail/imap/'))).toEqual([]);
});

test('all that goes below the public API of imapflow is in one adapter', () => {
  const users = new Set(imports.filter(({ to }) => /^imapflow\//.test(to)).map(({ from }) => from));
  expect([...users]).toEqual(['native-host/mail/imap/imapflow-adapter.ts']);
});

const filesUnder = (pattern) =>
  [...new Set(imports.map(({ from }) => from))].filter((path) => pattern.test(path));
const saying = (pattern) => (path) => pattern.test(readFileSync(join(PROJECT, path), 'utf8'));

test('the engine reads the time only from the clock that is passed in', () => {
  const files = filesUnder(/^native-host\/(core|notifications|attention|mail|store)\//);
  const allowed = /desk\/desktop\/|insight\/in-turns/;
  expect(files.length).toBeGreaterThan(100);
  expect(
    files.filter((path) => !allowed.test(path)).filter(saying(/(Date|performance)\.now/)),
  ).toEqual([]);
});

test('the controller and the API reach into no table', () => {
  const files = filesUnder(/^native-host\/core\/(api\/)?[\w-]+\.ts/);
  expect(files.length).toBeGreaterThan(5);
  expect(files.filter(saying(/\bstore\.\w+\./))).toEqual([]);
});

test('SQLite is reached through one file, which guards its objects', () => {
  const users = imports.filter(({ to }) => to === 'better-sqlite3');
  expect(users.map(({ from }) => from)).toEqual(['native-host/system/sqlite.ts']);
});
