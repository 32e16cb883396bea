import { signal } from '@preact/signals-core';
import host from '../locales/en/host.json';
import pages from '../locales/en/pages.json';
import type { Warnings } from '../native-host/api/words.ts';
import type { Problem } from '../native-host/base/errors.ts';
import { type IntlLocale, intlLocale } from '../native-host/words/intl-locale.ts';
import type { Language } from '../native-host/words/languages.ts';
import { type Catalogue, canRender, render } from '../native-host/words/render.ts';
import type { Words } from '../native-host/words/words.ts';

export type WordKey = keyof typeof host | keyof typeof pages;

const RIGHT_TO_LEFT = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]/;

/** Whatever is rendered from it follows a change of language. */
export const locale = signal(localeOf('en', {}));

export function localeOf(language: Language, translation: Catalogue, region?: string): IntlLocale {
  return { ...intlLocale(language, { ...host, ...pages, ...translation }, region), embed: isolate };
}

/** A message in the user's language. `values` fill in $1, $2 and so on, and the first chooses among plurals. */
export function say(id: WordKey, ...values: Words[]): string {
  return translate({ id, values });
}

export function translate(words: Words): string {
  return render(words, locale.value);
}

/** For what the host gives both as words and in English. A newer host may use words that are unknown here. */
export function translateOr(words: Words | undefined, english: string): string {
  return words !== undefined && canRender(words, locale.value) ? translate(words) : english;
}

export function translateProblem({
  words,
  message,
  remedy,
}: Problem): Pick<Problem, 'message' | 'remedy'> {
  return {
    message: translateOr(words?.message, message),
    remedy: translateOr(words?.remedy, remedy),
  };
}

export function translateWarnings({ warnings, warningWords }: Warnings): string[] {
  return warnings.map((english, index) => translateOr(warningWords[index], english));
}

/** Right-to-left text is isolated, or it would pull the words around it into its direction. */
function isolate(text: string): string {
  return RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text;
}

/** For a select: each value with its words. */
export function sayEach<Value extends string>(
  values: readonly Value[],
  idOf: (value: Value) => WordKey,
): Record<Value, string> {
  return Object.fromEntries(values.map((value) => [value, say(idOf(value))])) as Record<
    Value,
    string
  >;
}
