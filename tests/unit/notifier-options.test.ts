import { expect, test } from 'vitest';
import { optionsFor } from '../../native-host/notifications/channels/desk/desktop/notify-send-desktop.ts';
import { ENGLISH } from '../../native-host/words/english.ts';

test('notify-send is given what makes text show as typed', () => {
  expect(optionsFor({ kind: 'notice', title: '-a', message: '<b> \\n' }, ENGLISH)).toMatchObject({
    title: '\u2060-a',
    message: '&lt;b&gt; \\\\n',
  });
});

test.each([
  ['mail', '2 new mails'],
  ['digest', '2 new mails'],
  ['summary', '2 new mails'],
  ['reminder', '2 reminders'],
])('notify-send is given no sender, subject or rule of a %s', (kind, message) => {
  const notification = { kind, rules: ['From Ada'], count: 2, title: 'Ada', message: 'Salaries' };
  expect(optionsFor(notification, ENGLISH)).toMatchObject({ title: 'Rulie', message });
});
