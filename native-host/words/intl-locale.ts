import type { Language } from './languages.ts';
import type { Catalogue, Locale } from './render.ts';

export interface IntlLocale extends Locale {
  region?: string;
  dates(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat;
}

/**
 * Numbers and times are written as in `region`, a language tag, or else as on this computer. Each formatter is slow
 * to make, and so is made when it is first used.
 */
export function intlLocale(language: Language, messages: Catalogue, region?: string): IntlLocale {
  const made = new Map<unknown, unknown>();
  function once<Formatter>(key: unknown, make: () => Formatter): Formatter {
    if (!made.has(key)) {
      made.set(key, make());
    }
    return made.get(key) as Formatter;
  }
  const dates: IntlLocale['dates'] = (options) =>
    once(JSON.stringify(options), () => new Intl.DateTimeFormat(region, options));
  const count = (value: number): string =>
    once('number', () => new Intl.NumberFormat(region)).format(value);
  return {
    language,
    messages,
    region,
    dates,
    plural: (value) => once('plural', () => new Intl.PluralRules(language)).select(value),
    list(items, joint) {
      const type = joint === 'and' ? 'conjunction' : 'disjunction';
      // The English of the catalogue is British, which sets no comma before the last item.
      const tag = language === 'en' ? 'en-GB' : language;
      return once(joint, () => new Intl.ListFormat(tag, { type })).format(items);
    },
    formats: {
      count,
      amount: count,
      timeOfDay: (time) => dates({ timeStyle: 'short', timeZone: 'UTC' }).format(time),
      // The year 2001 began on a Monday.
      weekday: (day) =>
        dates({ weekday: 'short', timeZone: 'UTC' }).format(Date.UTC(2001, 0, 1 + day)),
      clockTime: (instant) => dates({ timeStyle: 'medium' }).format(instant),
    },
  };
}
