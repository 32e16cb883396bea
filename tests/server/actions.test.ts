import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { refuse, tagOf, without } from '../support/relay.ts';
import { DAY, digestIn, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot, withClock } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const listed = async (host) => (await host.list('mail.notified')).map(({ mail }) => mail.subject);

async function notified(options) {
  const scene = await scenes.watching(options);
  await scene.mailbox.deliver({ subject: 'Binned' }, { flags: ['\\Deleted'] });
  await scene.mailbox.deliver({ subject: 'Target' });
  const { id } = await scene.host.untilShown('Target');
  await scene.host.settle();
  const act = (action, more) => scene.host.call('notifications.act', { id, action, ...more });
  return { ...scene, id, act };
}

test('marking read sets that one flag, withdraws the notification, and watching goes on', async () => {
  const { mailbox, host, id, act } = await notified();
  expect(await listed(host)).toEqual(['Target']);
  expect(await act('read')).toEqual({ isWaiting: false });
  await until(async () => (await mailbox.contents()).Target.length > 0);
  await mailbox.deliver({ subject: 'Next' });
  expect(await host.settle()).toEqual(['Target', 'Next']);
  expect(await mailbox.contents()).toEqual({ Binned: ['\\Deleted'], Target: ['\\Seen'], Next: [] });
  expect(host.withdrawn).toEqual([id]);
  expect(await listed(host)).toEqual(['Next']);
});

test.each([
  ['MOVE', [], {}],
  ['UIDPLUS but no MOVE', ['MOVE'], {}],
  ['neither', ['MOVE', 'UIDPLUS'], { Target: ['\\Deleted'] }],
])('archiving on a server with %s expunges no other mail', async (_name, lacking, left) => {
  const { mailbox, relay, host, act } = await notified({
    hooks: { onReply: without('NOTHING', ...lacking) },
  });
  await act('archive');
  await until(async () => `${(await mailbox.contents()).Target}` === `${left.Target}`);
  expect(await host.settle()).toEqual(['Target']);
  expect(await mailbox.contents()).toEqual({ Binned: ['\\Deleted'], ...left });
  expect(await mailbox.contents('Archive')).toEqual({ Target: [] });
  expect(relay.count(/^\w+ (EXPUNGE|CLOSE)/)).toBe(0);
});

test('an action taken offline outlives a restart, and is done once the server is back', async () => {
  const { mailbox, relay, rulie, host, act } = await notified();
  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  expect(await act('read')).toEqual({ isWaiting: true });
  expect(await listed(host)).toEqual([]);
  await host.kill();
  relay.isRefusing = false;
  await rulie.host();
  await until(async () => (await mailbox.contents()).Target.includes('\\Seen'));
});

test('an action that the server refuses, or is out of reach for a day, is reported and undone', async () => {
  const onCommand = (line, link) => {
    if (/ UID MOVE /.test(line)) {
      link.say(`${tagOf(line)} NO [OVERQUOTA] Full\r\n`);
      return '';
    }
  };
  const before = ({ rulie }) => rulie.setClock({});
  const { relay, rulie, host, act } = await notified({ hooks: { onCommand }, before });
  await act('archive');
  await until(() => host.notices.length > 0);
  expect(host.notices[0].title).toBe('Rulie could not archive 1 mail');
  expect(await listed(host)).toEqual(['Target']);

  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  await act('read');
  rulie.setClock({ offset: DAY + HOUR });
  await until(() => host.notices.some(({ title }) => title === 'Rulie could not mark 1 mail read'));
  expect(await listed(host)).toEqual(['Target']);
});

test.each([
  ['marking read', 'read', /UID STORE/, [], { Target: ['\\Seen'] }],
  ['moving', 'archive', /UID MOVE/, [], {}],
  ['removing after a copy', 'archive', /UID STORE/, ['MOVE'], {}],
])('a refusal of %s is retried without a word', async (_name, action, command, lacking, left) => {
  const hooks = {
    onReply: without('NOTHING', ...lacking),
    onCommand: refuse(command, 'NO Server Unavailable. 15'),
  };
  const { mailbox, relay, host, act } = await notified({
    hooks,
    settings: { schedulerSeconds: 3600 },
  });
  await act(action);
  await until(() => relay.count(command) >= 2);
  relay.onCommand = undefined;
  await until(async () => `${(await mailbox.contents()).Target}` === `${left.Target}`);
  if (action === 'archive') {
    expect((await mailbox.imap('Archive')).mailbox.exists).toBe(1);
  }
  expect(host.notices).toEqual([]);
});

test("an action that stays refused is reported in the server's words", async () => {
  const hooks = { onCommand: refuse(/UID STORE/, 'NO Not now') };
  const { relay, rulie, host, act } = await notified({ hooks, before: withClock });
  await act('read');
  await until(() => relay.count(/UID STORE/) >= 2);
  await rulie.sleepFor(2 * MINUTE);
  expect((await until(() => host.notices[0])).message).toContain('Not now');
  expect(await listed(host)).toEqual(['Target']);
});

test('a snooze outlives a restart and its rule, and notifies once more', async () => {
  const { rulie, host, id, act } = await notified({ before: ({ rulie }) => rulie.setClock({}) });
  await act('snooze');
  await until(() => host.withdrawn.includes(id));
  await rulie.json(['rules', 'remove', 'Everything']);
  expect(await rulie.json(['notifications', 'list'])).toMatchObject([{ rule: 'Snoozed' }]);
  expect(await listed(host)).toEqual([]);

  await host.kill();
  rulie.setClock({ offset: HOUR });
  const next = await rulie.host();
  expect(await next.untilShown('Target')).toMatchObject({ rules: ['Snoozed'] });
  expect(await next.settle()).toEqual(['Target']);
  expect(await listed(next)).toEqual(['Target']);
});

test('on the desktop all three are buttons, and a click can start Thunderbird', async () => {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const rulie = new Rulie(desktop.env);
  const started = join(desktop.folder, 'started');
  desktop.addProgram(
    'thunderbird',
    `printf %s "$1" > ${started}.new; mv ${started}.new ${started}`,
  );
  await rulie.addAccount(mailbox.account({ webmail: 'thunderbird' }));
  await rulie.importRules(rule());
  await rulie.watch();
  await mailbox.deliver({ subject: 'One', messageId: '-a$b@x.example' });
  await mailbox.deliver({ subject: 'Two' });
  await until(() => desktop.notifications.length === 2);
  const [one, two] = desktop.notifications;
  expect(one.actions).toEqual(expect.arrayContaining(['Mark read', 'Archive', 'Snooze 1 hour']));

  desktop.click(one);
  desktop.click(two, 'read');
  await until(async () => existsSync(started) && (await mailbox.contents()).Two.length > 0);
  expect(readFileSync(started, 'utf8')).toBe('mid:-a$b@x.example');
  expect(desktop.opened()).toEqual([]);
});

test('an archived mail that is moved back is pending again; an archived one cannot be snoozed', async () => {
  const { mailbox, host, act } = await notified({ rules: [rule(), digestIn(HOUR)] });
  await act('archive');
  await until(async () => !('Target' in (await mailbox.contents())));
  await host.settle();
  await mailbox.move('*', 'Archive', 'INBOX');
  await host.untilPending('Target');

  await act('archive');
  await expect(act('snooze')).rejects.toThrow('Only mail in a watched folder');
});

test('with no link to the thread, Reply is a mailto: that keeps it, and to which the mail can add nothing', async () => {
  const { host, mailbox } = await scenes.watching();
  const headers = {
    'Reply-To': 'desk@family.example',
    References: '<first@x>',
    'List-Unsubscribe': '<javascript:alert(1)>',
  };
  await mailbox.deliver({ subject: 'Tea&bcc=spy@x.example', messageId: 'tea@x', headers });
  const [mail] = (await host.untilShown('Tea&bcc=spy@x.example')).mails;
  const { pathname, searchParams } = new URL((await host.call('mail.reply', mail)).url);
  expect([pathname, Object.fromEntries(searchParams)]).toEqual([
    'desk@family.example',
    {
      subject: 'Re: Tea&bcc=spy@x.example',
      'In-Reply-To': '<tea@x>',
      References: '<first@x> <tea@x>',
    },
  ]);
  await expect(host.call('mail.unsubscribe', mail)).rejects.toThrow('no way to unsubscribe');
});
