import { HOUR } from '../../base/durations.ts';
import type { Kind } from '../model.ts';

/** The rules that the first run proposes. */
export const STARTERS = ['people', 'codes', 'newsletters', 'rest'] as const;
export type Starter = (typeof STARTERS)[number];

export const NEWSLETTER_TIME = 18 * HOUR;

/** In the form of a rules file. No mail matches two of them. */
export function starterRule(starter: Starter, name: string): object {
  const shapes: Record<Starter, object> = {
    people: {
      filters: [ofKinds('include', 'person', 'reply'), ofKinds('exclude', 'code')],
      notificationSchedule: { type: 'immediately' },
      sound: 'chime',
    },
    codes: { filters: [ofKinds('include', 'code')], notificationSchedule: { type: 'immediately' } },
    newsletters: {
      filters: [ofKinds('include', 'newsletter'), ofKinds('exclude', 'code', 'reply')],
      notificationSchedule: { type: 'at', time: NEWSLETTER_TIME },
    },
    rest: { fallback: true, notificationSchedule: { type: 'every', time: HOUR } },
  };
  return { name, skipNotified: true, ...shapes[starter] };
}

function ofKinds(type: 'include' | 'exclude', ...query: Kind[]): object {
  return { type, field: 'kind', match: 'is', query };
}
