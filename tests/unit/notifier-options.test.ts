import { expect, test } from 'vitest';
import { optionsFor } from '../../native-host/notifications/channels/desk/desktop/notifier-desktop.ts';

const NOTIFICATION = {
  id: 'id',
  title: '-a',
  message: '<b> \\n',
  actions: ['read'],
  sound: 'bell',
};

test.each([
  ['darwin', { title: '-a', message: '<b> \\n', group: 'id', actions: ['Mark read'], sound: true }],
  ['linux', { title: '\u2060-a', message: '&lt;b&gt; \\\\n' }],
])('on %s node-notifier is given what makes text show as typed', (platform, options) => {
  expect(optionsFor(NOTIFICATION, platform)).toMatchObject(options);
});
