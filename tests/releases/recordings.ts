import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SqliteHandle } from '../../native-host/system/sqlite.ts';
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

export function execute(rulie, sql) {
  const database = new SqliteHandle(join(rulie.folder, 'rulie.db'));
  database.execute(sql);
  database.close();
}

/** Keeps a stopped Rulie's data folder under this name, and `facts` beside it as JSON. */
export function saveDataFolder(rulie, release, name, facts) {
  execute(rulie, 'VACUUM');
  rmSync(recordingPath(release, name), { recursive: true, force: true });
  for (const file of readdirSync(rulie.folder).filter((each) => /\.(db|key)$/.test(each))) {
    cpSync(join(rulie.folder, file), recordingPath(release, `${name}/${file}`));
  }
  const recording = JSON.stringify({ recordedAt: Date.now(), ...facts }, null, 1);
  writeFileSync(recordingPath(release, `${name}.json`), `${recording}\n`);
}

/** Only the mail server's port differs from what the release wrote. */
export function loadDataFolder(rulie, release, name, port) {
  cpSync(recordingPath(release, name), rulie.folder, { recursive: true });
  execute(rulie, `UPDATE accounts SET fields = json_set(fields, '$.port', ${port})`);
  return rulie;
}
