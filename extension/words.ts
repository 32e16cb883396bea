import browser from 'webextension-polyfill';
import type messages from './_locales/en/messages.json';

export type WordKey = keyof typeof messages;
type Counted<Key> = Key extends `${infer Stem}Other` ? Stem : never;

const RIGHT_TO_LEFT = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]/;

/** A message in the user's language. `values` fill in $1, $2 and so on. */
export function say(key: WordKey, ...values: (string | number)[]): string {
  return browser.i18n.getMessage(key, values.map(asText));
}

/** Says a message that has a singular and a plural form. The count is $1. */
export function sayCount(
  stem: Counted<WordKey>,
  count: number,
  ...values: (string | number)[]
): string {
  return say(`${stem}${count === 1 ? 'One' : 'Other'}`, count, ...values);
}

/** Right-to-left text is isolated, or it would pull the words around it into its direction. */
function asText(value: string | number): string {
  if (typeof value === 'number') {
    return value.toLocaleString();
  }
  return RIGHT_TO_LEFT.test(value) ? `\u2068${value}\u2069` : value;
}
