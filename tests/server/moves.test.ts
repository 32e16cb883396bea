import { describe, expect, test } from 'vitest';
import { lacking } from '../support/relay.ts';
import { digestIn, HOUR } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const untilCarriedOut = (rulie) => until(() => rulie.query('SELECT 1 FROM actions').length === 0);

/** Every fifth mail has no Message-ID, and those all look alike. */
async function withMails(count, { without = [], folders = [], ...options } = {}) {
  const onReply = lacking(...without);
  const before = ({ mailbox }) => mailbox.createFolders(...folders);
  const scene = await scenes.watching({
    rules: [digestIn(HOUR)],
    hooks: { onReply },
    before,
    ...options,
  });
  const subjects = Array.from({ length: count }, (_, index) =>
    index % 5 === 4 ? 'Alike' : `Mail ${index}`,
  );
  for (const subject of subjects) {
    scene.mailbox.drop({ subject, headers: subject === 'Alike' ? { 'Message-ID': null } : {} });
  }
  await scene.host.call('mail.check');
  await scene.host.untilPending(...subjects);
  const ids = (await scene.host.list('notifications.list')).map(({ mail }) => mail.id);
  return { ...scene, onReply, ids, subjects: subjects.sort() };
}

/** The server carries out the next such command, and Rulie never hears of it. */
function loseAnswer(scene, command, how) {
  const { relay, onReply } = scene;
  return new Promise((resolve) => {
    relay.onReply = async (line, link) => {
      if (!command.test(link.lastCommand)) {
        return onReply(line);
      }
      if (/^\w+ OK/.test(line)) {
        relay.onReply = onReply;
        if (how === 'kill') {
          await scene.host.kill();
          scene.host = await scene.rulie.host();
        }
        link.cut();
        resolve();
      }
      return '';
    };
  });
}

describe.each([
  [[], /UID MOVE/, 'cut'],
  [['UIDPLUS'], /UID MOVE/, 'kill'],
  [['MOVE'], /UID COPY/, 'kill'],
  [['MOVE'], /UID STORE/, 'cut'],
  [['MOVE', 'UIDPLUS'], /UID COPY/, 'cut'],
])('on a server without %j, with the answer to %s lost by a %s', (without, command, how) => {
  test('30 mails are archived once, and come back once, without a word of failure', async () => {
    const scene = await withMails(30, { without, folders: ['Archive'] });
    const { mailbox, rulie, ids, subjects } = scene;
    const act = async (action) => {
      const lost = loseAnswer(scene, command, how);
      await scene.host.call('mail.act', { ids, action });
      await lost;
      await untilCarriedOut(rulie);
      return [await mailbox.subjectsIn('INBOX'), await mailbox.subjectsIn('Archive')];
    };
    expect(await act('archive')).toEqual([[], subjects]);
    expect(await act('undo')).toEqual([subjects, []]);
    await scene.host.untilPending(...subjects);
    expect(scene.host.shown).toEqual([]);
  });

  test('an undo that comes before Rulie is connected again brings them back', async () => {
    const scene = await withMails(10, { without, folders: ['Trash'] });
    const { mailbox, relay, rulie, ids, subjects } = scene;
    const lost = loseAnswer(scene, command, how);
    relay.isRefusing = true;
    await scene.host.call('mail.act', { ids, action: 'delete' });
    await lost;
    await scene.host.call('mail.act', { ids, action: 'undo' });
    relay.isRefusing = false;
    await scene.host.call('mail.check');
    await untilCarriedOut(rulie);
    expect([await mailbox.subjectsIn('INBOX'), await mailbox.subjectsIn('Trash')]).toEqual([
      subjects,
      [],
    ]);
    expect(scene.host.notices).toEqual([]);
  });
});

test.each([
  ['as it was', false],
  ['renumbered', true],
])(
  'undoing 300 mails without UIDPLUS takes few commands, with the archive %s',
  async (_name, isRenumbered) => {
    const { mailbox, host, relay, rulie, ids, subjects } = await withMails(300, {
      without: ['UIDPLUS'],
    });
    await host.call('mail.act', { ids, action: 'archive' });
    await untilCarriedOut(rulie);
    if (isRenumbered) {
      mailbox.setUidValidity(7, 'Archive');
    }
    const before = relay.commands.length;
    await host.call('mail.act', { ids, action: 'undo' });
    await untilCarriedOut(rulie);
    expect(relay.commands.length - before).toBeLessThan(45);
    expect(await mailbox.subjectsIn('INBOX')).toEqual(subjects);
  },
);

const year = new Date().getFullYear();

test.each([
  [['Archives/2019', `Archives/${year}`]],
  [['Archives/2019']],
  [['Archives', 'Archives/2019']],
])("where the folders are %j, mail is archived into this year's", async (folders) => {
  const { mailbox, host, rulie, ids } = await withMails(1, { folders });
  await host.call('mail.act', { ids, action: 'archive' });
  await untilCarriedOut(rulie);
  expect(await mailbox.subjectsIn(`Archives/${year}`)).toEqual(['Mail 0']);
  expect((await (await mailbox.imap()).list()).map(({ path }) => path)).not.toContain('Archive');
});

test("on Proton's folders, archiving moves no mail out of a label, and is undone", async () => {
  const folders = ['Archive', 'Folders/Work', 'Labels/Bills'];
  const { mailbox, host, relay, rulie } = await withMails(0, {
    folders,
    account: { allFolders: true },
  });
  const bill = { subject: 'Bill', messageId: 'bill@x.example' };
  await mailbox.deliver(bill);
  await mailbox.deliver(bill, { folder: 'Labels/Bills' });
  await host.call('mail.check');
  const [{ mail }] = await host.list('notifications.list');
  const contents = async () => [
    await mailbox.subjectsIn('INBOX'),
    await mailbox.subjectsIn('Labels/Bills'),
    await mailbox.subjectsIn('Archive'),
  ];

  await host.call('mail.act', { ids: [mail.id], action: 'archive' });
  await untilCarriedOut(rulie);
  await host.settle();
  expect([await contents(), await host.pending()]).toEqual([[[], ['Bill'], ['Bill']], []]);
  await host.call('mail.act', { ids: [mail.id], action: 'undo' });
  await untilCarriedOut(rulie);
  expect([await contents(), await host.pending()]).toEqual([[['Bill'], ['Bill'], []], ['Bill']]);
  expect([relay.count(/UID MOVE/), host.notices]).toEqual([2, []]);
});

test('a move that was cut short is finished, however long the server is out of reach', async () => {
  const scene = await withMails(3, { without: ['MOVE'], folders: ['Archive'] });
  const { mailbox, relay, rulie, ids, subjects } = scene;
  const lost = loseAnswer(scene, /UID COPY/, 'cut');
  relay.isRefusing = true;
  await scene.host.call('mail.act', { ids, action: 'archive' });
  await lost;
  await scene.host.kill();
  rulie.setClock({ offset: 48 * HOUR });
  const host = await rulie.host();
  await until(async () => (await host.list('accounts.list'))[0].problem);
  relay.isRefusing = false;
  await host.call('mail.check');
  await untilCarriedOut(rulie);
  expect([await mailbox.subjectsIn('INBOX'), await mailbox.subjectsIn('Archive')]).toEqual([
    [],
    subjects,
  ]);
});
