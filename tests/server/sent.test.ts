import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { refuse } from '../support/relay.ts';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const ofKind = (kind) => rule(kind, { filters: [filter('kind', 'is', kind)] });
const RULES = [rule('all'), ...['direct', 'known', 'reply'].map(ofKind)];
const OPEN_SENT = /EXAMINE "?Sent/;
const withSent = ({ mailbox }) => mailbox.createFolders('Sent');
const send = (mailbox, mail) =>
  mailbox.deliver({ from: mailbox.user, ...mail }, { folder: 'Sent', flags: ['\\Seen'] });
const answerTo = (id, subject) => ({
  subject,
  from: 'desk@x.example',
  headers: { References: `<older@x> <${id}>` },
});

test('known, reply and direct go by what was sent, even a moment before', async () => {
  const { mailbox, host, relay, rulie } = await scenes.watching({ rules: RULES, before: withSent });
  const rulesOf = async (mail) => {
    await mailbox.deliver(mail);
    return (await host.untilShown(mail.subject)).rules;
  };
  expect(await rulesOf({ subject: 'Stranger', from: 'bo@x.example' })).toEqual(['all']);
  await send(mailbox, {
    from: 'alias@own.example',
    to: 'Bo <BO@x.example>',
    messageId: 'rewritten@x',
    headers: { Bcc: 'hidden@x.example', 'X-Microsoft-Original-Message-ID': '<first@x>' },
  });
  expect(await rulesOf(answerTo('first@x', 'Answer'))).toEqual(['all', 'reply']);
  expect(await rulesOf(answerTo('unknown@x', 'Not mine'))).toEqual(['all']);
  expect(await rulesOf({ subject: 'Friend', from: 'bo@x.example' })).toEqual(['all', 'known']);
  expect(await rulesOf({ subject: 'Alias', to: 'alias@own.example' })).toEqual(['all', 'direct']);
  const to = mailbox.user.replace('@', '+shop@');
  expect(await rulesOf({ subject: 'Plus', to })).toEqual(['all', 'direct']);
  expect(await rulesOf({ subject: 'Two', to, headers: { Cc: 'cy@x.example' } })).toEqual(['all']);
  expect(await rulesOf({ subject: 'List', to, headers: { 'List-Id': '<l.x>' } })).toEqual(['all']);
  expect(relay.mostAtOnce).toBeLessThanOrEqual(2);
  expect(rulie.storedBytes().includes('hidden@x.example')).toBe(false);
  expect(await host.list('accounts.list')).toMatchObject([{ problem: null }]);
});

test('Sent and the whole header are not read until a rule needs them', async () => {
  const { mailbox, host, relay } = await scenes.watching({ before: withSent });
  await mailbox.deliver({ subject: 'Plain' });
  await host.untilShown('Plain');
  expect(relay.count(OPEN_SENT) + relay.count(/\[HEADER\]/)).toBe(0);
  await host.call('rules.create', { rule: ofKind('known') });
  await until(() => relay.count(OPEN_SENT) > 0);
});

test('while Sent is refused other rules go ahead, and a reply notifies afterwards', async () => {
  const rules = [ofKind('reply'), rule('Boss', { filters: [filter('subject', 'is', 'Boss')] })];
  const { mailbox, host, relay, rulie } = await scenes.watching({ rules, before: withSent });
  relay.onCommand = refuse(OPEN_SENT, 'NO [LIMIT] Not now');
  await send(mailbox, { messageId: 'mine@x' });
  await mailbox.deliver(answerTo('mine@x', 'Answer'));
  await mailbox.deliver(answerTo('other@x', 'Boss'));
  await host.untilShown('Boss');
  expect(await host.list('activity.list', { search: 'Answer' })).toMatchObject([
    { undecidedRules: ['reply'] },
  ]);
  await host.kill();
  const next = await rulie.host();
  relay.onCommand = undefined;
  await next.untilShown('Answer');
  expect(await next.settle()).toEqual(['Answer']);
});

test('someone written to from one account is known in another, which goes on while the first is away', async () => {
  const { mailbox, host, relay } = await scenes.watching({ rules: RULES, before: withSent });
  const second = await scenes.mailbox();
  await host.call('accounts.create', second.account());
  await host.untilState('watching', 1);
  await send(mailbox, { to: 'bo@x.example' });
  await second.deliver({ subject: 'Friend', from: 'bo@x.example' });
  expect((await host.untilShown('Friend')).rules).toContain('known');
  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  await second.deliver({ subject: 'Stranger' });
  await host.untilShown('Stranger');
  expect(await host.list('activity.list', { search: 'Stranger' })).toMatchObject([
    { undecidedRules: [] },
  ]);
});

test('an account without a Sent folder says so, and one made later is found', async () => {
  const { mailbox, host, rulie } = await scenes.watching({ rules: RULES });
  await until(async () => (await rulie.run(['status'])).stdout.includes('no Sent folder'));
  await mailbox.createFolders('Sent');
  await send(mailbox, { messageId: 'mine@x' });
  await mailbox.deliver(answerTo('mine@x', 'Answer'));
  expect((await host.untilShown('Answer')).rules).toContain('reply');
  expect((await rulie.run(['status'])).stdout).not.toContain('Sent folder');
});

test('only the newest 5,000 sent mails count', async () => {
  const before = async ({ mailbox }) => {
    await mailbox.createFolders('Sent');
    await send(mailbox, { to: 'oldest@x.example' });
    await send(mailbox, { to: 'kept@x.example' });
    const client = await mailbox.imap('Sent');
    await send(mailbox, { to: 'filler@x.example' });
    for (let count = 3; count < 5001; count += Math.min(count - 2, 5001 - count)) {
      await client.messageCopy(`3:${2 + Math.min(count - 2, 5001 - count)}`, 'Sent', { uid: true });
    }
  };
  const { mailbox, host } = await scenes.watching({ rules: [ofKind('known')], before });
  await mailbox.deliver({ subject: 'Oldest', from: 'oldest@x.example' });
  await mailbox.deliver({ subject: 'Kept', from: 'kept@x.example' });
  await host.untilShown('Kept');
  expect(await host.settle()).toEqual(['Kept']);
});

test('check names the kinds of a file, and reads Sent for a rule with no engine running', async () => {
  const [rulie, mailbox] = [new Rulie(), await scenes.mailbox()];
  await mailbox.createFolders('Sent');
  await send(mailbox, { messageId: 'mine@x', to: 'desk@x.example' });
  await rulie.addAccount(mailbox.account());
  const file = rulie.file(
    'a.eml',
    composeMail({ ...answerTo('mine@x', 'Re: Hi'), to: mailbox.user }),
  );
  expect(await rulie.json(['check', file])).toMatchObject([{ kinds: ['person', 'direct'] }]);
  await rulie.importRules(ofKind('reply'));
  expect(await rulie.json(['check', file])).toMatchObject([
    { kinds: ['person', 'direct', 'known', 'reply', 'needsMe'], matches: [{ rule: 'reply' }] },
  ]);
});

test('an account that hangs while connecting does not hold up the mail of another', async () => {
  const { host, relay, rulie } = await scenes.watching({ before: withSent });
  const second = await scenes.mailbox();
  await host.call('accounts.create', second.account());
  await host.kill();
  await rulie.importRules(ofKind('known'), rule('Rest', { fallback: true }));
  await rulie.json(['rules', 'remove', 'Everything']);
  relay.onReply = () => '';
  const next = await rulie.host();
  await second.deliver({ subject: 'Stranger' });
  expect(await next.untilShown('Stranger')).toMatchObject({ rules: ['Rest'] });
});

test('a Sent folder that may not be opened makes no stranger known, and is warned of', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [ofKind('known'), rule('Rest', { fallback: true })],
    before: withSent,
    hooks: { onCommand: refuse(OPEN_SENT, 'NO [NOPERM] Permission denied') },
  });
  await mailbox.deliver({ subject: 'Stranger' });
  expect(await host.untilShown('Stranger')).toMatchObject({ rules: ['Rest'] });
  expect(await host.call('rules.warnings')).toMatchObject([{ kind: 'sentUnreadable' }]);
});

test('sent mail counts in a second Sent folder and beside its thread, but not as a draft or a forgery', async () => {
  const before = ({ mailbox }) =>
    mailbox.createFolders('Sent', 'Sent Messages', 'Projects', 'Archive', 'Drafts');
  const { mailbox, host } = await scenes.watching({ rules: RULES, before });
  for (const [folder, isSent, more] of [
    ['Sent Messages', true, { from: 'alias@own.example' }],
    ['INBOX', true],
    ['Projects', true],
    ['Archive', true],
    ['Drafts', false],
    ['Projects', false, { headers: { Received: 'from e.example' } }],
    ['Projects', false, { from: `not-${mailbox.user}` }],
  ]) {
    const id = `${crypto.randomUUID()}@x.example`;
    const mail = { from: mailbox.user, to: id, messageId: id, ...more };
    await mailbox.deliver(mail, { folder, flags: ['\\Seen'] });
    await mailbox.deliver({ ...answerTo(id, id), from: id });
    const { rules } = await host.untilShown(id);
    expect(rules, folder).toEqual(isSent ? ['all', 'known', 'reply'] : ['all']);
  }
});

test('an answer to a replaced Message-ID is a reply by its sender and subject', async () => {
  const { mailbox, host } = await scenes.watching({ rules: [ofKind('reply')], before: withSent });
  await send(mailbox, { to: 'desk@x.example', subject: 'Plans', messageId: 'mine@x' });
  await mailbox.deliver({ subject: 'Plans', from: 'desk@x.example', messageId: 'theirs@x' });
  await mailbox.deliver(answerTo('theirs@x', 'Re: Plans'));
  await mailbox.deliver({ ...answerTo('replaced@ses', 'RE: Plans'), from: 'eve@x.example' });
  await mailbox.deliver(answerTo('replaced@ses', 'AW: [EXT] Plans'));
  await host.untilShown('AW: [EXT] Plans');
  expect(await host.settle()).toEqual(['AW: [EXT] Plans']);
});
