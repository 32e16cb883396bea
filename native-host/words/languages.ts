/** Each has a folder in `locales`. Its name is written in the language itself. */
export const LANGUAGE_NAMES = { en: 'English', de: 'Deutsch', es: 'Español', fr: 'Français' };

export type Language = keyof typeof LANGUAGE_NAMES;

export const LANGUAGES = Object.keys(LANGUAGE_NAMES) as [Language, ...Language[]];

/** The first of these language tags, such as de-AT, that Rulie speaks. */
export function chooseLanguage(tags: readonly string[]): Language {
  const wanted = tags.map((tag) => tag.split('-')[0] as Language);
  return wanted.find((each) => LANGUAGES.includes(each)) ?? 'en';
}
