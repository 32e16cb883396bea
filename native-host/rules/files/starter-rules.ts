import { HOUR } from '../../base/durations.ts';
import type { Kind } from '../model.ts';

/** The rules that the first run proposes, in their order. */
export const STARTERS = ['codes', 'people', 'newsletters', 'rest'] as const;
export type Starter = (typeof STARTERS)[number];

export const NEWSLETTER_TIME = 18 * HOUR;

/** The same on every computer, so that a backup or an export finds its starters again. */
export const STARTER_IDS: Record<Starter, string> = {
  codes: '52756c69-6500-4000-8000-000000000002',
  people: '52756c69-6500-4000-8000-000000000005',
  newsletters: '52756c69-6500-4000-8000-000000000006',
  rest: '52756c69-6500-4000-8000-000000000007',
};

const AT_ONCE = { type: 'immediately' };

/** In the form of a rules file. */
export function starterRule(starter: Starter, name: string): object {
  const shapes: Record<Starter, object> = {
    codes: { filters: ofKinds('code'), notificationSchedule: AT_ONCE },
    people: { filters: ofKinds('person', 'reply'), notificationSchedule: AT_ONCE, sound: 'chime' },
    newsletters: {
      filters: ofKinds('newsletter'),
      notificationSchedule: { type: 'at', time: NEWSLETTER_TIME },
    },
    rest: { fallback: true, notificationSchedule: { type: 'every', time: HOUR } },
  };
  return { id: STARTER_IDS[starter], name, stop: true, ...shapes[starter] };
}

function ofKinds(...query: Kind[]): object[] {
  return [{ field: 'kind', match: 'is', query }];
}
