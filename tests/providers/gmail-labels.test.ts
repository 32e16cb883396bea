import { expect, test } from 'vitest';
import { ALL_MAIL, Gmail } from '../support/gmail.ts';
import { hangUpOn, refuse } from '../support/relay.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';

/** With an hour between checks, IDLE is the only way to hear of mail. */
async function watchLabels(labels, { onCommand, ...options } = {}) {
  const gmail = await Gmail.start({ labels, ...options });
  gmail.relay.onCommand = onCommand;
  const host = await new Rulie().host();
  await host.call('settings.set', { mailCheckSeconds: 3600 });
  await host.call('rules.create', { rule: rule() });
  await host.call('accounts.create', gmail.account({ folders: ['INBOX', 'Work', ...labels] }));
  await host.untilState('watching');
  await host.settle();
  await until(() => gmail.relay.idlers === 2);
  return { gmail, host, relay: gmail.relay };
}

const underLabel = (label, id) => ({ id, folders: [ALL_MAIL, label], labels: [label] });
const numbered = (count) => Array.from({ length: count }, (_, index) => `Label ${index}`);

test('mail under any label notifies with no check, by as many commands for 30 labels as for 3', async () => {
  const counts = [];
  for (const labels of [numbered(3), numbered(30)]) {
    const { gmail, host, relay } = await watchLabels(labels);
    const before = relay.commands.length;
    gmail.deliver({ subject: 'Last' }, underLabel(labels.at(-1), '1'));
    await host.untilShown('Last');
    await until(() => relay.idlers === 2);
    counts.push(relay.commands.length - before);
    gmail.deliver({ subject: 'First' }, underLabel('Work', '2'));
    await host.untilShown('First');
    expect(await host.settle()).toEqual(['Last', 'First']);
    expect(relay.mostAtOnce).toBe(2);
  }
  expect(counts[1]).toBe(counts[0]);
});

test('mail that pours in under many labels is all found, each once', async () => {
  const labels = [...numbered(5), 'Two words'];
  const { gmail, host } = await watchLabels(labels);
  const subjects = Array.from({ length: 30 }, (_, index) => `Mail ${index}`);
  for (const [index, subject] of subjects.entries()) {
    gmail.deliver({ subject }, underLabel(labels[index % labels.length], `${index + 1}`));
    await host.call('hello', { protocol: 1 });
  }
  await until(async () => (await host.subjects()).length >= subjects.length);
  expect((await host.settle()).sort()).toEqual(subjects.sort());
});

test('a label that shows its mail later than All Mail is looked at again', async () => {
  const { gmail, host, relay } = await watchLabels(numbered(2));
  const looks = () => relay.count(/EXAMINE "Label 1"/);
  const before = looks();
  const mail = { subject: 'Slow', messageId: 'slow@x.example' };
  gmail.deliver(mail, { ...underLabel('Label 1', '1'), folders: [ALL_MAIL] });
  gmail.deliver({ subject: 'Quick' }, underLabel('Label 1', '2'));
  await host.untilShown('Quick');
  await until(() => looks() > before && relay.idlers === 2);
  gmail.deliver(mail, { ...underLabel('Label 1', '1'), folders: ['Label 1'] });
  expect(await host.untilShown('Slow')).toBeDefined();
});

test('mail under no watched label is not told, and opens no label', async () => {
  const { gmail, host, relay } = await watchLabels(numbered(2));
  const [opened, asked] = [/EXAMINE "?(Label|Work)/, /FETCH .*X-GM-LABELS/];
  const before = [relay.count(opened), relay.count(asked)];
  gmail.deliver({ subject: 'Elsewhere' }, underLabel('Trips', '1'));
  await until(() => relay.count(asked) > before[1] && relay.idlers === 2);
  expect(relay.count(opened)).toBe(before[0]);
  expect(await host.settle()).toEqual([]);
});

test.each([
  ['hidden', { showsAllMail: false }],
  ['refused', { onCommand: refuse(/EXAMINE .*All Mail/, 'NO Unknown Mailbox') }],
])(
  'with All Mail %s, the first label is idled on and the others are checked',
  async (_, options) => {
    const { gmail, host } = await watchLabels(numbered(2), options);
    gmail.deliver({ subject: 'First' }, { id: '1', folders: ['Work'] });
    await host.untilShown('First');
    gmail.deliver({ subject: 'Last' }, { id: '2', folders: ['Label 1'] });
    expect(await host.settle()).toEqual(['First', 'Last']);
    expect((await host.list('accounts.list'))[0]).toMatchObject({
      state: 'watching',
      problem: null,
    });
  },
);

test('once All Mail is no longer refused, the next check goes back to it', async () => {
  const onCommand = refuse(/EXAMINE .*All Mail/, 'NO [UNAVAILABLE] Try later');
  const { gmail, host, relay } = await watchLabels(numbered(2), { onCommand });
  relay.onCommand = undefined;
  await host.settle();
  await until(() => relay.idlers === 2);
  gmail.deliver({ subject: 'Last' }, underLabel('Label 1', '1'));
  expect(await host.untilShown('Last')).toBeDefined();
});

test('where the server hangs up on All Mail, the first label is soon idled on', async () => {
  const { gmail, host, relay } = await watchLabels(numbered(2));
  const opening = /EXAMINE .*All Mail/;
  const before = relay.count(opening);
  relay.onCommand = hangUpOn(opening);
  relay.cut();
  await until(() => relay.count(opening) >= before + 2 && relay.idlers === 2);
  gmail.deliver({ subject: 'First' }, underLabel('Work', '1'));
  await host.untilShown('First');
  expect(relay.count(opening)).toBe(before + 2);
});
