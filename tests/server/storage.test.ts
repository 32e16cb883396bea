import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LOG_BYTES, openLog } from '../../native-host/system/log.ts';
import { SqliteHandle } from '../../native-host/system/sqlite.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

function raiseFormat(path) {
  const database = new SqliteHandle(path);
  database.execute('PRAGMA user_version = 999');
  database.close();
}

test.each([
  ['from a newer version', raiseFormat, 'DATABASE_TOO_NEW', 'newer version'],
  [
    'that is no database',
    (path) => writeFileSync(path, 'not a database\n'.repeat(999)),
    'DATABASE_DAMAGED',
    'is damaged',
  ],
  [
    'with torn pages',
    (path) => writeFileSync(path, readFileSync(path).fill(0xab, 4096, 40_000)),
    'DATABASE_DAMAGED',
    'is damaged',
  ],
])(
  'a database %s is refused untouched, and taken up again once restored',
  async (_name, spoil, code, words) => {
    const rulie = new Rulie();
    await rulie.importRules(rule());
    const path = join(rulie.folder, 'rulie.db');
    const sound = readFileSync(path);
    spoil(path);
    const spoilt = readFileSync(path);

    expect(await rulie.refusal(['rules', 'list'])).toContain(words);
    expect(await rulie.refusal(['watch'])).toContain(words);
    expect(await rulie.run(['doctor'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(words),
    });
    const host = rulie.startHost();
    await expect(host.call('status')).rejects.toMatchObject({ code });
    expect(readFileSync(path).equals(spoilt)).toBe(true);

    writeFileSync(path, sound);
    expect(await until(() => host.call('status').catch(() => {}))).toMatchObject({ rules: 1 });
  },
);

test('a disk that takes no more is reported, and nothing is lost or repeated once it does', async () => {
  const { mailbox, host } = await scenes.watching();
  await mailbox.deliver({ subject: 'Before' });
  await host.settle();
  const limitFiles = (size) =>
    execFileSync('prlimit', [`--pid=${host.child.pid}`, `--fsize=${size}:`]);

  limitFiles(1);
  await mailbox.deliver({ subject: 'While full' });
  await until(() => host.notices.length > 0);
  expect(host.notices).toMatchObject([
    { title: 'Rulie cannot tell you of mail', message: expect.stringContaining('disk space') },
  ]);
  await expect(host.call('rules.create', { rule: rule() })).rejects.toMatchObject({
    code: 'STORAGE_FAILED',
  });

  limitFiles('unlimited');
  await host.untilShown('While full');
  expect(await host.settle()).toEqual(['Before', 'While full']);
  expect(host.notices).toHaveLength(1);
  expect(await host.list('rules.list')).toHaveLength(1);
});

test('a data folder that holds other files keeps its permissions, and the data stays private', async () => {
  const modeOf = (path) => statSync(path).mode & 0o777;
  async function before({ rulie }) {
    mkdirSync(rulie.folder);
    writeFileSync(join(rulie.folder, 'notes.txt'), 'Mine');
    await rulie.importRules(rule('Restored'));
    // As a copy from a backup would leave them.
    for (const name of ['.', 'notes.txt', 'rulie.db']) {
      chmodSync(join(rulie.folder, name), 0o755);
    }
  }
  const { mailbox, host, rulie } = await scenes.watching({ before });
  await mailbox.deliver({ subject: 'Private' });
  await host.untilShown('Private');
  const own = readdirSync(rulie.folder).filter((name) => name !== 'notes.txt');
  expect(own.length).toBeGreaterThan(6);
  expect(own.filter((name) => modeOf(join(rulie.folder, name)) !== 0o600)).toEqual([]);
  expect([modeOf(rulie.folder), modeOf(join(rulie.folder, 'notes.txt'))]).toEqual([0o755, 0o755]);
});

test('the log is capped, and leaves out what an error says', () => {
  const folder = scratchFolder('log');
  const log = openLog(folder);
  for (let count = 0; count < 3000; count += 1) {
    log('a fault', new Error('a secret\nover two lines'));
  }
  for (const name of ['rulie.log', 'rulie.log.1']) {
    expect(statSync(join(folder, name)).size).toBeLessThanOrEqual(LOG_BYTES);
    expect(readFileSync(join(folder, name), 'utf8')).not.toMatch(/secret|two lines/);
  }
});
