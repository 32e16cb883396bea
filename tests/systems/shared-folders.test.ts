import { describe, expect, test } from 'vitest';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';
import { Courier } from './support/courier.ts';
import { Cyrus } from './support/cyrus.ts';
import { useServer, watching } from './support/scene.ts';

describe.each([
  ['Cyrus with folders under INBOX', new Cyrus({ isUnderInbox: true })],
  ['Cyrus with its default namespace', new Cyrus({ isUnderInbox: false })],
  ['Courier', new Courier()],
])('%s', (_name, server) => {
  useServer(server);

  async function sharing() {
    const [owner, guest] = [server.newMailbox(), server.newMailbox()];
    return { owner, guest, ...(await owner.shareFolder('Team', guest)) };
  }

  test("another user's shared folder is listed", async () => {
    const { guest, guestPath } = await sharing();
    const host = await new Rulie().host();
    const { folders } = await host.call('accounts.test', guest.account());
    expect(folders).toEqual(expect.arrayContaining(['INBOX', guestPath]));
  });

  test("a shared folder notifies, and archives into the user's own Archive", async () => {
    const { owner, guest, ownerPath, guestPath } = await sharing();
    const { host } = await watching(guest, { folders: ['INBOX', guestPath] });
    await owner.deliver({ subject: 'For the team' }, { folder: ownerPath });
    const { id } = await host.untilShown('For the team');

    await host.call('notifications.act', { id, action: 'archive' });
    await until(async () => !('For the team' in (await owner.contents(ownerPath))));
    expect(await guest.contents(`${server.prefix}Archive`)).toEqual({ 'For the team': [] });
    expect(await host.settle()).toEqual(['For the team']);
    expect(host.notices).toEqual([]);
  });
});
