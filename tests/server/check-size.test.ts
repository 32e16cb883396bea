import { expect, test } from 'vitest';
import { refuse, without } from '../support/relay.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const COUNT = 1500;

/** A scene with many unread mails that have notified. A plain search names them in 6 KB. */
async function withManyUnread(hooks) {
  const scene = await scenes.watching({ hooks });
  const { mailbox, host, relay, rulie } = scene;
  for (let index = 0; index < COUNT; index += 1) {
    mailbox.drop({ subject: `Mail ${index}` });
  }
  const uidsThatAre = (isRead) =>
    rulie.query(`SELECT uid FROM copies WHERE is_read = ${isRead}`).map(({ uid }) => uid);
  await until(() => uidsThatAre(0).length === COUNT);
  const check = async () => {
    await until(() => relay.idlers === 1);
    const before = relay.bytesFromServer;
    await host.call('mail.check');
    return relay.bytesFromServer - before;
  };
  await check();
  await check();
  return { ...scene, check, uidsThatAre };
}

/** An `onReply` for a server whose IDLE tells of no change, so that only a check can find one. */
const quietIdle = (hide) => (line, link) =>
  /^\* \d+ (FETCH|EXPUNGE)/.test(line) && /IDLE|DONE/.test(link.lastCommand) ? '' : hide(line);

test.each([
  ['CONDSTORE and ESEARCH', {}],
  ['CONDSTORE', { onReply: quietIdle(without('ESEARCH')) }],
  ['ESEARCH', { onReply: quietIdle(without('CONDSTORE', 'QRESYNC')) }],
  ['a refused CHANGEDSINCE', { onCommand: refuse(/CHANGEDSINCE/, 'BAD Unknown') }],
])('with %s, a check of many unread mails stays small and finds each change', async (_, hooks) => {
  const { mailbox, check, uidsThatAre } = await withManyUnread(hooks);
  expect(await check()).toBeLessThan(2000);
  await mailbox.setRead(7, true);
  await mailbox.deliver({ subject: 'New' });
  expect(await check()).toBeLessThan(5000);
  expect(uidsThatAre(1)).toEqual([7]);

  await mailbox.setRead(7, false);
  await mailbox.setRead(9, true);
  await check();
  expect(uidsThatAre(1)).toEqual([9]);

  await (await mailbox.imap('INBOX')).messageDelete('11', { uid: true });
  await mailbox.deliver({ subject: 'In its place' });
  await check();
  expect(uidsThatAre(0)).toHaveLength(COUNT);
  expect(uidsThatAre(0)).not.toContain(11);
});

test('an ESEARCH answer that names more mail than there is, is not believed', async () => {
  const hide = without('CONDSTORE', 'QRESYNC');
  const onReply = (line) => hide(line).replace(/^(\* ESEARCH .* ALL) .*/, '$1 1:4000000000');
  const { mailbox, check, uidsThatAre } = await withManyUnread({ onReply });
  await mailbox.setRead(7, true);
  await check();
  expect(uidsThatAre(1)).toEqual([7]);
});

test('a removal is found where the server shows only a folder’s newest mails', async () => {
  const SHOWN = 1000;
  let first = 0;
  const window = (line) =>
    first
      ? line
          .replace(/^\* \d+ EXISTS/, `* ${SHOWN} EXISTS`)
          .replace(/^(\* SEARCH|\* ESEARCH .* ALL) 1(?=\s*$)/, `$1 ${first}`)
      : line;
  const { mailbox, check, uidsThatAre } = await withManyUnread({ onReply: quietIdle(window) });
  first = COUNT - SHOWN + 1;
  await mailbox.setRead(1300, true);
  await check();
  expect(uidsThatAre(1)).toEqual([1300]);

  await (await mailbox.imap('INBOX')).messageDelete('1400', { uid: true });
  first -= 1;
  await check();
  expect(uidsThatAre(0)).toHaveLength(COUNT - 2);
  expect(uidsThatAre(0)).not.toContain(1400);
});
