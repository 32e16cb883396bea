import { expect, test } from 'vitest';
import { optionsFor } from '../../native-host/notifications/channels/desk/desktop/notify-send-desktop.ts';

test('notify-send is given what makes text show as typed', () => {
  expect(optionsFor({ title: '-a', message: '<b> \\n' })).toMatchObject({
    title: '\u2060-a',
    message: '&lt;b&gt; \\\\n',
  });
});
