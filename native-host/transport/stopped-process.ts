import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Problem, RulieError } from '../base/errors.ts';
import { writePrivateFile } from '../system/data-folder.ts';
import { removeFile } from '../system/files.ts';
import { phrase } from '../words/words.ts';

/** Holds the id of a process that has given up the engine because it was suspended. */
const SUSPENDED_FILE = 'engine.suspended';

export const ENGINE_STOPPED = new RulieError('ENGINE_RESTARTED', phrase('error_engineStopped'))
  .problem;

export function unresponsiveEngine(pid: number): Problem {
  const message = phrase('error_engineStuck', String(pid));
  const remedy =
    process.platform === 'win32'
      ? phrase('remedy_taskManager')
      : phrase('remedy_resume', String(pid));
  return new RulieError('ENGINE_UNRESPONSIVE', message, { remedy }).problem;
}

export function noteSuspended(folder: string): void {
  writePrivateFile(folder, SUSPENDED_FILE, String(process.pid));
}

export function noteResumed(folder: string): void {
  if (findSuspended(folder) === process.pid) {
    removeFile(join(folder, SUSPENDED_FILE));
  }
}

/** The id of a suspended process that is still there, and would watch if it were resumed. */
export function findSuspended(folder: string): number | undefined {
  try {
    const pid = Number(readFileSync(join(folder, SUSPENDED_FILE), 'utf8'));
    return pid > 0 && process.kill(pid, 0) ? pid : undefined;
  } catch {
    return undefined;
  }
}
