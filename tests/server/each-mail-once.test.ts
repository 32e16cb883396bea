import { expect, test } from 'vitest';
import { digestIn, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const told = (host) =>
  host.shown.map(({ rules, mails }) => `${rules}: ${mails.map(({ subject }) => subject)}`);

test('a mail stays listed under the rule that first told of it', async () => {
  const { mailbox, host } = await scenes.watching({
    rules: [rule('First'), digestIn(HOUR, 'Later')],
  });
  await mailbox.deliver({ subject: 'Twice' });
  await host.untilShown('Twice');
  await host.call('notifications.showNow');
  await host.untilPending();
  expect(told(host)).toEqual(['First: Twice', 'Later: Twice']);
  expect(await host.list('mail.notified')).toMatchObject([{ rules: ['First'] }]);
});
