import { expect, onTestFinished, test } from 'vitest';
import { MailEngine } from '../../native-host/mail/mail-engine.ts';
import { EncryptionKeys } from '../../native-host/store/encryption-keys.ts';
import { Store } from '../../native-host/store/store.ts';
import { systemClock } from '../../native-host/system/clock.ts';
import { filter, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

test('a mail that was not handled is offered again after a restart, and its text then erased', async () => {
  const [mailbox, rulie] = [await scenes.mailbox(), new Rulie()];
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule('Body', { filters: [filter('body', 'contains', 'marmalade')] }));

  const store = new Store(rulie.folder, systemClock);
  const nothing = () => {};
  const engine = new MailEngine({
    store,
    clock: systemClock,
    keys: new EncryptionKeys(
      rulie.folder,
      store.settings,
      { state: async () => 'absent' },
      systemClock,
    ),
    log: nothing,
    options: { mailCheckSeconds: 60 },
    listener: new Proxy(
      { needsOf: () => ({ text: true }) },
      { get: (own, name) => own[name] ?? nothing },
    ),
  });
  onTestFinished(() => engine.stop());
  const offered = [];
  engine.onNewMail((mail) => {
    offered.push(mail);
    return false;
  });
  await engine.start();
  await mailbox.deliver({ subject: 'Declined', body: 'Quince-marmalade' });
  await mailbox.deliver({ subject: 'Sign in', body: 'Your marmalade code is 482913.' });
  await until(() => offered.some(({ headers }) => headers.subject === 'Sign in'));
  engine.stop();
  store.database.close();
  expect(rulie.storedBytes().includes('Quince-marmalade')).toBe(true);
  expect(rulie.storedBytes().includes('482913')).toBe(false);

  const host = await rulie.host();
  await host.untilShown('Declined');
  await host.untilShown('Sign in');
  expect((await host.settle()).sort()).toEqual(['Declined', 'Sign in']);
  expect(rulie.storedBytes().includes('Quince-marmalade')).toBe(false);
});
