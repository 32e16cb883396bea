import { expect, test } from 'vitest';
import { followReplies } from '../../native-host/attention/open-threads.ts';
import { wantsAnswer } from '../../native-host/rules/kinds/attention/questions.ts';
import { DAY, MINUTE } from '../support/rules.ts';

test.each([
  ['Let me know if Tuesday works.', true],
  ['Is the room free?', true],
  ['Please send me your comments.', true],
  ['Let me know if we can help further.', false],
  ['Let me know of any questions.', false],
  ['Any questions, just let me know.', false],
  ['Let me know if that does not work.', false],
  ['I have added your comments to the draft.', false],
  ['Ihre Rückmeldung ist eingearbeitet.', false],
  ['Hope you are well?', false],
  ['The form is at www.shop.example/form?id=3', false],
  ['Yes.\nbo@x.example on 03/04/2026 09:10\nTo: me\nCan you come?', false],
])('%j wants an answer: %s', (text, expected) => {
  expect(wantsAnswer({ subject: 'Notes' }, text.split('\n'))).toBe(expected);
});

const open = (kind) => ({
  kind,
  ids: ['q'],
  since: 0,
  subject: 'Plan',
  others: [{ address: 'bo' }],
});
const reply = (by, messageId, parent, other, at = DAY) => ({
  ...{ by, messageId, at },
  references: [...new Set(['q', parent])],
  others: [other],
});

test('a forward, and the answer to it, end neither kind', () => {
  const aside = [reply('user', 'f', 'q', 'cy'), reply('other', 'a', 'f', 'cy', 2 * DAY)];
  expect(followReplies(open('toAnswer'), aside)).toEqual(open('toAnswer'));
  expect(followReplies(open('awaitingReply'), aside)).toEqual(open('awaitingReply'));
});

test('a helpdesk’s acknowledgement is no answer, and its later mail is', () => {
  const after = (at) =>
    followReplies(open('awaitingReply'), [reply('machine', 'a', 'q', 'bo', at)]);
  expect([after(MINUTE), after(DAY)]).toEqual([open('awaitingReply'), undefined]);
});

test('a follow-up on an auto-reply starts the wait again', () => {
  const replies = [reply('autoReply', 'away', 'q', 'bo', MINUTE), reply('user', 'f', 'away', 'bo')];
  expect(followReplies(open('awaitingReply'), replies)).toMatchObject({
    since: DAY,
    isTold: false,
  });
});
