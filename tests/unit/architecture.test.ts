import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/scratch.ts';

const PURE = ['base', 'api', 'rules'];
const BELOW_CORE = [...PURE, 'system', 'store', 'transport', 'mail', 'notifications', 'import'];

/** As docs/architecture.md lays out. */
const MAY_IMPORT = {
  base: [],
  rules: ['base'],
  api: PURE,
  system: PURE,
  store: [...PURE, 'system'],
  transport: [...PURE, 'system'],
  mail: [...PURE, 'system', 'store'],
  notifications: [...PURE, 'system', 'store'],
  import: PURE,
  core: BELOW_CORE,
  cli: [...BELOW_CORE, 'core', 'install', 'manifests'],
  extension: PURE,
  install: ['base', 'api', 'system', 'transport', 'manifests'],
  manifests: ['api'],
};

const partOf = (path) => path.replace(/^native-host\//, '').split('/')[0];

const imports = ['native-host', 'extension', 'install', 'manifests']
  .flatMap((top) =>
    readdirSync(join(PROJECT, top), { recursive: true }).map(
      (path) => `${top}/${path.replaceAll('\\', '/')}`,
    ),
  )
  .filter((path) => /\.tsx?$/.test(path))
  .flatMap((file) => {
    const source = readFileSync(join(PROJECT, file), 'utf8');
    return [
      ...source.matchAll(/(?:^(?:import|export|\}).* from |^import |\bimport\()'([^']+)'/gm),
    ].map(([, target]) => ({ file, target }));
  });

test('each folder imports only from those that it may', () => {
  const crossings = imports.filter(({ file, target }) => {
    const to = target.startsWith('.') && partOf(posix.join(posix.dirname(file), target));
    return to && to !== partOf(file) && !MAY_IMPORT[partOf(file)].includes(to);
  });
  expect(imports.length).toBeGreaterThan(500);
  expect(crossings).toEqual([]);
});

test('the pure folders and the extension need nothing of Node', () => {
  const isPortable = ({ file }) => [...PURE, 'extension'].includes(partOf(file));
  expect(imports.filter((each) => isPortable(each) && each.target.startsWith('node:'))).toEqual([]);
});

test('SQLite is reached through one file, which guards its objects', () => {
  const users = imports.filter(({ target }) => target === 'better-sqlite3');
  expect(users.map(({ file }) => file)).toEqual(['native-host/system/sqlite.ts']);
});
