import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PROJECT } from '../support/scratch.ts';

const FOLDER = join(PROJECT, 'tests/releases');

/** The commits whose data folder and interface are kept here, a folder each. */
export const RELEASES = readdirSync(FOLDER).filter((name) => /^[0-9a-f]{7}$/.test(name));

export const recordingPath = (release, name) => join(FOLDER, release, name);

export function readRecording(release, name) {
  return JSON.parse(readFileSync(recordingPath(release, name), 'utf8'));
}

/** The built clone that RULIE_RELEASE names. Its commit gets a folder here. */
export function releaseToRecord() {
  if (!process.env.RULIE_RELEASE) {
    throw new Error('Set RULIE_RELEASE to a built clone of the release.');
  }
  const clone = resolve(process.env.RULIE_RELEASE);
  const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: clone, encoding: 'utf8' });
  const release = commit.slice(0, 7);
  mkdirSync(join(FOLDER, release), { recursive: true });
  return { clone, release, program: [process.execPath, join(clone, 'dist/host/rulie.js')] };
}
