import { expect, test } from 'vitest';
import { digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { untilFailing, untilFates, Webhook } from '../support/webhook.ts';
import { releaseToRecord, saveDataFolder } from './recordings.ts';
import { readBusyState } from './stored-state.ts';

const scenes = useDovecot();
const about = (...words) => ({ filters: [filter('subject', 'startsWith', words)] });

const RULES = [
  rule('At once', { ...about('Sent', 'Snoozed'), alsoSend: [{ to: 'phone' }] }),
  rule('If unread', {
    ...about('Waiting', 'Opened', 'Archived'),
    alsoSend: [{ to: 'phone', after: 30 * MINUTE }],
  }),
  rule('Hook', { ...about('Stuck'), alsoSend: [{ to: 'hook' }] }),
  rule('Desk', about('Thread', 'Noise')),
  rule('People', {
    filters: [filter('kind', 'is', 'person'), filter('subject', 'startsWith', 'Corrected')],
    filterMatch: 'all',
  }),
  digestIn(3 * HOUR, 'Digest', about('Digest')),
];

test('record a data folder with sends, a snooze, mutes, a correction and an archive', async () => {
  const { release, program } = releaseToRecord();
  const rulie = Object.assign(new Rulie(), { program });
  const mailbox = await scenes.mailbox({ user: 'busy@mail.example' });
  await mailbox.createFolders('Archive');
  const [phone, hook] = [await Webhook.start(), await Webhook.start()];
  hook.answer = () => 502;
  const host = await rulie.host();
  await host.call('destinations.create', { name: 'phone', type: 'ntfy', url: phone.url });
  await host.call('destinations.create', { name: 'hook', type: 'webhook', url: hook.url });
  await host.call('rules.import', { text: JSON.stringify(RULES) });
  await host.call('accounts.create', mailbox.account());
  await host.untilState('watching');
  await host.call('senders.setKind', { address: 'no-reply@shop.example', kind: 'person' });

  async function arrive(subject, more) {
    await mailbox.deliver({ subject, ...more });
    await host.settle();
    return (await host.list('activity.list')).find(({ mail }) => mail.subject === subject).mail.id;
  }
  const act = (id, action, more) => host.call('mail.act', { ids: [id], action, ...more });

  await arrive('Sent');
  await untilFates(host, 'Sent', 'sent');
  const snoozed = await arrive('Snoozed');
  await untilFates(host, 'Snoozed', 'sent');
  await act(snoozed, 'snooze', { until: Date.now() + 2 * HOUR });
  await until(() => phone.requests.some(({ method }) => method === 'DELETE'));
  await arrive('Waiting');
  await host.call('mail.open', { id: await arrive('Opened') });
  await act(await arrive('Thread', { messageId: 'first@thread.example' }), 'muteThread');
  await arrive('Digest of the thread', {
    messageId: 'second@thread.example',
    headers: { 'In-Reply-To': '<first@thread.example>' },
  });
  await act(await arrive('Digest of a muted sender', { from: 'loud@x.example' }), 'muteSender');
  await act(await arrive('Digest once muted', { from: 'former@x.example' }), 'muteSender');
  await host.call('mutes.remove', (await host.list('mutes.list'))[0]);
  await arrive('Digest');
  await arrive('Stuck');
  await untilFailing(host);
  // Last in the inbox, so that its leaving makes no gap among the UIDs.
  const archived = await arrive('Archived');
  await act(archived, 'archive');
  await until(() => rulie.query('SELECT 1 FROM actions').length === 0);

  const state = await readBusyState(host);
  expect(state.lastAction.last).toEqual({ action: 'archive', ids: [archived] });
  await host.kill('SIGTERM');
  const ids = {
    desk: host.shown.find(({ mails }) => mails[0]?.subject === 'Sent').id,
    phone: phone.requests[0].json.sequence_id,
    hook: hook.requests[0].json.id,
  };
  const servers = { mailbox: await mailbox.snapshot('INBOX', 'Archive') };
  saveDataFolder(rulie, release, 'busy', { state, ids, servers });
});
