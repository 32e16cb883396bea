import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { Webhook } from '../support/webhook.ts';

const scenes = useDovecot();

test('the desktop and a phone follow the last browser, while programs and the command line get English', async () => {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const [rulie, phone, webhook] = [
    new Rulie(desktop.env),
    await Webhook.start(),
    await Webhook.start(),
  ];
  await rulie.addAccount(mailbox.account());
  await rulie.importRules(rule('All', { alsoSend: [{ to: 'phone' }, { to: 'hook' }] }));
  const browser = await rulie.host({ presents: false });
  await browser.call('destinations.create', { name: 'phone', type: 'ntfy', url: phone.url });
  await browser.call('destinations.create', { name: 'hook', type: 'webhook', url: webhook.url });
  const info = { kind: 'browser', name: 'chromium', pageUrl: 'about:blank', usedAt: 1 };
  await browser.call('presenter.register', { ...info, language: 'es-MX' });
  await browser.kill();

  const watch = await rulie.watch();
  await mailbox.deliver({ subject: '' });
  const shown = await until(() => desktop.notifications[0]);
  expect(shown.body).toBe('(sin asunto)');
  expect(shown.actions).toEqual(expect.arrayContaining(['Abrir', 'Marcar como leído']));
  expect((await until(() => phone.taken[0])).message).toBe('(sin asunto)\nAll');
  expect((await until(() => webhook.taken[0])).message).toBe('(no subject)');
  expect((await until(() => watch.lines()[0])).message).toBe('(no subject)');

  await rulie.json(['settings', 'set', 'language', 'de']);
  await rulie.json(['destinations', 'test', 'phone']);
  expect(phone.taken.at(-1).title).toBe('Rulie funktioniert');
  const refused = await rulie.run(['settings', 'set', 'language', 'xx']);
  expect(refused.stderr).toContain('must be one of auto, en, de, es, fr');
});

test('a notice that waits is shown in the language of the moment, and a problem keeps its English', async () => {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const [rulie, former] = [new Rulie(desktop.env), new Rulie()];
  await former.addAccount(mailbox.account());
  const host = await rulie.host({ presents: false });
  await host.call('backup.restore', await (await former.host()).call('backup.write'));
  await until(() => rulie.query('SELECT id FROM messages WHERE notice IS NOT NULL')[0]);
  await host.call('settings.set', { language: 'fr' });
  await rulie.watch();
  const shown = await until(() => desktop.notifications[0]);
  expect(shown.title).toBe(`Reconnectez-vous à ${mailbox.user}`);
  expect(shown.body).toContain('Saisissez le mot de passe dans Comptes. En ligne de commande');
  expect((await host.list('accounts.list'))[0].problem).toMatchObject({
    remedy: 'Enter the password in Accounts.',
    words: { message: { id: 'error_awaitsPassword', values: ['127.0.0.1'] } },
  });
});
