import browser from 'webextension-polyfill';
import type messages from './_locales/en/messages.json';

export type WordKey = keyof typeof messages;
type Counted<Key> = Key extends `${infer Stem}Other` ? Stem : never;

export const LOCALE: string = browser.i18n.getUILanguage();

/** A message in the user's language. `values` fill in $1, $2 and so on. */
export function say(key: WordKey, ...values: (string | number)[]): string {
  const texts = values.map((value) => (typeof value === 'number' ? value.toLocaleString() : value));
  return browser.i18n.getMessage(key, texts);
}

/** For a message that has a form for one and another for the rest. The count is $1. */
export function sayCount(
  stem: Counted<WordKey>,
  count: number,
  ...values: (string | number)[]
): string {
  return say(`${stem}${count === 1 ? 'One' : 'Other'}`, count, ...values);
}
