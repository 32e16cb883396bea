import { expect, test } from 'vitest';
import { lacking } from '../support/relay.ts';
import { digestIn, HOUR } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const IN_JUNK = { folder: 'Junk' };
const BO = 'bo@firm.example';
const ANSWER = { from: 'cy@far.example', headers: { 'In-Reply-To': '<asked@me>' } };

async function withJunk({ mailbox }) {
  await mailbox.createFolders('Junk', 'Sent', 'Archive');
  await mailbox.deliver({ from: mailbox.user, to: BO, messageId: 'asked@me' }, { folder: 'Sent' });
  await mailbox.deliver({ from: BO, subject: 'Old' }, { ...IN_JUNK, arrivedAt: Date.now() - HOUR });
}

const watching = (more) => scenes.watching({ before: withJunk, ...more });
const storedSubjects = (rulie) =>
  rulie.query("SELECT headers ->> 'subject' AS subject FROM mails").map(({ subject }) => subject);

test('an answer or a known sender’s mail in Junk is told and marked, and nothing else there is', async () => {
  const { mailbox, host, rulie, relay } = await watching();
  const forged = { 'Authentication-Results': 'mx.example; dmarc=fail' };
  await mailbox.deliver({ from: 'win@spam.example', subject: 'Prize' }, IN_JUNK);
  const toSelf = { from: mailbox.user, to: mailbox.user };
  await mailbox.deliver(toSelf, { folder: 'Sent' });
  await mailbox.deliver({ ...toSelf, subject: 'You are hacked' }, IN_JUNK);
  await mailbox.deliver({ from: BO, subject: 'Forged', headers: forged }, IN_JUNK);
  await mailbox.deliver({ from: BO, subject: 'Read' }, { ...IN_JUNK, flags: ['\\Seen'] });
  await mailbox.deliver({ from: BO, subject: 'Known' }, IN_JUNK);
  await host.untilShown('Known');
  await mailbox.deliver({ ...ANSWER, subject: 'Answer' }, IN_JUNK);
  expect(await host.untilShown('Answer')).toMatchObject({
    message: 'Answer\n⚠ It lies in Junk.',
    actions: ['notJunk', 'read', 'archive', 'snooze'],
    mails: [{ cautions: ['junk'] }],
  });
  expect(storedSubjects(rulie)).toEqual(['Known', 'Answer']);
  expect(relay.count(/ (LOGIN|AUTHENTICATE)/)).toBe(3);
  expect(relay.count(/ (STORE|MOVE|COPY|SELECT|EXPUNGE)/)).toBe(0);
  expect((await host.list('accounts.list'))[0].folders).toEqual(['INBOX']);
});

test('the answer to a mail that was sent a moment ago counts', async () => {
  const { mailbox, host } = await watching();
  await mailbox.deliver({ from: BO, subject: 'First' }, IN_JUNK);
  await host.untilShown('First');
  await mailbox.deliver({ from: mailbox.user, to: 'di@new.example' }, { folder: 'Sent' });
  await mailbox.deliver({ from: 'di@new.example', subject: 'Quick' }, IN_JUNK);
  await host.untilShown('Quick');
});

test.for([[[]], [['MOVE', 'UIDPLUS']]])(
  '"Not junk" moves it to the inbox, undo moves it back, and it is told once (without %j)',
  async ([without]) => {
    const { mailbox, host } = await watching({ hooks: { onReply: lacking(...without) } });
    await mailbox.deliver({ ...ANSWER, subject: 'Answer' }, IN_JUNK);
    const { id, mails } = await host.untilShown('Answer');
    const listed = async () => (await host.list('mail.notified')).map(({ mail }) => mail.cautions);
    const untilListed = (cautions) =>
      until(async () => JSON.stringify(await listed()) === JSON.stringify([cautions]));
    const untilIn = (folder) =>
      until(async () => (await mailbox.subjectsIn(folder)).includes('Answer'));

    await host.call('notifications.act', { id, action: 'notJunk', wait: true });
    await untilIn('INBOX');
    await untilListed(undefined);
    expect(await mailbox.subjectsIn('Junk')).toEqual(['Old']);
    const again = host.call('mail.act', { ids: [mails[0].id], action: 'notJunk' });
    await expect(again).rejects.toMatchObject({ code: 'ACTION_FAILED' });

    await host.call('mail.act', { ids: [mails[0].id], action: 'undo', wait: true });
    await untilIn('Junk');
    await untilListed(['junk']);
    expect(await mailbox.subjectsIn('INBOX')).toEqual([]);

    await host.call('mail.act', { ids: [mails[0].id], action: 'archive', wait: true });
    await untilIn('Archive');
    expect(await host.settle()).toEqual(['Answer']);
  },
);

test('mail that the user moves to Junk stays dealt with', async () => {
  const { mailbox, host } = await watching({ rules: [digestIn(HOUR)] });
  const uid = await mailbox.deliver({ from: BO, subject: 'Unwanted' });
  await host.untilPending('Unwanted');
  await mailbox.move(uid, 'INBOX', 'Junk');
  await mailbox.deliver({ from: BO, subject: 'Wanted' }, IN_JUNK);
  await host.untilPending('Wanted');
});

test('what came while Rulie was off is rescued, but not what came while the setting was off', async () => {
  const { mailbox, host, rulie, relay } = await watching();
  await until(() => relay.idlers === 2);
  await host.kill();
  await mailbox.deliver({ from: BO, subject: 'Meanwhile' }, IN_JUNK);
  const next = await rulie.host();
  await next.untilShown('Meanwhile');

  await next.call('settings.set', { rescueJunk: false });
  await until(() => rulie.query('SELECT 1 FROM folders').length === 1 && relay.idlers === 1);
  const before = Date.now() - 5000;
  await mailbox.deliver({ from: BO, subject: 'Off' }, { ...IN_JUNK, arrivedAt: before });
  await next.call('mail.check');
  await next.call('settings.set', { rescueJunk: true });
  await until(() => rulie.query('SELECT 1 FROM folders').length === 2);
  await mailbox.deliver({ from: BO, subject: 'On' }, IN_JUNK);
  await next.untilShown('On');
  expect(await next.settle()).toEqual(['Meanwhile', 'On']);
});

test('a Junk folder that the user chooses is watched like any other', async () => {
  const { mailbox, host, accountId, relay } = await watching();
  await until(() => relay.idlers === 2);
  await host.call('accounts.update', { id: accountId, folders: ['INBOX', 'Junk'] });
  await mailbox.deliver({ from: 'win@spam.example', subject: 'Prize' }, IN_JUNK);
  expect((await host.untilShown('Prize')).mails[0].cautions).toBeUndefined();
});

test('a Junk folder that comes later is found, and its loss is no fault', async () => {
  const before = async (scene) => {
    await withJunk(scene);
    await (await scene.mailbox.imap()).mailboxDelete('Junk');
  };
  const { mailbox, host, rulie } = await watching({ before });
  await mailbox.createFolders('Junk');
  await mailbox.deliver({ from: BO, subject: 'First spam' }, IN_JUNK);
  await until(async () => (await host.settle()).includes('First spam'));
  await (await mailbox.imap()).mailboxDelete('Junk');
  await until(async () => {
    await host.call('mail.check');
    return rulie.query('SELECT 1 FROM folders').length === 1;
  });
  expect((await host.untilState('watching')).problem).toBeNull();
  expect(host.notices).toEqual([]);
});
