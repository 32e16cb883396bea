import { describe, expect, test } from 'vitest';
import { useOAuth } from '../support/oauth-scene.ts';
import { filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';
import { loadDataFolder, RELEASES, readRecording } from './recordings.ts';
import { readStoredState } from './stored-state.ts';

const CASES = RELEASES.flatMap((release) => [
  [release, 'as they were', 0],
  [release, 'under a new UIDVALIDITY', 1],
]);

/** Servers of its own for one test, since a user's mailbox can be restored only once. */
function useRelease(release, shift) {
  const scenes = useOAuth();
  const { recordedAt, state, servers } = readRecording(release, 'data.json');

  async function restoreServers() {
    const mailboxes = [];
    for (const { folders, ...user } of servers.mailboxes) {
      const mailbox = await scenes.mailbox(user);
      const shifted = folders.map((each) => ({ ...each, uidValidity: each.uidValidity + shift }));
      await mailbox.restore({ folders: shifted });
      mailboxes.push(mailbox);
    }
    for (const [token, grant] of servers.refreshTokens) {
      scenes.authority.refreshTokens.set(token, grant);
      scenes.authority.user(grant.email).consents.add(grant.scope);
    }
    return mailboxes;
  }

  const restoreDataFolder = () =>
    loadDataFolder(new Rulie(scenes.internet.env), release, 'data', scenes.dovecot.port);

  return { recordedAt, state, restoreServers, restoreDataFolder };
}

describe.each(CASES)('the data folder of %s, with its mailboxes %s', (release, _how, shift) => {
  const { recordedAt, state, restoreServers, restoreDataFolder } = useRelease(release, shift);

  test('opens whole, repeats nothing, and shows what was waiting at its time', async () => {
    const [ada] = await restoreServers();
    const rulie = restoreDataFolder();
    const offset = recordedAt - Date.now();
    const setTimeAhead = (time) => rulie.setClock({ offset: offset + time });
    setTimeAhead(0);
    const host = await rulie.host();
    await host.untilState('watching', 0);
    await host.untilState('watching', 1);
    await host.call('mail.check');
    await until(async () => (await ada.contents())['Shown, then read offline'].includes('\\Seen'));
    await until(async () => (await host.pending()).includes('Unhandled'));
    expect(await readStoredState(host)).toMatchObject(state);
    expect(host.offered).toEqual([]);

    setTimeAhead(6 * MINUTE);
    await host.call('notifications.open', { id: (await host.untilShown('Urgent')).id });
    setTimeAhead(2 * HOUR);
    await host.untilPending('Pending 1', 'Pending 2', 'Snoozed');
    setTimeAhead(3 * HOUR);
    await host.untilPending('Snoozed');
    setTimeAhead(4 * HOUR);
    await host.untilPending();
    const shown = host.shown.map(({ mails }) => mails.map(({ subject }) => subject).sort());
    expect(shown).toEqual([
      ['Urgent'],
      ['Held by the pause', 'Unhandled'],
      ['Pending 1', 'Pending 2'],
      ['Snoozed'],
    ]);
  });
});

describe.each(RELEASES)('on the data folder of %s, Rulie', (release) => {
  const { recordedAt, restoreServers, restoreDataFolder } = useRelease(release, 0);

  test('previews kinds, headers and folders on its mail, and mutes a thread of it', async () => {
    await restoreServers();
    const rulie = restoreDataFolder();
    rulie.setClock({ offset: recordedAt - Date.now() });
    const host = await rulie.host();
    await host.untilState('watching', 0);
    await host.untilState('watching', 1);
    await host.call('mail.check');
    const filters = [
      filter('kind', 'is', 'person'),
      filter('kind', 'is', 'reply', 'exclude'),
      filter('folder', 'regex', '.'),
      { ...filter('header', 'contains', 'text/plain'), name: 'Content-Type' },
    ];
    const { total, matched, texts } = await until(async () => {
      const preview = await host.call('rules.preview', {
        rule: rule('R', { filters, filterMatch: 'all' }),
      });
      return preview.texts.awaited === 0 && preview;
    });
    expect(total).toBeGreaterThan(5);
    expect({ matched, texts }).toEqual({ matched: total, texts: { awaited: 0, unavailable: 0 } });

    const [{ mail }] = await host.list('activity.list', { search: 'Pending 1' });
    await host.call('mail.act', { ids: [mail.id], action: 'muteThread' });
    expect(await host.pending()).not.toContain('Pending 1');
    expect(await host.pending()).toContain('Pending 2');
  });
});
