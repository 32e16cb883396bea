import { expect, test } from 'vitest';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const when = (...parts) => ({ filters: [filter(...parts)] });

async function warningsOf(host) {
  const names = new Map((await host.list('rules.list')).map(({ id, name }) => [id, name]));
  return (await host.call('rules.warnings')).map(
    (each) => `${names.get(each.ruleId)} ${each.kind} ${each.names}`,
  );
}

test('rules that cannot fire are named, in the list and by doctor', async () => {
  const { host, rulie, mailbox } = await scenes.watching({
    rules: [
      rule('Gone', { accounts: ['old@x.example'] }),
      rule('Filed', when('folder', 'is', 'Work')),
      rule('Inbox', when('folder', 'is', 'inbox')),
      rule('All'),
      rule('Rest', { fallback: true }),
      rule('Replies', when('kind', 'is', 'reply')),
      rule('Off', { accounts: ['old@x.example'], enabled: false }),
    ],
  });
  expect(await warningsOf(host)).toEqual([
    'Gone noAccount old@x.example',
    'Filed folderNotWatched Work',
    `Replies noSentFolder ${mailbox.user}`,
    'Rest starved All',
  ]);
  await host.kill();
  for (const command of [['doctor'], ['rules', 'list']]) {
    expect((await rulie.run(command)).stdout).toMatch(
      /cannot fire.*old@x\.example.*needs a Sent folder/s,
    );
  }
});

test('an overlap shows in the filters or in last week, and its mend ends it', async () => {
  const { host, mailbox } = await scenes.watching({
    rules: [
      rule('Boss', when('from', 'contains', 'boss@')),
      digestIn(HOUR, 'Also boss', when('from', 'contains', ['BOSS@', 'cfo@'])),
      digestIn(HOUR, 'Bills', when('subject', 'contains', 'bill')),
    ],
  });
  expect(await warningsOf(host)).toEqual(['Also boss repeats Boss']);
  await mailbox.deliver({ subject: 'The bill', from: 'boss@x.example' });
  await host.untilShown('The bill');
  expect(await warningsOf(host)).toEqual([
    'Also boss repeats Boss',
    expect.stringContaining('Bills repeats Boss'),
  ]);
  expect(await host.call('rules.replay')).toMatchObject({ total: 1, moments: { length: 2 } });

  const rules = await host.list('rules.list');
  for (const { mend } of await host.call('rules.warnings')) {
    await host.call('rules.update', {
      rule: { ...rules.find(({ id }) => id === mend.ruleId), [mend.key]: true },
    });
  }
  await mailbox.deliver({ subject: 'Nobody wants this' });
  await host.settle();
  expect(await warningsOf(host)).toEqual([]);
  expect(await host.call('rules.replay')).toMatchObject({
    total: 2,
    moments: { length: 1 },
    uncovered: { count: 1, samples: [{ subject: 'Nobody wants this' }] },
  });
});
