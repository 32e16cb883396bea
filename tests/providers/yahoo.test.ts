import { expect, test } from 'vitest';
import { filter, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const LIMIT = 10;
const MANY = Array.from({ length: 4 * LIMIT + 3 }, (_, index) => `${index}`);

/** RFC 9738: a command covers only the newest mails of those that it names, and says where it stopped. */
function withMessageLimit(line, link) {
  if (/^\* \d+ FETCH/.test(line) && /FETCH/.test(link.lastCommand)) {
    link.rows = [...(link.rows ?? []), line];
    return '';
  }
  if (line.startsWith('* SEARCH ')) {
    return `* SEARCH ${line.match(/\d+/g).slice(-LIMIT).join(' ')}\r\n`;
  }
  const rows = link.rows?.splice(0) ?? [];
  const given = rows.slice(-LIMIT);
  const code =
    rows.length > LIMIT ? `[MESSAGELIMIT ${LIMIT} ${/UID (\d+)/.exec(given[0])[1]}] ` : '';
  const announced = line.replace(/CAPABILITY IMAP4rev1/, `$& MESSAGELIMIT=${LIMIT}`);
  return given.join('') + announced.replace(' ESEARCH ', ' ').replace(' OK ', ` OK ${code}`);
}

test('all of Sent is read, however few mails a command covers', async () => {
  async function before({ mailbox }) {
    await mailbox.createFolders('Sent');
    for (const name of MANY) {
      await mailbox.deliver({ from: mailbox.user, to: `${name}@x.example` }, { folder: 'Sent' });
    }
  }
  const rules = [rule('Known', { filters: [filter('kind', 'is', 'known')] })];
  const { host } = await scenes.watching({ rules, before, hooks: { onReply: withMessageLimit } });
  for (const name of MANY) {
    const parties = { sender: `${name}@x.example`, references: [] };
    expect(await host.call('mail.relations', parties), name).toMatchObject({ isFromKnown: true });
  }
});

test('no mail of a long backlog is missed or taken for gone', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ hooks: { onReply: withMessageLimit } });
  await host.kill();
  for (const subject of MANY) {
    mailbox.drop({ subject });
  }
  const next = await rulie.host();
  expect((await next.settle()).sort()).toEqual(MANY.toSorted());
  await next.settle();
  expect(rulie.query("SELECT 1 FROM mails WHERE state = 'unread'")).toHaveLength(MANY.length);
});
