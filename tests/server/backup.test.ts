import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();

async function backedUp() {
  const settings = { theme: 'dark', proxy: 'http://ada:proxy-secret@127.0.0.1:9' };
  const { host, mailbox, rulie, accountId } = await scenes.watching({
    rules: [],
    folders: ['INBOX', 'Work'],
    settings,
  });
  await rulie.importRules(rule('Mine', { accounts: [accountId] }));
  await mailbox.deliver({ subject: 'Noise', from: 'loud@x.example' });
  const { id } = await host.untilShown('Noise');
  await host.call('notifications.act', { id, action: 'muteSender' });
  await host.call('senders.setKind', { address: 'club@x.example', kind: 'person' });
  const file = join(rulie.home, 'backup.json');
  await rulie.json(['backup', file]);
  await host.kill();
  return { mailbox, rulie, file, text: readFileSync(file, 'utf8') };
}

test('a restored account needs only its password, and restoring twice adds nothing', async () => {
  const { mailbox, file, text } = await backedUp();
  expect(text).not.toContain(mailbox.password);
  expect(text).not.toMatch(/proxy-secret|sealed/i);
  expect(statSync(file).mode & 0o777).toBe(0o600);

  const other = new Rulie();
  const saved = other.file(
    'utf16.json',
    Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  expect(await other.json(['restore', saved])).toEqual([
    {
      accounts: [mailbox.user],
      destinations: [],
      rules: 1,
      mutes: 1,
      preferences: 0,
      replaced: expect.arrayContaining(['theme']),
      kept: [],
      revisionId: 1,
      warnings: [expect.stringContaining('awaits its user name')],
    },
  ]);
  expect(await other.json(['restore', file])).toMatchObject([{ accounts: [], mutes: 0 }]);
  expect((await other.run(['status'])).stdout).toContain('awaits its password');
  const host = await other.host();
  await host.untilState('needsSignIn');
  await other.json(['accounts', 'update', mailbox.user, '--password-stdin'], mailbox.password);
  await host.untilState('watching');
  await mailbox.deliver({ subject: 'More noise', from: 'loud@x.example' }, { folder: 'Work' });
  await mailbox.deliver({ subject: 'Wanted' }, { folder: 'Work' });
  await host.untilShown('Wanted');
  expect(await host.settle()).toEqual(['Wanted']);
  expect(await host.call('settings.get')).toMatchObject({ theme: 'dark' });
  expect([await host.list('rules.list'), await host.list('senders.list')]).toMatchObject([
    { length: 1 },
    { length: 1 },
  ]);
});

test('a bad file changes nothing, and a backup overwrites no other file', async () => {
  const { text, rulie, file } = await backedUp();
  const other = new Rulie();
  const host = await other.host();
  const backup = JSON.parse(text);
  for (const [content, fault] of [
    [text.slice(0, 400), 'not valid JSON'],
    ['[]', 'not a backup'],
    [JSON.stringify({ ...backup, rulieBackup: 3 }), 'newer Rulie'],
    [JSON.stringify({ ...backup, settings: { theme: 'pink' } }), 'settings.theme'],
    [JSON.stringify({ ...backup, rules: [...backup.rules, { name: 'Half' }] }), '"Half"'],
  ]) {
    expect(await other.refusal(['restore', other.file('bad.json', content)])).toContain(fault);
  }
  for (const list of ['accounts.list', 'rules.list', 'mutes.list']) {
    expect(await host.list(list)).toEqual([]);
  }
  await rulie.json(['backup', file]);
  expect(await rulie.refusal(['backup', rulie.file('notes.txt', 'Mine')])).toContain(
    'not a backup',
  );
  expect(await rulie.refusal(['backup', join(rulie.home, 'no/such.json')])).toContain(
    'cannot be written',
  );
});
