import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const leftIn = (rulie, pattern) => [
  ...new Set(rulie.storedBytes().toString('latin1').match(pattern)),
];

function copyMainFile(rulie) {
  const copy = new Rulie();
  mkdirSync(copy.folder);
  copyFileSync(join(rulie.folder, 'rulie.db'), join(copy.folder, 'rulie.db'));
  return copy;
}

test('rulie.db alone holds each change that was answered', async () => {
  const { mailbox, host, rulie } = await scenes.watching();
  await mailbox.deliver({ subject: 'To mute' });
  const { id } = await host.untilShown('To mute');
  for (const [method, params] of [
    ['rules.create', { rule: rule('Second') }],
    ['settings.set', { theme: 'dark' }],
    ['senders.setKind', { address: 'a@x.example', kind: 'person' }],
    ['notifications.act', { id, action: 'muteSender' }],
  ]) {
    await host.call(method, params);
    const copy = copyMainFile(rulie);
    for (const table of ['accounts', 'rules', 'settings', 'sender_kinds', 'mutes']) {
      const query = `SELECT * FROM ${table}`;
      expect(copy.query(query), method).toEqual(rulie.query(query));
    }
  }
});

test('a rule that has judged mail leaves nothing readable once it is changed or removed', async () => {
  const secret = (word) =>
    rule(`${word}-name`, { filters: [filter('subject', 'contains', [`${word}-term`, 'Hello'])] });
  const { mailbox, host, rulie } = await scenes.watching({ rules: [secret('gone1')] });
  await mailbox.deliver({ subject: 'Hello' });
  await mailbox.deliver({ subject: 'Other' });
  await host.settle();
  const [{ id }] = await host.list('rules.list');
  await host.call('rules.update', { rule: { id, ...secret('gone2') } });
  expect(leftIn(rulie, /gone1-\w{4}/g)).toEqual([]);
  await mailbox.deliver({ subject: 'Hello again' });
  await host.settle();
  await host.call('rules.delete', { id });
  expect(leftIn(rulie, /gone\d-\w{4}/g)).toEqual([]);
});

test.each(['muteSender', 'muteThread'])(
  '%s leaves nothing readable once it is removed',
  async (action) => {
    const { mailbox, host, rulie } = await scenes.watching();
    await mailbox.deliver({
      subject: 'gone-subject',
      from: 'gone-from@x.example',
      messageId: 'gone-id@x',
    });
    const { id } = await host.untilShown('gone-subject');
    await host.call('notifications.act', { id, action });
    await host.call('mail.clear');
    await host.call('mutes.remove', { id: (await host.list('mutes.list'))[0].id });
    expect(leftIn(rulie, /gone-\w+/g)).toEqual([]);
  },
);

test('of many corrections, none that was taken back is left readable', async () => {
  const rulie = new Rulie();
  const host = await rulie.host();
  const addresses = Array.from(
    { length: 400 },
    (_, n) => `gone${(n * 7919) % 1000}@${'x'.repeat(n % 60)}x.example`,
  );
  for (const address of addresses) {
    await host.call('senders.setKind', { address, kind: 'person' });
  }
  const kept = new Set(addresses.map((address) => address.replace(/@.*/, '@')));
  for (const address of addresses) {
    await host.call('senders.setKind', { address, kind: null });
    kept.delete(address.replace(/@.*/, '@'));
    expect(leftIn(rulie, /gone\d+@/g).filter((each) => !kept.has(each))).toEqual([]);
  }
});
