import { expect, test } from 'vitest';
import { refuse } from '../support/relay.ts';
import { filter, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const ofKind = (kind, more) => rule(kind, { filters: [filter('kind', 'is', kind)], ...more });
const AUTHOR_RULES = ['person', 'newsletter', 'automated'].map((kind) => ofKind(kind));
const TEXT = /BODY\.PEEK\[1?\]/;
const BY_TEXT = { subject: 'Backup', body: 'Done. This is an automated message.' };

test('the text is fetched only where the headers leave doubt', async () => {
  const { mailbox, host, relay } = await scenes.watching({ rules: AUTHOR_RULES });
  await mailbox.deliver({ subject: 'Hi', headers: { 'User-Agent': 'Mutt' } });
  await mailbox.deliver({ subject: 'Sale', headers: { 'List-Unsubscribe': '<mailto:u@x>' } });
  expect(await host.untilShown('Hi')).toMatchObject({ rules: ['person'] });
  expect(await host.untilShown('Sale')).toMatchObject({ rules: ['newsletter'] });
  expect(relay.count(TEXT)).toBe(0);
  await mailbox.deliver(BY_TEXT);
  expect(await host.untilShown('Backup')).toMatchObject({ rules: ['automated'] });
});

test.each([
  ['refused', refuse(TEXT, 'NO [LIMIT] Not now')],
  ['never answered', (line) => (TEXT.test(line) ? '' : undefined)],
])('when the text is %s, the headers decide', async (_name, onCommand) => {
  const { mailbox, host } = await scenes.watching({ rules: AUTHOR_RULES, hooks: { onCommand } });
  await mailbox.deliver(BY_TEXT);
  const { rules, mails } = await host.untilShown('Backup');
  expect(rules).toEqual(['person']);
  expect(mails[0].unreadable).toBeUndefined();
});

test('an invitation is one, but not its answer or the file that comes with a ticket', async () => {
  const { mailbox, host } = await scenes.watching({ rules: [ofKind('invitation')] });
  for (const [subject, type, method = ''] of [
    ['Accepted', 'text/calendar; method=REPLY; name=invite.ics'],
    ['Ticket', 'text/calendar; name=journey.ics'],
    ['Zugesagt', 'text/calendar; name=invite.ics', 'METHOD:REPLY'],
    ['Lunch', 'application/ics; name=event.ics', 'METHOD:REQUEST'],
    ['Meeting', 'text/calendar; method="request"'],
  ]) {
    await mailbox.deliver({
      subject,
      headers: { 'Content-Type': 'multipart/mixed; boundary=b' },
      body: `--b\r\n\r\nHi\r\n--b\r\nContent-Type: ${type}\r\n\r\nBEGIN:VCALENDAR\r\n${method}\r\n--b--`,
    });
  }
  await host.untilShown('Meeting');
  expect(await host.settle()).toEqual(['Lunch', 'Meeting']);
});

test('Activity names the sign, and a correction holds for the sender from then on', async () => {
  const { mailbox, host } = await scenes.watching({ rules: [ofKind('person')] });
  const sale = { from: 'Club <CLUB@x.example>', headers: { 'List-Unsubscribe': '<mailto:u@x>' } };
  await mailbox.deliver({ subject: 'First', ...sale });
  await host.settle();
  expect(await host.list('activity.list')).toMatchObject([
    { authorship: { kind: 'newsletter', sign: 'header', detail: 'List-Unsubscribe' } },
  ]);
  await host.call('senders.setKind', { address: 'club@X.example', kind: 'person' });
  await mailbox.deliver({ subject: 'Second', ...sale });
  await host.untilShown('Second');
  expect(await host.subjects()).toEqual(['Second']);
  expect(await host.list('senders.list')).toEqual([{ address: 'club@x.example', kind: 'person' }]);
});

test('mail that is flagged as junk in the inbox does not notify, unless the user has objected', async () => {
  const { mailbox, host } = await scenes.watching();
  await mailbox.deliver({ subject: 'Pills' }, { flags: ['$Junk'] });
  await mailbox.deliver({ subject: 'Wanted' }, { flags: ['$Junk', '$NotJunk'] });
  await host.untilShown('Wanted');
  expect(await host.settle()).toEqual(['Wanted']);
  expect(await host.list('activity.list', { search: 'Pills' })).toMatchObject([{ notNew: 'junk' }]);
});
