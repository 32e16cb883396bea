import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { COMPILED_SQLITE, PREBUILT_SQLITE } from '../native-host/system/sqlite-packages.ts';

/** Each file's place in a copy, with the path that it comes from. */
export type FileList = Map<string, string>;

/** Where a self-contained archive has its own Node. */
export const OWN_NODE = join('runtime', 'bin', process.platform === 'win32' ? 'node.exe' : 'node');

/** The packages that are not in the bundle: they bring binaries, or are required only when used. */
export const PACKAGES = [
  PREBUILT_SQLITE,
  COMPILED_SQLITE,
  'node-notifier',
  '@napi-rs/keyring',
  're2js',
];

const COMPILER_LEFTOVERS = /^build\/(?!Release(\/better_sqlite3\.node)?$)/;
const UNNEEDED: Record<string, RegExp> = {
  [COMPILED_SQLITE]: COMPILER_LEFTOVERS,
  [PREBUILT_SQLITE]: new RegExp(`^(deps|src|prebuilds/(?!${process.platform}))`),
  'node-addon-api': /./,
  re2js: /^build\/(?!index\.cjs$)/,
};

/** All that the host in `dist` needs to run. */
export function listProgram(dist: string, packages = PACKAGES): FileList {
  const files = new Map([...listFolder(dist, 'host'), ...listFolder(dist, 'runtime')]);
  const placed = new Map<string, string>();
  for (const name of packages) {
    addPackage(name, { from: join(dist, 'host'), to: '', files, placed });
  }
  return files;
}

/** The files under `folder` in `base`, by their paths from `base`. */
export function listFolder(base: string, folder: string): FileList {
  const root = join(base, folder);
  const names = existsSync(root) ? namesUnder(root) : [];
  return new Map(names.map((name) => [join(folder, name), join(root, name)]));
}

export function copyFiles(files: FileList, folder: string): void {
  for (const [name, source] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    copyFileSync(source, join(folder, name));
  }
}

interface Listing {
  /** The folders of the package that needs it: where that is, and where it goes. */
  from: string;
  to: string;
  files: FileList;
  /** The source of each package at the top of the copy. */
  placed: Map<string, string>;
}

/** A package that is not there is an optional one, for another system. */
function addPackage(name: string, { from, to, files, placed }: Listing): void {
  const searched =
    createRequire(join(from, 'index.js')).resolve.paths(`${name}/package.json`) ?? [];
  const found = searched
    .map((folder) => join(folder, name))
    .find((path) => existsSync(join(path, 'package.json')));
  const source = found && realpathSync(found);
  if (!source || placed.get(name) === source) {
    return;
  }
  const target = join(placed.has(name) ? to : '', 'node_modules', name);
  placed.set(name, placed.get(name) ?? source);
  const isWanted = (path: string): boolean =>
    path !== 'node_modules' && !UNNEEDED[name]?.test(path);
  for (const path of namesUnder(source, isWanted)) {
    files.set(join(target, path), join(source, path));
  }
  const { dependencies, optionalDependencies } = JSON.parse(
    readFileSync(join(source, 'package.json'), 'utf8'),
  );
  for (const needed of Object.keys({ ...dependencies, ...optionalDependencies })) {
    addPackage(needed, { from: source, to: target, files, placed });
  }
}

/** Lists the files under `root`, with forward slashes on every system. */
function namesUnder(root: string, isWanted = (_path: string) => true, prefix = ''): string[] {
  return readdirSync(join(root, prefix))
    .map((name) => prefix + name)
    .filter(isWanted)
    .flatMap((path) =>
      statSync(join(root, path)).isDirectory() ? namesUnder(root, isWanted, `${path}/`) : path,
    );
}
