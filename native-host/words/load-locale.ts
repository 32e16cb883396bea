import { ENGLISH } from './english.ts';
import type { Language } from './languages.ts';
import type { Locale } from './render.ts';

const loaded = new Map<Language, Locale>([['en', ENGLISH]]);

/** A translation is read when it is first needed. If it cannot be, English is better than silence. */
export async function loadLocale(language: Language): Promise<Locale> {
  try {
    const locale = loaded.get(language) ?? (await readLocale(language));
    loaded.set(language, locale);
    return locale;
  } catch {
    return ENGLISH;
  }
}

async function readLocale(language: Language): Promise<Locale> {
  const { intlLocale } = await import('./intl-locale.ts');
  const { default: messages } = await import(`../../locales/${language}/host.json`);
  return intlLocale(language, messages, language);
}
