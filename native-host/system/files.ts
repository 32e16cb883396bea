import { randomUUID } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  unlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SECOND } from '../base/durations.ts';
import { hasCode, RulieError } from '../base/errors.ts';

// Node's own rmSync and cpSync mishandle accented paths on Windows, in several of its versions.

/** A process that was told to end may hold its files for this long. */
const RELEASED_WITHIN = 5 * SECOND;
const RETRY_MS = 100;

export function removeFile(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) {
      throw error;
    }
  }
}

/** Removes a file, or a folder with all in it. It goes on past a failure, and then throws the first. */
export function removeTree(path: string, remove = removeFile): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) {
    remove(path);
    return;
  }
  const failures: unknown[] = [];
  for (const name of readdirSync(path)) {
    try {
      removeTree(join(path, name), remove);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) {
    throw failures[0];
  }
  rmdirSync(path);
}

/** Windows cannot delete a running program or a loaded library, but can move it out of the way. */
export function removeProgramFile(path: string): void {
  try {
    if (process.platform === 'win32' && /\.(bat|cmd)$/.test(path)) {
      // Deleted while a shell has it open, it would linger under its name.
      moveAside(path);
    }
  } catch {
    // It is not there, or the folder for it lies on another drive.
  }
  try {
    removeFile(path);
  } catch (error) {
    if (process.platform !== 'win32' || !isInUse(error)) {
      throw error;
    }
    moveAside(path);
  }
}

/**
 * Holds program files that were in use when they were removed. The `rulie` command empties it when
 * it ends.
 */
export function asideFolder(env = process.env): string {
  return `${env.LOCALAPPDATA ? `${env.LOCALAPPDATA}\\Temp` : tmpdir()}\\rulie-removed`;
}

function moveAside(path: string, triesLeft = 5): void {
  try {
    mkdirSync(asideFolder(), { recursive: true });
    renameSync(path, join(asideFolder(), randomUUID()));
  } catch (error) {
    // A host that is ending may have just removed the folder.
    if (!hasCode(error, 'ENOENT') || !existsSync(path) || triesLeft === 0) {
      throw error;
    }
    moveAside(path, triesLeft - 1);
  }
}

/**
 * Runs a change to a file. It retries while the file is in use, and throws an error worded for the
 * user.
 */
export function changing(path: string, change: () => void): void {
  const deadline = performance.now() + RELEASED_WITHIN;
  for (;;) {
    try {
      change();
      return;
    } catch (error) {
      if (!isInUse(error) || performance.now() > deadline) {
        throw asFileError(error, path);
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

function isInUse(error: unknown): boolean {
  const onWindows = process.platform === 'win32' ? ['EPERM', 'ENOTEMPTY'] : [];
  return hasCode(error, 'EBUSY', 'ETXTBSY', ...onWindows);
}

function asFileError(error: unknown, changed: string): RulieError {
  const { code, path = changed } = error as NodeJS.ErrnoException;
  const fault = (message: string, step: string): RulieError =>
    new RulieError('STORAGE_FAILED', message, { remedy: `${step}, and run the command again.` });
  if (isInUse(error)) {
    return fault(
      `${path} is in use by another program, or protected (${code}).`,
      'Close your browsers and any window that shows this folder',
    );
  }
  if (hasCode(error, 'ENOSPC', 'EDQUOT')) {
    return fault(`The disk that holds ${changed} is full.`, 'Free some disk space');
  }
  return fault(`${changed} cannot be written (${code}).`, 'Make it a place that you may write to');
}
