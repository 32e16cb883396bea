import { describe, expect, test } from 'vitest';
import { registerHost } from '../../demo/own-browser.ts';
import { audit } from '../support/audit.ts';
import { Browser, FAMILIES, startDesktop } from '../support/browser.ts';
import { englishOnlyPhrases } from '../support/catalogues.ts';
import { openActivity, watchIn } from '../support/flows.ts';
import { filter, HOUR, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

async function chromeIn(language, options) {
  const desktop = await startDesktop();
  const rulie = new Rulie({ ...desktop.env, LANGUAGE: language });
  return Browser.start('chrome', { desktop, rulie, ...options });
}

test('in a French browser, the first run and its notifications are French', async () => {
  const [browser, mailbox] = [await chromeIn('fr'), await scenes.mailbox()];
  const page = browser.welcome;
  const account = mailbox.account({ port: scenes.dovecot.tlsPort });
  await page.type('Adresse e-mail', account.email);
  await page.click('Saisir le serveur moi-même');
  await page.type('Serveur IMAP', account.host);
  await page.type('Port', String(account.port));
  await page.type('Mot de passe', 'faux');
  await page.click('Enregistrer');
  await page.untilText(`a refusé la connexion de ${account.email}`);
  await page.type('Mot de passe', account.password);
  await page.click('Enregistrer');
  await page.click('Nuits calmes');
  await page.click('Ajouter ces règles');
  await page.click('Envoyer une notification de test');
  await browser.untilNotified('Rulie fonctionne');
  await page.click('Terminer');
  await page.untilText(
    'Messages avec un code de connexion ou avec un lien de connexion\u00A0: notifier tout de suite',
  );
  expect(await page.page.evaluate(() => document.documentElement.lang)).toBe('fr');

  await mailbox.deliver({
    subject: '',
    from: 'no-reply@shop.example',
    body: 'Votre code de vérification est 482913.',
  });
  const shown = await browser.untilNotified('482913');
  expect(shown.body).toContain('(sans objet)');
  expect(shown.actions).toEqual(expect.arrayContaining(['Copier le code', 'Marquer comme lu']));
  const { stdout } = await browser.rulie.run(['rules', 'list']);
  expect(stdout).toContain('Codes et liens de connexion');
  expect(stdout).toContain('notify at once');
});

describe.each(FAMILIES)('in %s', (family) => {
  test('the setting changes open pages, the toolbar and notifications', async () => {
    const [browser, mailbox] = [await Browser.start(family), await scenes.mailbox()];
    await watchIn(browser, mailbox, [rule()]);
    await browser.rulie.json(['pause']);
    const [other, page] = [await browser.popup('/rules'), await browser.fullPage('/settings')];
    const title = () => page.page.evaluate(() => chrome.action.getTitle({}));
    await page.choose('Language', 'Español');
    await other.untilText('Todo el correo: avisar al instante');
    await until(async () => (await title()) === 'Rulie está en pausa');
    await mailbox.deliver({ subject: 'Uno' });
    await mailbox.deliver({ subject: 'Dos' });
    await until(async () => (await browser.rulie.json(['notifications', 'list'])).length === 2);
    await page.click('Reanudar');
    await browser.untilNotified('Durante la pausa: 2 correos');
    await page.choose('Idioma', 'Como el navegador');
    await other.untilText('All mail: notify at once');
  });
});

/** Runs in the page. The words of Rulie's own that are cut off, or stick out of their box. */
function findCutWords() {
  const ofUser =
    '.row-title, .row-text, .row-gist, .row-address, .activity-line *, bdi, .visually-hidden';
  const isCut = (each) => each.clientWidth > 1 && each.scrollWidth > each.clientWidth + 1;
  return [...document.querySelectorAll('nav a, .button, .segments *, legend, h1, h2, label')]
    .filter((each) => each.checkVisibility() && !each.matches(ofUser) && isCut(each))
    .map((each) => each.textContent);
}

/** Runs in the page. */
function readAllWords() {
  const named = [...document.querySelectorAll('[aria-label], [title], [placeholder], option')];
  const names = named.flatMap((each) => [each.ariaLabel, each.title, each.placeholder, each.text]);
  return [document.title, document.body.textContent, ...names].join('\n');
}

test('no screen of the German popup has English on it, or words that do not fit', {
  timeout: 600_000,
}, async () => {
  const [browser, mailbox] = [await chromeIn('de', { hasHost: false }), await scenes.mailbox()];
  const tab = await browser.popup();
  const english = englishOnlyPhrases('de').map(
    (run) => new RegExp(`(?<![\\p{L}_/"-])${run.replace(/[^\w ]/g, '.')}(?![\\p{L}_/-])`, 'u'),
  );
  async function look(text, route) {
    if (route) {
      await tab.page.evaluate((to) => location.assign(`#${to}`), route);
    }
    await audit(tab, text);
    const words = await tab.page.evaluate(readAllWords);
    expect
      .soft(
        english.flatMap((run) => words.match(run)?.[0] ?? []),
        text,
      )
      .toEqual([]);
    expect.soft(await tab.page.evaluate(findCutWords), text).toEqual([]);
  }

  await look('Installiere Rulies Host');
  registerHost(browser.own);
  await look('Füge dein Mailkonto hinzu');
  await look('Server selbst eingeben', '/accounts/new');
  await tab.type('E-Mail-Adresse', 'ich@gmail.com\n');
  await look('App-Passwort für');
  await tab.choose('Art der Anmeldung', 'Mit Google anmelden');
  await look('Clientschlüssel');

  await mailbox.createFolders('Sent');
  await mailbox.deliver(
    { from: mailbox.user, to: 'bo@x.example', subject: 'Termin?' },
    { folder: 'Sent' },
  );
  const timeframes = [
    { type: 'between', time: [0, 24 * HOUR] },
    { type: 'notBetween', time: ['3:00', '3:01'], days: ['sun'] },
  ];
  const filters = [
    filter('subject', 'startsWith', ['Frage', 'Code']),
    filter('kind', 'is', 'newsletter', 'exclude'),
  ];
  const later = { type: 'at', time: ['3:00', '3:01'] };
  await watchIn(browser, mailbox, [
    rule('Arbeit', { filters, timeframes, stop: true }),
    rule('Rest', { notificationSchedule: later }),
  ]);
  const from = 'Anna Berg <anna@x.example>';
  await mailbox.deliver({ from, subject: 'Beleg', body: 'Danke.' });
  await mailbox.deliver({
    from: 'no-reply@shop.example',
    subject: 'Code',
    body: 'Dein Code lautet 482913.',
  });
  await mailbox.deliver({ from, subject: 'Frage', body: 'Hast du morgen Zeit?' });
  await browser.untilNotified('Frage');
  await look('Hast du morgen Zeit?', '/');
  await tab.click('Später');
  await look('Bis morgen früh');
  await tab.page.keyboard.press('Escape');
  await tab.click('Mehr');
  await look('Absender zum VIP machen');
  await tab.click('Absender zum VIP machen');
  await look('Dieser Absender ist ein VIP');
  await tab.click('Ausblenden');
  await tab.click('Pause');
  await look('Bis ich fortsetze');
  await tab.click('Für 1 Stunde');
  await look('Pausiert bis');
  await tab.click('Fortsetzen');
  await look('sofort melden', '/rules');
  await tab.click('Arbeit');
  await look('Passende Mails');
  await look('Wird überwacht', '/accounts');
  await tab.click(mailbox.user);
  await tab.type('Passwort', 'falsch');
  await tab.click('Testen');
  await look('Gescheitert bei: Anmeldung');
  await tab.page.evaluate(() => location.assign('#/activity'));
  await openActivity(tab, 'Frage');
  await look('hat sie genommen');
  const [{ id }] = browser.rulie.query('SELECT id FROM mails ORDER BY rowid');
  const screens = {
    '/report': 'Unterbrechung',
    '/proposal': 'Was mich braucht',
    '/pause': 'Pause starten',
    '/waiting': 'Nichts ist offen',
    '/waiting/sent': 'Termin?',
    '/destinations/ntfy': 'Auf deinem Handy',
    '/destinations/webhook': 'Signaturschlüssel',
    '/restore': 'bevor etwas gespeichert wird',
    [`/mail/${id}`]: 'Eingang',
    '/settings': 'Erweitert',
    '/import': 'Thunderbird-Profil',
  };
  for (const [route, text] of Object.entries(screens)) {
    await look(text, route);
  }
  const upload = async (path) => (await tab.page.$('input[type=file]')).uploadFile(path);
  await upload(browser.rulie.file('kaputt.json', '[{"name": "A" "B"}]'));
  await look('davor fehlt ein Komma');
  const entry = (name, value) => `<entry><apps:property name="${name}" value="${value}"/></entry>`;
  await upload(
    browser.rulie.file(
      'filter.xml',
      `<feed>${entry('subject', 'Angebot')}${entry('hasTheWord', 'a AROUND 3 b')}</feed>`,
    ),
  );
  await look('Mails mit einem Betreff, der');
});
