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
  ['mail', ['Work'], 'Work', '2 new mails'],
  ['digest', ['Work', 'News'], 'Work, News', '2 new mails'],
  ['summary', ['Work'], 'Work', '2 new mails'],
  ['reminder', [], 'Rulie', '2 reminders'],
])('notify-send is given no sender or subject of a %s', (kind, rules, title, message) => {
  const notification = { kind, rules, count: 2, title: 'Ada', message: 'Salaries' };
  expect(optionsFor(notification, ENGLISH)).toMatchObject({ title, message });
});
