import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeApp } from '../install/program-copy.ts';
import { listFolder, listProgram, PACKAGES } from '../install/program-files.ts';
import { findWorkingSqlite } from '../install/sqlite-binary.ts';
import { archiveFolder, archiveName } from '../native-host/api/downloads.ts';
import { VERSION } from '../native-host/api/protocol.ts';
import { removeFile, removeTree } from '../native-host/system/files.ts';
import { listNodeRuntime } from './node-runtime.ts';

const IS_WINDOWS = process.platform === 'win32';
const SYSTEM_NAMES: Record<string, string> = { win32: 'windows', darwin: 'macos' };
const SQLITE_SOURCES = /better-sqlite3[\\/](deps|src)[\\/]/;

/** Packs the build with this Node, for a computer that has neither it nor a compiler. Gives the path. */
export function makeArchive(folder: string): string {
  const system = SYSTEM_NAMES[process.platform] ?? process.platform;
  const name = archiveFolder(VERSION, system, process.arch);
  const path = resolve(folder, archiveName(VERSION, system, process.arch));
  const work = mkdtempSync(join(tmpdir(), 'rulie-archive-'));
  try {
    layOutArchive(join(work, name));
    removeFile(path);
    // Windows' own tar writes a zip. The one from Git, which may come first on the PATH, cannot.
    const tar = IS_WINDOWS ? join(process.env.SystemRoot ?? '', 'System32/tar.exe') : 'tar';
    execFileSync(tar, ['-c', IS_WINDOWS ? '-a' : '-z', '-f', path, '-C', work, name]);
  } finally {
    removeTree(work);
  }
  return path;
}

export function layOutArchive(root: string): void {
  const dist = resolve('dist');
  const sqlite = findWorkingSqlite('.');
  const packages = PACKAGES.filter((name) => name === sqlite || !name.includes('sqlite'));
  const files = [
    ...listProgram(dist, packages),
    ...listNodeRuntime(),
    ...listFolder(dist, 'chrome'),
    ...listFolder(dist, 'firefox'),
  ];
  mkdirSync(root, { recursive: true });
  writeApp(join(root, 'app'), new Map(files.filter(([name]) => !SQLITE_SOURCES.test(name))));
  for (const name of [IS_WINDOWS ? 'install.cmd' : 'install.sh', 'README.txt']) {
    copyFileSync(join('install/archive', name), join(root, name));
  }
  copyFileSync('LICENSE', join(root, 'LICENSE'));
}
