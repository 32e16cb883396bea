import messages from '../../locales/en/host.json' with { type: 'json' };
import { formatClockTime } from './clock-time.ts';
import { type Locale, render } from './render.ts';
import type { Words } from './words.ts';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** The language of the API and the command line. It does without `Intl`, which takes ten megabytes. */
export const ENGLISH: Locale = {
  language: 'en',
  messages,
  plural: (count) => (count === 1 ? 'one' : 'other'),
  list: (items, joint) =>
    items.length < 2 ? items.join() : `${items.slice(0, -1).join(', ')} ${joint} ${items.at(-1)}`,
  formats: {
    count: String,
    amount: (amount) => String(amount).replace(/\B(?=(\d{3})+$)/g, ','),
    timeOfDay: formatClockTime,
    weekday: (day) => WEEKDAYS[day] ?? '',
    clockTime: (instant) => new Date(instant).toTimeString().slice(0, 'HH:MM:SS'.length),
  },
};

export function inEnglish(words: Words): string {
  return render(words, ENGLISH);
}
