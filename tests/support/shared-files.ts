import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './scratch.ts';

/** A folder of other people's sample files beside the project, or nothing when it is not there. */
export function sharedFolder(name) {
  const folder = join(PROJECT, '..', 'shared', name);
  if (existsSync(folder)) {
    return folder;
  }
  console.warn(`Tests on public samples are skipped: ../shared/${name} is not there.`);
}
