import type { Language } from './languages.ts';
import type { Formatted, Listed, Phrase, Words } from './words.ts';

/** A message that depends on its first value has a form for each of the language's plural categories. */
type Message = string | ({ other: string } & Partial<Record<Intl.LDMLPluralRule, string>>);

export type Catalogue = Record<string, Message>;

/** A language's messages, and its ways with plurals, lists, numbers and times. */
export interface Locale {
  language: Language;
  messages: Catalogue;
  plural(count: number): Intl.LDMLPluralRule;
  list(items: string[], joint: Listed['joint']): string;
  formats: Record<Formatted['format'] | 'count', (value: number) => string>;
  /** Applied to outside text that is put into a message. */
  embed?(text: string): string;
}

export function render(words: Words, locale: Locale): string {
  if (typeof words === 'string') {
    return words;
  }
  if (typeof words === 'number') {
    return locale.formats.count(words);
  }
  if ('id' in words) {
    return renderPhrase(words, locale);
  }
  if ('parts' in words) {
    return words.parts.map((part) => render(part, locale)).join(words.separator);
  }
  if ('items' in words) {
    const items = words.items.map((item) => renderValue(item, locale));
    return locale.list(items, words.joint);
  }
  return locale.formats[words.format](words.value);
}

/** False for words from a newer host that has messages which this catalogue lacks. */
export function canRender(words: Words, locale: Locale): boolean {
  if (typeof words !== 'object') {
    return true;
  }
  if ('format' in words) {
    return words.format in locale.formats;
  }
  if ('id' in words && !Object.hasOwn(locale.messages, words.id)) {
    return false;
  }
  return innerWordsOf(words).every((each) => canRender(each, locale));
}

function innerWordsOf(words: Exclude<Words, string | number | Formatted>): Words[] {
  if ('id' in words) {
    return words.values ?? [];
  }
  return 'parts' in words ? words.parts : words.items;
}

function renderPhrase({ id, values = [] }: Phrase, locale: Locale): string {
  const message = locale.messages[id] ?? id;
  const form =
    typeof message === 'string'
      ? message
      : (message[locale.plural(Number(values[0]))] ?? message.other);
  return form.replace(/\$(\d)/g, (_, place: string) =>
    renderValue(values[Number(place) - 1] ?? '', locale),
  );
}

function renderValue(value: Words, locale: Locale): string {
  return typeof value === 'string' && locale.embed ? locale.embed(value) : render(value, locale);
}
