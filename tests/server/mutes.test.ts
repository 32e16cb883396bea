import { expect, test } from 'vitest';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const answer = (subject, messageId, parent) => ({
  subject,
  messageId,
  headers: { 'In-Reply-To': `<${parent}>` },
});

async function actOn(host, search, action) {
  const [{ mail }] = await until(async () => {
    const found = await host.list('activity.list', { search });
    return found.length > 0 && found;
  });
  return host.call('mail.act', { ids: [mail.id], action });
}

test('a muted thread goes by its references, also for urgent rules, and never by its subject', async () => {
  const { mailbox, host } = await scenes.watching({ rules: [rule('All', { urgent: true })] });
  await mailbox.deliver({ subject: 'Lunch', messageId: 'a@x' });
  await mailbox.deliver(answer('Second', 'b@x', 'a@x'));
  await host.untilShown('Second');
  await actOn(host, 'Second', 'muteThread');
  await until(() => host.standing.length === 0);
  expect(await host.call('status')).toMatchObject({ undealt: 0, pending: 0 });

  await mailbox.deliver(answer('Sibling', 'c@x', 'a@x'));
  await mailbox.deliver(answer('New subject', 'd@x', 'c@x'));
  await mailbox.deliver({ subject: 'Both', headers: { References: '<other@x> <d@x>' } });
  await mailbox.deliver(answer('Re: Lunch', 'e@x', 'other@x'));
  await host.untilShown('Re: Lunch');
  expect(await host.settle()).toEqual(['Lunch', 'Second', 'Re: Lunch']);
  expect(await host.list('activity.list', { search: 'Sibling' })).toMatchObject([
    { mutes: [{ kind: 'thread', name: 'Second' }], decisions: [{ fate: { kind: 'muted' } }] },
  ]);
});

test('undo brings back what a mute dropped, and removing it later does not', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ rules: [digestIn(HOUR)] });
  await mailbox.deliver({ subject: 'Noise', from: 'Loud <LOUD@x.example>' });
  await mailbox.deliver({ subject: 'Wanted', from: '"loud@x.example" <other@x.example>' });
  await actOn(host, 'Noise', 'muteSender');
  await host.untilPending('Wanted');
  await actOn(host, 'Noise', 'muteSender');
  await actOn(host, 'Noise', 'undo');
  await host.untilPending('Noise', 'Wanted');
  await expect(actOn(host, 'Noise', 'undo')).rejects.toThrow('nothing to undo');

  await actOn(host, 'Noise', 'muteSender');
  await host.kill();
  expect(await rulie.json(['mutes', 'list'])).toMatchObject([
    { kind: 'sender', name: 'loud@x.example' },
  ]);
  const next = await rulie.host();
  await mailbox.deliver({ subject: 'More noise', from: 'loud@x.example' });
  await until(async () => (await next.list('activity.list')).length === 3);
  await rulie.json(['mutes', 'remove', 'Loud@x.example']);
  await mailbox.deliver({ subject: 'Heard again', from: 'loud@x.example' });
  await next.untilPending('Wanted', 'Heard again');
  expect(await rulie.refusal(['mutes', 'remove', 'loud@x.example'])).toContain('no mute');
});

test('a mail with no ids has no thread to mute', async () => {
  const { mailbox, host } = await scenes.watching();
  await mailbox.deliver({ subject: 'Bare', headers: { 'Message-ID': null } });
  await expect(actOn(host, 'Bare', 'muteThread')).rejects.toThrow('no Message-ID');
});

test('muted mail stays muted when the removal of its account is undone', async () => {
  const { mailbox, host, accountId } = await scenes.watching({ rules: [digestIn(HOUR)] });
  await mailbox.deliver({ subject: 'Noise' });
  await actOn(host, 'Noise', 'muteSender');
  await host.call('accounts.delete', { id: accountId });
  await host.call('accounts.restore', { id: accountId });
  expect(await host.pending()).toEqual([]);
});
