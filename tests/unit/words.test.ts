import { expect, test } from 'vitest';
import { inLanguage, wordingOf } from '../../native-host/api/wording.ts';
import { parseRule } from '../../native-host/rules/files/parse-rule.ts';
import { describeRule } from '../../native-host/rules/wording/wording.ts';
import { chooseLanguage } from '../../native-host/words/languages.ts';
import { loadLocale } from '../../native-host/words/load-locale.ts';
import { render } from '../../native-host/words/render.ts';
import { phrase } from '../../native-host/words/words.ts';
import { filter, rule } from '../support/rules.ts';
import { utc } from '../support/zones.ts';

test.each([
  ['en', '0 mails, 1 mail, 20000 mails'],
  ['de', '0 Mails, 1 Mail, 20.000 Mails'],
  ['es', '0 correos, 1 correo, 20.000 correos'],
  ['fr', '0 message, 1 message, 20\u202F000 messages'],
])('%s counts in its own way', async (language, counted) => {
  const locale = await loadLocale(language);
  expect([0, 1, 20_000].map((count) => render(phrase('mails', count), locale)).join(', ')).toBe(
    counted,
  );
});

test.each([
  [
    'en',
    'Mail from a@x.example, b@x.example or otto@x.example, on Mon and Thu 08:00–17:30: a digest at 09:00 and 13:00',
  ],
  [
    'de',
    'Mails von a@x.example, b@x.example oder otto@x.example, Mo und Do 08:00–17:30: je eine Übersicht um 09:00 und 13:00',
  ],
  [
    'es',
    'Correo de a@x.example, b@x.example u otto@x.example, lun y jue de 8:00 a 17:30: un resumen a las 9:00 y 13:00',
  ],
  [
    'fr',
    'Messages de a@x.example, b@x.example ou otto@x.example, lun. et jeu. de 08:00 à 17:30\u00A0: un récapitulatif à 09:00 et 13:00',
  ],
])('%s has its own lists, days and times in a rule', async (language, sentence) => {
  const written = rule('R', {
    filters: [filter('from', 'is', ['a@x.example', 'b@x.example', 'otto@x.example'])],
    timeframes: [{ type: 'between', time: ['8:00', '17:30'], days: ['mon', 'thu'] }],
    notificationSchedule: { type: 'at', time: ['9:00', '13 Uhr'] },
  });
  expect(render(describeRule(parseRule(written, utc)), await loadLocale(language))).toBe(sentence);
});

test('outside text is never taken for a placeholder', async () => {
  expect(render(phrase('labelled', '$2 $&', '$1'), await loadLocale('de'))).toBe('$2 $&: $1');
});

test('words from a newer host, and stored ones from an older, are shown in their English', async () => {
  const german = await loadLocale('de');
  const newer = {
    title: 'New',
    message: 'Text',
    words: { title: phrase('labelled', { id: 'unknown' }), message: phrase('open') },
  };
  expect(inLanguage(newer, german)).toMatchObject({ title: 'New', message: 'Text' });
  expect(inLanguage(wordingOf({ title: 'Old', message: 'Text' }), german)).toMatchObject({
    title: 'Old',
    message: 'Text',
  });
});

test('the first language that Rulie speaks is chosen, or else English', () => {
  const wishes = [['de-AT', 'fr'], ['nl', 'es-419', 'en'], ['en-GB', 'de'], ['ja'], []];
  expect(wishes.map(chooseLanguage)).toEqual(['de', 'es', 'en', 'en', 'en']);
});
