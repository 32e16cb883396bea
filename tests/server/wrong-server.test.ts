import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { refuse } from '../support/relay.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const blindSearch = (line) => (line.startsWith('* SEARCH') ? '* SEARCH\r\n' : line);
const resyncsIn = (rulie) => rulie.log().split('has new UIDs').length - 1;

test.each([
  ['UIDNEXT has gone back', 1],
  ['new mail has brought UIDNEXT up again', 4],
  ['the first EXAMINE is refused as well', 4, /^\w+ EXAMINE/],
  ['the first FETCH is refused as well', 4, /^\w+ UID FETCH/],
])(
  'a mailbox restored under its UIDVALIDITY is read again when %s',
  async (_name, count, refused) => {
    const { mailbox, host, relay } = await scenes.watching();
    const backup = `${mailbox.maildir}.backup`;
    await mailbox.deliver({ subject: 'In the backup' });
    execFileSync('cp', ['-a', mailbox.maildir, backup]);
    for (const subject of ['Lost 1', 'Lost 2', 'Lost 3']) {
      await mailbox.deliver({ subject });
    }
    const before = await host.settle();
    const { uidValidity } = (await mailbox.imap('INBOX')).mailbox;

    relay.isRefusing = true;
    await scenes.dovecot.halt();
    execFileSync('rm', ['-r', mailbox.maildir]);
    execFileSync('mv', [backup, mailbox.maildir]);
    await scenes.dovecot.resume();
    const subjects = Array.from({ length: count }, (_, index) => `After ${index}`);
    for (const [index, subject] of subjects.entries()) {
      expect(await mailbox.deliver({ subject })).toBe(index + 2);
    }
    expect((await mailbox.imap('INBOX')).mailbox.uidValidity).toBe(uidValidity);
    relay.onCommand = (line, link) => {
      if (refused?.test(line)) {
        relay.onCommand = undefined;
        return refuse(refused, 'NO [UNAVAILABLE] Try later')(line, link);
      }
    };
    relay.isRefusing = false;
    await host.untilShown(subjects.at(-1));
    expect((await host.settle()).sort()).toEqual([...before, ...subjects].sort());
  },
);

test('a server whose UIDNEXT is always too low is not read again and again', async () => {
  const hooks = { onReply: (line) => line.replace(/\[UIDNEXT \d+\]/, '[UIDNEXT 1]') };
  const { mailbox, host, rulie } = await scenes.watching({ hooks });
  for (const subject of ['One', 'Two']) {
    await mailbox.deliver({ subject });
    await host.settle();
  }
  expect(await host.settle()).toEqual(['One', 'Two']);
  expect(resyncsIn(rulie)).toBe(0);
});

test('a search that finds nothing neither hides new mail nor drops, withdraws or skips any', async () => {
  const rules = [
    rule(),
    digestIn(HOUR, 'Digest', { filters: [filter('subject', 'is', ['Kept', 'Read'])] }),
  ];
  const { mailbox, host, relay } = await scenes.watching({
    rules,
    hooks: { onReply: blindSearch },
  });
  relay.silence();
  await mailbox.deliver({ subject: 'Kept' });
  const uid = await mailbox.deliver({ subject: 'Read' });
  relay.cut();
  const kept = await host.untilShown('Kept');
  await host.untilPending('Kept', 'Read');
  await mailbox.setRead(uid);
  await host.untilPending('Kept');
  await host.settle();
  expect(host.standing).toEqual([kept]);

  await host.call('notifications.act', { id: kept.id, action: 'read' });
  await until(async () => (await mailbox.contents()).Kept.includes('\\Seen'));
});

test.each([
  ['any search', blindSearch],
  [
    'a search by date',
    (line, link) => (/SINCE|YOUNGER/.test(link.lastCommand) ? blindSearch(line) : line),
  ],
])('a large backlog is read though %s finds nothing', async (_name, onReply) => {
  const { mailbox, host, rulie } = await scenes.watching({ hooks: { onReply } });
  await host.kill();
  for (let index = 0; index < 150; index += 1) {
    mailbox.drop({ subject: `Mail ${index}` });
  }
  const restarted = await rulie.host();
  await restarted.untilState('watching');
  expect(await restarted.settle()).toHaveLength(150);
});

test('a bare NO to FETCH is not taken for "the mail is gone"', async () => {
  const { mailbox, host, relay } = await scenes.watching({ rules: [digestIn(HOUR)] });
  await mailbox.deliver({ subject: 'Kept' });
  await host.untilPending('Kept');
  relay.onReply = (line) => (line.startsWith('* SEARCH') ? '* SEARCH\r\n' : line);
  relay.onCommand = refuse(/^\w+ UID FETCH/, 'NO FETCH failed.');
  await mailbox.deliver({ subject: 'New' });
  await until(async () => (await host.untilState('watching')).problem);
  expect(await host.pending()).toEqual(['Kept']);
  relay.onCommand = undefined;
  relay.onReply = undefined;
  await host.untilPending('Kept', 'New');
});

test('a server that says a bare NO to a missing UID still has its removals seen', async () => {
  const { mailbox, host, relay } = await scenes.watching({ rules: [digestIn(HOUR)] });
  await mailbox.deliver({ subject: 'Removed' });
  await mailbox.deliver({ subject: 'Kept' });
  await host.untilPending('Removed', 'Kept');
  relay.onCommand = refuse(/^\w+ UID FETCH 1 /, 'NO FETCH failed.');
  await mailbox.remove(1);
  await host.untilPending('Kept');
  expect((await host.untilState('watching')).problem).toBeNull();
});

test('one search that misses an unread mail does not withdraw its notification', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  await mailbox.deliver({ subject: 'Kept' });
  await host.untilShown('Kept');
  let hasMissed = false;
  relay.onReply = (line) => {
    if (!hasMissed && line.startsWith('* SEARCH') && /UNSEEN/.test(relay.commands.at(-1))) {
      hasMissed = true;
      return '* SEARCH\r\n';
    }
  };
  await host.settle();
  await host.settle();
  expect({ hasMissed, withdrawn: host.withdrawn }).toEqual({ hasMissed: true, withdrawn: [] });
});
