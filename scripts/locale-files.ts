import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { LANGUAGES, type Language } from '../native-host/words/languages.ts';

/** Writes what the browser shows of the extension, and each translation as one file for the pages to fetch. */
export const localeFiles: Plugin = {
  name: 'locale-files',
  generateBundle() {
    const emit = (fileName: string, content: object): unknown =>
      this.emitFile({ type: 'asset', fileName, source: JSON.stringify(content) });
    for (const language of LANGUAGES) {
      const messages = { ...readCatalogue(language, 'host'), ...readCatalogue(language, 'pages') };
      const extensionDescription = { message: messages.extensionDescription };
      emit(`_locales/${language}/messages.json`, { extensionDescription });
      if (language !== 'en') {
        emit(`words/${language}.json`, messages);
      }
    }
  },
};

export function readCatalogue(language: Language, part: string): Record<string, string> {
  return JSON.parse(readFileSync(`locales/${language}/${part}.json`, 'utf8'));
}
