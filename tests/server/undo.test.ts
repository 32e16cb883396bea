import { expect, test } from 'vitest';
import { without } from '../support/relay.ts';
import { digestIn, HOUR, MINUTE, rule } from '../support/rules.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const listed = async (host) =>
  (await host.list('mail.notified')).map(({ mail }) => mail.subject).sort();
const untilListed = (host, ...subjects) =>
  until(async () => `${await listed(host)}` === `${subjects}`);

const untilCarriedOut = (rulie) => until(() => rulie.query('SELECT * FROM actions').length === 0);

async function withDigest(options) {
  const scene = await scenes.watching({ rules: [digestIn(HOUR)], ...options });
  const { mailbox, host } = scene;
  await mailbox.deliver({ subject: 'One' });
  await mailbox.deliver({ subject: 'Two', headers: { 'Message-ID': null } });
  await host.untilPending('One', 'Two');
  await host.call('notifications.showNow');
  const { id } = await host.untilShown('One');
  await untilListed(host, 'One', 'Two');
  const act = (action) => host.call('notifications.act', { id, action });
  const live = async (folder) =>
    Object.entries(await mailbox.contents(folder).catch(() => ({})))
      .filter(([, flags]) => !flags.includes('\\Deleted'))
      .map(([subject]) => subject)
      .sort();
  return {
    ...scene,
    act,
    untilIn: (folder, ...subjects) => until(async () => `${await live(folder)}` === `${subjects}`),
  };
}

test.each([
  ['archive', 'Archive', []],
  ['delete', 'Trash', []],
  ['delete', 'Trash', ['MOVE']],
  ['archive', 'Archive', ['MOVE', 'UIDPLUS']],
])('%s to %s is undone without %j, and nothing notifies again', async (action, folder, lacking) => {
  const hideCapabilities = without('NOTHING', ...lacking);
  const onReply = (line) =>
    hideCapabilities(lacking.includes('UIDPLUS') ? line.replace(/\[COPYUID .*?\] /, '') : line);
  const { host, act, untilIn } = await withDigest({ hooks: { onReply } });
  await act(action);
  await untilIn('INBOX');
  await untilIn(folder, 'One', 'Two');
  await act(action);
  const { last } = await host.call('mail.lastAction');
  expect(last).toMatchObject({ action, ids: { length: 2 } });
  await host.call('mail.act', { ids: last.ids, action: 'undo' });
  await untilIn('INBOX', 'One', 'Two');
  await untilIn(folder);
  await untilListed(host, 'One', 'Two');
  expect(await host.settle()).toEqual(['One', 'Two']);
  expect(await host.call('status')).toMatchObject({ pending: 0 });
  expect(await host.call('mail.lastAction')).toEqual({ last: null });
});

test('a second action on moved mail leaves its undo whole', async () => {
  const { act, untilIn, rulie } = await withDigest();
  await act('archive');
  await untilIn('Archive', 'One', 'Two');
  await untilCarriedOut(rulie);
  await expect(act('delete')).rejects.toThrow('archived or deleted already');
  await act('read');
  await act('undo');
  await untilIn('INBOX', 'One', 'Two');
});

test('mail that the user has moved back can be moved again', async () => {
  const { mailbox, act, untilIn, host, rulie } = await withDigest();
  await act('archive');
  await untilIn('Archive', 'One', 'Two');
  await untilCarriedOut(rulie);
  await mailbox.move(1, 'Archive', 'INBOX');
  const [{ id }] = host.shown;
  const isBack = ({ state }) => state === 'unread';
  await until(async () => (await host.list('notifications.mails', { id })).some(isBack));
  await act('delete');
  await untilIn('Trash', 'One');
  await untilIn('Archive', 'Two');
});

test.each(['Projects', 'Other'])(
  'mail archived from a further folder and moved to %s in a mail program is listed, and can be acted on',
  async (folder) => {
    const { mailbox, host, rulie } = await scenes.watching({
      folders: ['INBOX', 'Projects', 'Other'],
    });
    await mailbox.deliver({ subject: 'Back' }, { folder: 'Projects' });
    await host.call('mail.check');
    const { id } = await host.untilShown('Back');
    await host.call('notifications.act', { id, action: 'archive' });
    await untilCarriedOut(rulie);
    await mailbox.move(1, 'Archive', folder);
    await host.call('mail.check');
    await untilListed(host, 'Back');

    await host.call('notifications.act', { id, action: 'read' });
    await until(async () => (await mailbox.contents(folder)).Back.includes('\\Seen'));
    await host.call('notifications.act', { id, action: 'archive' });
    await until(async () => 'Back' in (await mailbox.contents('Archive')));
    expect(await host.settle()).toEqual(['Back']);
  },
);

test('mail archived into a watched folder stays out of the popup', async () => {
  const { host, rulie, act, untilIn } = await withDigest({ folders: ['INBOX', 'Archive'] });
  await act('archive');
  await untilIn('Archive', 'One', 'Two');
  await untilCarriedOut(rulie);
  await host.settle();
  expect(await listed(host)).toEqual([]);
});

test('undo marks unread only what was unread before', async () => {
  const { host, mailbox, act } = await withDigest();
  await mailbox.setRead(1);
  await untilListed(host, 'Two');
  await act('read');
  await until(async () => (await mailbox.contents()).Two.length > 0);
  await act('undo');
  await until(async () => (await mailbox.contents()).Two.length === 0);
  expect(await mailbox.contents()).toEqual({ One: ['\\Seen'], Two: [] });
  expect(await listed(host)).toEqual(['Two']);
});

test('an action that has not reached the server is simply dropped', async () => {
  const { host, relay, act } = await withDigest();
  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  expect(await act('delete')).toEqual({ isWaiting: true });
  await act('undo');
  relay.isRefusing = false;
  await host.untilState('watching');
  await host.settle();
  await untilListed(host, 'One', 'Two');
  expect(relay.count(/UID (MOVE|COPY)/)).toBe(0);
});

test('undo says so when the mail has left the Trash meanwhile', async () => {
  const { host, mailbox, act, untilIn } = await withDigest();
  await act('delete');
  await untilIn('Trash', 'One', 'Two');
  await mailbox.remove(1, 'Trash');
  await act('undo');
  await untilIn('INBOX', 'Two');
  await until(() => host.notices.length > 0);
  expect(host.notices[0].message).toContain('no longer where Rulie had put it');
});

test('an urgent mail is listed again after an undo, and goes on repeating', async () => {
  const { host, mailbox, rulie } = await scenes.watching({
    rules: [rule('All', { urgent: true })],
    before: withClock,
  });
  await mailbox.deliver({ subject: 'Fire' });
  const { id } = await host.untilShown('Fire');
  for (const action of ['snooze', 'archive']) {
    await untilListed(host, 'Fire');
    await host.call('notifications.act', { id, action });
    await untilListed(host);
    await host.call('notifications.act', { id, action: 'undo' });
  }
  await untilListed(host, 'Fire');
  expect(await host.settle()).toEqual(['Fire']);
  await rulie.sleepFor(6 * MINUTE);
  await until(() => host.shown.length === 2);
  expect(host.standing).toMatchObject([{ urgent: true, mails: [{ subject: 'Fire' }] }]);
});
