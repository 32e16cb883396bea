import { inEnglish } from '../words/english.ts';
import { canRender, type Locale, render } from '../words/render.ts';
import type { TitledWords, Wording } from './notification.ts';

export function wordingOf({ title, message }: TitledWords): Wording {
  return { title: inEnglish(title), message: inEnglish(message), words: { title, message } };
}

/** With its title and message in that language, unless they have words that the locale lacks. */
export function inLanguage<Worded extends Wording>(worded: Worded, locale: Locale): Worded {
  const { title, message } = worded.words;
  return canRender(title, locale) && canRender(message, locale)
    ? { ...worded, title: render(title, locale), message: render(message, locale) }
    : worded;
}
