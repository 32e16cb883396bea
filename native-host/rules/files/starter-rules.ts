import { HOUR } from '../../base/durations.ts';
import { inEnglish } from '../../words/english.ts';
import { phrase } from '../../words/words.ts';
import type { Kind } from '../model.ts';

/** The rules that the first run proposes, in their order. */
export const STARTERS = [
  'vips',
  'codes',
  'alerts',
  'needsMe',
  'people',
  'newsletters',
  'rest',
] as const;
export type Starter = (typeof STARTERS)[number];

const NEWSLETTER_TIME = 18 * HOUR;
const REST_TIMES = [9 * HOUR, 13 * HOUR, 17 * HOUR];

/** The same on every computer, so that a backup or an export finds its starters again. */
export function idOfStarter(starter: Starter): string {
  return `52756c69-6500-4000-8000-00000000000${STARTERS.indexOf(starter) + 1}`;
}

/** In the form of a rules file. A digest leaves out what one of the user's own rules has told of. */
export function starterRule(
  starter: Starter,
  name = inEnglish(phrase(`starter_${starter}`)),
): object {
  const atOnce = (...kinds: Kind[]): object => ({
    filters: ofKinds(kinds),
    notificationSchedule: { type: 'immediately' },
  });
  const later = (type: string, time: number | number[]): object => ({
    notificationSchedule: { type, time },
    skipNotified: true,
  });
  const shapes: Record<Starter, object> = {
    vips: { ...atOnce('vip'), sound: 'chime', breaksThrough: true },
    codes: atOnce('code', 'signInLink'),
    alerts: { ...atOnce('alert'), sound: 'bell' },
    needsMe: { ...atOnce('needsMe'), sound: 'chime' },
    people: { filters: ofKinds(['person']), ...later('every', HOUR) },
    newsletters: { filters: ofKinds(['newsletter']), ...later('at', NEWSLETTER_TIME) },
    rest: { fallback: true, filters: [], ...later('at', REST_TIMES) },
  };
  return { id: idOfStarter(starter), name, stop: true, ...shapes[starter] };
}

function ofKinds(query: Kind[]): object[] {
  return [{ type: 'include', field: 'kind', match: 'is', query }];
}
