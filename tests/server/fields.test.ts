import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

function previewOf(host, filters) {
  return until(async () => {
    const preview = await host.call('rules.preview', { rule: rule('R', { filters }) });
    return preview.total > 0 && preview.texts.awaited === 0 && preview;
  });
}

test('each occurrence of a header is a value, and no header is stored', async () => {
  const reason = { ...filter('header', 'is', 'mentión'), name: 'x-github-reason: ' };
  const { mailbox, host, rulie } = await scenes.watching({
    rules: [rule('R', { filters: [reason] })],
  });
  const headers = { 'X-GitHub-Reason': 'subscribed', 'X-Private': 'kept-nowhere' };
  await mailbox.deliver({ subject: 'Other', headers });
  await mailbox.deliver(
    `X-GitHub-Reason: =?utf-8?q?menti=C3=B3n?=\r\n${composeMail({ subject: 'Mine', headers })}`,
  );
  await host.untilShown('Mine');
  expect(await host.settle()).toEqual(['Mine']);
  const other = { ...filter('header', 'contains', 'nowhere'), name: 'X-Private' };
  expect(await previewOf(host, [other])).toMatchObject({ matched: 2 });
  expect(rulie.storedBytes().includes('kept-nowhere')).toBe(false);
});

test('a folder rule takes mail of that folder once, also as the second copy of a mail', async () => {
  const { mailbox, host } = await scenes.watching({
    folders: ['INBOX', 'Work'],
    rules: [rule('Work', { filters: [filter('folder', 'is', 'work')] })],
  });
  const copied = composeMail({ subject: 'Copied' });
  await mailbox.deliver({ subject: 'Inbox only' });
  await mailbox.deliver(copied);
  const uid = await mailbox.deliver({ subject: 'Filed' }, { folder: 'Work' });
  await host.untilShown('Filed');
  await host.settle();
  await mailbox.deliver(copied, { folder: 'Work' });
  await host.untilShown('Copied');
  await mailbox.move(uid, 'Work', 'INBOX');
  expect(await host.settle()).toEqual(['Filed', 'Copied']);
});

test('a second copy takes a waiting mail from the fallback, and a move fires no rule on the old folder', async () => {
  const { mailbox, host } = await scenes.watching({
    folders: ['INBOX', 'Lists'],
    rules: [
      digestIn(HOUR, 'Lists', { filters: [filter('folder', 'is', 'Lists')] }),
      digestIn(HOUR, 'Not lists', {
        filters: [filter('folder', 'is', 'Lists', 'exclude')],
        fallback: true,
      }),
      digestIn(HOUR, 'Rest', { fallback: true }),
    ],
  });
  const copied = composeMail({ subject: 'Copied' });
  await mailbox.deliver(copied);
  await host.untilPending('Copied', 'Copied');
  await mailbox.deliver(copied, { folder: 'Lists' });
  await host.untilPending('Copied');
  expect(await host.list('notifications.list')).toMatchObject([{ rule: 'Lists' }]);

  const uid = await mailbox.deliver({ subject: 'Moved' });
  await host.untilPending('Copied', 'Moved', 'Moved');
  await host.call('rules.create', {
    rule: rule('Inbox', { filters: [filter('folder', 'is', 'INBOX')] }),
  });
  await mailbox.move(uid, 'INBOX', 'Lists');
  await until(async () =>
    (await host.list('notifications.upcoming')).some(
      ({ rule: name, count }) => name === 'Lists' && count === 2,
    ),
  );
  expect(await host.settle()).toEqual([]);
});

test.each(['X-Filler', 'To', 'Subject'])(
  'a header over the limit in %s keeps its sender and subject, and is said to be cut',
  async (field) => {
    const { mailbox, host, rulie } = await scenes.watching({
      rules: [
        rule('Ada', {
          filters: [
            filter('from', 'contains', 'ada@'),
            { ...filter('header', 'contains', 'x', 'exclude'), name: 'X-Spam' },
          ],
        }),
      ],
    });
    const filler = `${field}: Long${'\r\n someone@far.example,'.repeat(15_000)}\r\n`;
    const source = `${filler}From: ada@x.example\r\nSubject: Long ago\r\nMessage-ID: <a@x>\r\n\r\nText`;
    await mailbox.deliver(source);
    const [{ mails }] = await until(() => host.shown.length > 0 && host.shown);
    expect(mails).toMatchObject([
      { from: { address: 'ada@x.example' }, subject: expect.stringMatching(/^Long /) },
    ]);
    expect(await host.list('activity.list')).toMatchObject([{ isHeaderCut: true }]);
    const { stdout, stderr } = await rulie.run(['check', rulie.file('long.eml', source)]);
    expect([stdout, stderr]).toEqual([
      expect.stringContaining('Ada: due'),
      expect.stringContaining('256 KB'),
    ]);
  },
);
