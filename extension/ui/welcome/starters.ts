import { HOUR } from '../../../native-host/base/durations.ts';
import { say } from '../../words.ts';

export const STARTERS = ['people', 'codes', 'work', 'daily'] as const;
export type Starter = (typeof STARTERS)[number];

const AT_ONCE = { type: 'immediately' };

/** In the form of a rules file. `people` are addresses, domains or names. */
export function starterRule(starter: Starter, people: string[]): object {
  const shapes: Record<Starter, object> = {
    people: { filters: sendersFilters(people), notificationSchedule: AT_ONCE, sound: 'chime' },
    codes: {
      filters: [{ field: 'subject', match: 'contains', query: say('codeWords').split(', ') }],
      notificationSchedule: AT_ONCE,
    },
    work: {
      timeframes: [
        { type: 'between', time: ['09:00', '17:00'], days: ['mon', 'tue', 'wed', 'thu', 'fri'] },
      ],
      notificationSchedule: { type: 'every', time: HOUR },
    },
    daily: { notificationSchedule: { type: 'at', time: '18:00' } },
  };
  return { name: say(`starter_${starter}`), ...shapes[starter] };
}

/** A whole address or domain is matched exactly, so that a look-alike does not pass for it. */
function sendersFilters(people: string[]): object[] {
  const matchOf = (term: string): string => {
    if (!/@.+\./.test(term)) {
      return 'contains';
    }
    return term.startsWith('@') ? 'endsWith' : 'is';
  };
  return [...Map.groupBy(people, matchOf)].map(([match, query]) => ({
    field: 'from',
    match,
    query,
  }));
}
