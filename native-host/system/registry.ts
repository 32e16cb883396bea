import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from './files.ts';

export function hasRegistryValue(key: string, name: string): boolean {
  return reg('query', key, '/v', name);
}

/** A Windows registry key's default value. By a file, since what `reg` prints loses its accents. */
export function readRegistryKey(key: string): string | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'rulie-registry-'));
  const path = join(folder, 'key.reg');
  try {
    const exported = reg('export', key, path, '/y') ? readFileSync(path, 'utf16le') : '';
    return /^@="(.*)"$/m.exec(exported)?.[1]?.replace(/\\(.)/g, '$1');
  } finally {
    removeTree(folder);
  }
}

function reg(...args: string[]): boolean {
  return spawnSync('reg', args, { stdio: 'ignore', windowsHide: true }).status === 0;
}
