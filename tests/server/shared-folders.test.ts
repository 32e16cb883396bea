import { expect, test } from 'vitest';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

// As on Cyrus and Courier: the user's folders lie under "INBOX.", and shared ones beside it.
const scenes = useDovecot({
  settings: `
    namespace inbox {
      prefix = INBOX.
      separator = .
    }
    namespace team {
      type = public
      prefix = Team.
      separator = .
      subscriptions = no
      location = maildir:~/Team
    }`,
});

test('a folder outside "INBOX." is listed, notifies, and archives into the own Archive', async () => {
  const {
    mailbox,
    host,
    accountId: id,
  } = await scenes.watching({
    folders: ['INBOX', 'INBOX.Work'],
    before: ({ mailbox }) =>
      mailbox.server.doveadm('mailbox', 'create', '-u', mailbox.user, 'Team.Sales'),
  });
  expect((await host.call('accounts.test', { id })).folders).toEqual([
    'INBOX',
    'INBOX.Work',
    'Team.Sales',
  ]);
  await host.call('accounts.update', { id, folders: ['INBOX', 'Team.Sales'] });
  const client = await mailbox.imap();
  // The tests' own client would put "INBOX." before every path, too.
  client.namespace.prefix = '';
  await mailbox.deliver({ subject: 'For the team' }, { folder: 'Team.Sales' });
  const shown = await host.untilShown('For the team');

  await host.call('notifications.act', { id: shown.id, action: 'archive' });
  await until(async () => !('For the team' in (await mailbox.contents('Team.Sales'))));
  expect(await mailbox.contents('INBOX.Archive')).toEqual({ 'For the team': [] });
});
