import browser from 'webextension-polyfill';
import type { Settings } from '../native-host/api/settings.ts';
import { chooseLanguage, type Language } from '../native-host/words/languages.ts';
import type { Catalogue } from '../native-host/words/render.ts';
import { locale, localeOf } from './words.ts';

let wanted: Language = 'en';

/** That of its menus. Where Rulie does not speak it, the first that it does of those that pages are asked in. */
export function browserLanguage(): Language {
  return chooseLanguage([browser.i18n.getUILanguage(), ...navigator.languages]);
}

/** Resolves once all words are in that language. English is built in, and a translation is fetched. */
export async function speak(setting: Settings['language']): Promise<void> {
  const language = setting === 'auto' ? browserLanguage() : setting;
  wanted = language;
  if (language !== locale.peek().language || regionFor(language) !== locale.peek().region) {
    const messages = language === 'en' ? {} : await fetchTranslation(language);
    if (wanted === language) {
      locale.value = localeOf(language, messages, regionFor(language));
    }
  }
}

async function fetchTranslation(language: Language): Promise<Catalogue> {
  return (await fetch(browser.runtime.getURL(`words/${language}.json`))).json();
}

/** Dates keep the browser's own form, such as Swiss German's, unless that would mix two of Rulie's languages. */
function regionFor(language: Language): string | undefined {
  if (language === chooseLanguage([browser.i18n.getUILanguage()])) {
    return undefined;
  }
  return language === 'en' ? 'en-GB' : language;
}
