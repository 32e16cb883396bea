import { chmodSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

export function scratchPath(name) {
  return join(process.env.RULIE_TEST_SCRATCH, name);
}

export function scratchFolder(prefix) {
  const folder = mkdtempSync(scratchPath(`${prefix}-`));
  chmodSync(folder, 0o755);
  return folder;
}
