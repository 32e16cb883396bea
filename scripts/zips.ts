import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Zippable, zipSync } from 'fflate';
import { listFolder } from '../install/program-files.ts';
import type { Family } from '../manifests/identity.ts';
import { VERSION } from '../native-host/api/protocol.ts';

export const PACKAGES_FOLDER = 'packages';

/** All that a build reads, and the demo that reviewers run. */
const SOURCE_FOLDERS = [
  'demo',
  'docs',
  'extension',
  'install',
  'locales',
  'manifests',
  'native-host',
  'scripts',
];
const SOURCE_FILES = [
  '.npmrc',
  'CHANGELOG.md',
  'LICENSE',
  'README.md',
  'esbuild.config.ts',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'vite.config.ts',
];

/** With one date for every file, the same files always give the same zip. */
const FIXED_DATE = new Date(2020, 0, 1);
const UNIX = 3;

export function zipPath(part: Family | 'source'): string {
  return join(PACKAGES_FOLDER, `rulie-${VERSION}-${part}.zip`);
}

export function zipExtension(family: Family): void {
  const files = readFiles(listFolder(`dist/${family}`, ''));
  if (family === 'chrome') {
    // Chrome's store refuses a manifest with a key, and gives the extension an id of its own.
    const { key: _, ...manifest } = JSON.parse(readFileSync('dist/chrome/manifest.json', 'utf8'));
    files['manifest.json'] = Buffer.from(JSON.stringify(manifest, null, 2));
  }
  writeFileSync(zipPath(family), zipSync(files, { mtime: FIXED_DATE }));
}

export function zipSource(): void {
  const files = readFiles([
    ...SOURCE_FOLDERS.flatMap((folder) => [...listFolder('.', folder)]),
    ...SOURCE_FILES.map((name): [string, string] => [name, name]),
  ]);
  writeFileSync(zipPath('source'), zipSync(files, { mtime: FIXED_DATE }));
}

function readFiles(files: Iterable<[name: string, path: string]>): Zippable {
  const zippable: Zippable = {};
  for (const [name, path] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const mode = statSync(path).mode & 0o100 ? 0o100755 : 0o100644;
    zippable[name.replaceAll('\\', '/')] = [readFileSync(path), { os: UNIX, attrs: mode << 16 }];
  }
  return zippable;
}
