import { describe, expect, test } from 'vitest';
import { hangUpOn, refuse, without } from '../support/relay.ts';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const MANY = [
  'INBOX',
  ...Array.from({ length: 28 }, (_, index) => `Lists/List ${index}`),
  'Grüße & "mehr"',
  '100%',
];
const FEW = ['INBOX', 'A', 'B', 'C'];

/** Gives the commands of one check, up to where both connections are in IDLE again. */
async function commandsOfCheck({ host, relay }) {
  await until(() => relay.idlers === 2);
  const before = relay.commands.length;
  expect(await host.call('mail.check')).toEqual({ unchecked: [] });
  await until(() => relay.idlers === 2);
  return relay.commands.slice(before);
}

const openedBy = (commands) =>
  commands.flatMap((each) => /EXAMINE "?([^"]+)/.exec(each)?.[1] ?? []).sort();

test('with NOTIFY, any of 31 folders notifies with no check, and reading there withdraws', async () => {
  const { mailbox, host, relay } = await scenes.watching({ folders: MANY });
  await until(() => relay.idlers === 2);
  for (const folder of MANY.slice(-3)) {
    const uid = await mailbox.deliver({ subject: `In ${MANY.indexOf(folder)}` }, { folder });
    const { id } = await host.untilShown(`In ${MANY.indexOf(folder)}`);
    await mailbox.setRead(uid, true, folder);
    await until(() => host.withdrawn.includes(id));
  }
  expect(await host.settle()).toEqual(['In 28', 'In 29', 'In 30']);
  expect(relay.mostAtOnce).toBe(2);
});

test('with NOTIFY, mail that pours into many folders is all found with no check', async () => {
  const { mailbox, host, relay } = await scenes.watching({ folders: MANY });
  await until(() => relay.idlers === 2);
  const subjects = Array.from({ length: 120 }, (_, index) => `Mail ${index}`);
  for (const [index, subject] of subjects.entries()) {
    await mailbox.deliver({ subject }, { folder: MANY[(index * 7) % MANY.length] });
  }
  await until(async () => (await host.subjects()).length >= subjects.length);
  expect((await host.settle()).sort()).toEqual(subjects.sort());
});

test.each([
  [
    'a check',
    async ({ host, mailbox }) => {
      await mailbox.deliver({ subject: 'Second' }, { folder: 'C' });
      await host.call('mail.check');
    },
  ],
  ['an action', ({ host }, id) => host.call('notifications.act', { id, action: 'read' })],
])(
  'mail that NOTIFY keeps quiet of while %s has its folder open is found with no further check',
  async (_, openFolder) => {
    const scene = await scenes.watching({ folders: FEW });
    const { mailbox, host, relay } = scene;
    await until(() => relay.idlers === 2);
    relay.onReply = (line, { lastCommand }) =>
      line.startsWith('* STATUS') && !lastCommand.includes('STATUS') ? '' : line;
    await mailbox.deliver({ subject: 'First' }, { folder: 'C' });
    await host.settle();
    const { id } = await host.untilShown('First');
    await until(async () => openedBy(await commandsOfCheck(scene)).length === 2);

    relay.onCommand = async (line, link) => {
      link.wasInC ||= /(EXAMINE|SELECT) "?C/.test(line);
      if (link.wasInC && /EXAMINE "?(A|INBOX)/.test(line)) {
        relay.onCommand = undefined;
        await mailbox.deliver({ subject: 'Unannounced' }, { folder: 'C' });
      }
    };
    await openFolder(scene, id);
    await host.untilShown('Unannounced');
    expect((await host.settle()).filter((each) => each === 'Unannounced')).toHaveLength(1);
  },
);

test.each([
  ['with NOTIFY', {}, {}],
  ['without NOTIFY', { onReply: without('NOTIFY') }, {}],
  ['as all folders', {}, { allFolders: true }],
])(
  '%s, no check of 31 folders with unread mail takes over 20 commands',
  async (_, hooks, account) => {
    const scene = await scenes.watching({ folders: MANY, hooks, account });
    await until(() => scene.relay.idlers === 2);
    for (const folder of MANY) {
      await scene.mailbox.deliver({}, { folder });
    }
    await scene.host.settle();
    // Until NOTIFY has said all that it has to say.
    await until(async () => openedBy(await commandsOfCheck(scene)).length === 2);
    const opened = new Set();
    for (let count = 0; count < 30; count++) {
      const commands = await commandsOfCheck(scene);
      expect(commands.length, commands.join('\n')).toBeLessThanOrEqual(20);
      for (const folder of openedBy(commands)) {
        opened.add(folder);
      }
    }
    expect(opened.size).toBe(MANY.length);
  },
);

test('a folder that changes before each check keeps no other from its full check', async () => {
  const scene = await scenes.watching({ folders: MANY, hooks: { onReply: without('NOTIFY') } });
  const opened = new Set();
  for (let count = 0; count < 28; count++) {
    await scene.mailbox.deliver({}, { folder: MANY.at(-1) });
    for (const folder of openedBy(await commandsOfCheck(scene))) {
      opened.add(folder);
    }
  }
  expect(opened.size).toBe(MANY.length);
});

describe.each([
  ['LIST-STATUS', { onReply: without('NOTIFY') }],
  ['STATUS', { onReply: without('NOTIFY', 'LIST-STATUS', 'CONDSTORE') }],
  [
    'a LIST-STATUS and a NOTIFY that are refused',
    { onCommand: refuse(/ NOTIFY |RETURN \(STATUS/, 'BAD No') },
  ],
])('by %s', (_, hooks) => {
  test('only the folder that has changed is opened', async () => {
    const scene = await scenes.watching({ folders: FEW, hooks });
    expect(openedBy(await commandsOfCheck(scene))).toEqual(['A', 'INBOX']);
    await scene.mailbox.deliver({ subject: 'New' }, { folder: 'C' });
    expect(openedBy(await commandsOfCheck(scene))).toEqual(['A', 'C', 'INBOX']);
    expect(await scene.host.settle()).toEqual(['New']);
  });

  test('one mail read and another marked unread is seen before a digest', async () => {
    const { mailbox, host } = await scenes.watching({
      folders: FEW,
      hooks,
      rules: [digestIn(HOUR)],
    });
    const uids = [
      await mailbox.deliver({ subject: 'One' }, { folder: 'C' }),
      await mailbox.deliver({ subject: 'Two' }, { folder: 'C' }),
    ];
    await host.settle();
    await mailbox.setRead(uids[0], true, 'C');
    await host.settle();
    await mailbox.setRead(uids[0], false, 'C');
    await mailbox.setRead(uids[1], true, 'C');
    await host.call('mail.check');
    expect(await host.pending()).toEqual(['One']);
  });
});

test('a server whose STATUS never changes is found out by a full check, and then not believed', async () => {
  const frozen = new Map();
  function onReply(line) {
    const [, path] = /^\* STATUS (\S+)/.exec(line) ?? [];
    return path ? frozen.set(path, frozen.get(path) ?? line).get(path) : without('NOTIFY')(line);
  }
  const scene = await scenes.watching({ folders: FEW, hooks: { onReply } });
  const { mailbox, host } = scene;
  await commandsOfCheck(scene);
  await mailbox.deliver({ subject: 'Hidden' }, { folder: 'C' });
  let checks = 0;
  while ((await host.settle()).length === 0) {
    expect(++checks).toBeLessThan(25);
  }
  await mailbox.deliver({ subject: 'Next' }, { folder: 'B' });
  expect(await host.settle()).toEqual(['Hidden', 'Next']);
});

test.each([
  ['refuses STATUS', refuse(/STATUS/, 'NO [UNAVAILABLE] Later')],
  ['hangs up on NOTIFY', hangUpOn(/ NOTIFY /)],
  ['hangs up on STATUS', hangUpOn(/STATUS/)],
])('a server that %s is still watched in full', async (_, onCommand) => {
  const { mailbox, host, relay } = await scenes.watching({ folders: FEW, hooks: { onCommand } });
  await until(() => relay.idlers === 2);
  await mailbox.deliver({ subject: 'New' }, { folder: 'C' });
  expect(await host.settle()).toEqual(['New']);
});

test('a server that leaves an item out of every status sets off no loop', async () => {
  const onReply = (line) => line.replace(/(?<=^\* STATUS .*) UNSEEN \d+/, '');
  const scene = await scenes.watching({ folders: FEW, hooks: { onReply } });
  await until(() => scene.relay.idlers === 2);
  await scene.mailbox.deliver({ subject: 'New' }, { folder: 'C' });
  await scene.host.untilShown('New');
  await until(async () => openedBy(await commandsOfCheck(scene)).length === FEW.length);
});

test('after the server has lost events, it is asked to notify again', async () => {
  const { relay, mailbox, host } = await scenes.watching({ folders: FEW });
  await until(() => relay.idlers === 2);
  for (const link of relay.links) {
    link.say('* OK [NOTIFICATIONOVERFLOW] Too much\r\n');
  }
  await until(() => relay.count(/ NOTIFY SET/) === 2 && relay.idlers === 2);
  expect(relay.count(/ NOTIFY NONE/)).toBe(1);
  await mailbox.deliver({ subject: 'New' }, { folder: 'C' });
  expect(await host.untilShown('New')).toMatchObject({ rules: [rule().name] });
});

test('without NOTIFY, the folder whose mail rings most often is the one that is idled on', async () => {
  const hooks = { onReply: without('NOTIFY') };
  const { mailbox, host, relay } = await scenes.watching({ folders: FEW, hooks });
  for (const [index, folder] of ['C', 'B', 'C'].entries()) {
    await mailbox.deliver({ subject: `Mail ${index}` }, { folder });
    await host.settle();
  }
  await host.settle();
  await until(() => relay.idlers === 2);
  await mailbox.deliver({ subject: 'At once' }, { folder: 'C' });
  await host.untilShown('At once');
  await mailbox.deliver({ subject: 'By a check' }, { folder: 'A' });
  expect(await host.settle()).toContain('By a check');
});
