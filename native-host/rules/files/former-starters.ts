import { HOUR } from '../../base/durations.ts';
import { type Rule, termsOf } from '../model.ts';
import { STARTERS, type Starter } from './starter-rules.ts';

/** The filters of the set in which every person's mail rings, by the starter that takes each one's place. */
const FORMER_FILTERS: Partial<Record<Starter, string>> = {
  codes: 'include kind code',
  needsMe: 'include kind person reply; exclude kind code',
  newsletters: 'include kind newsletter; exclude kind code reply',
  rest: '',
};

/** The saved rules of that set. It counts as there only while its rule for people still rings for all of them. */
export function findFormerStarters(saved: Rule[]): Map<Starter, Rule> {
  const found = new Map<Starter, Rule>();
  for (const starter of STARTERS) {
    const rule = saved.find(
      (each) =>
        isPlain(each) &&
        Boolean(each.fallback) === (starter === 'rest') &&
        filtersOf(each) === FORMER_FILTERS[starter],
    );
    if (rule) {
      found.set(starter, rule);
    }
  }
  return found.get('needsMe')?.notificationSchedule.type === 'immediately' ? found : new Map();
}

/**
 * A starter in the place of a former one. It keeps that one's id, and so its waiting mail, and what the
 * user has chosen for it: its destinations, its sound and its times.
 */
export function inPlaceOf(former: Rule, starter: Rule): Rule {
  const { id, alsoSend, sound, notificationSchedule } = former;
  const isUnchosen = former.fallback && notificationSchedule.time === HOUR;
  return { ...starter, id, alsoSend, sound, ...(!isUnchosen && { notificationSchedule }) };
}

function isPlain({ enabled, accounts, timeframes, urgent, breaksThrough }: Rule): boolean {
  return enabled && !accounts && timeframes.length === 0 && !urgent && !breaksThrough;
}

function filtersOf({ filters }: Rule): string {
  return filters
    .map((filter) => [filter.type, filter.field, ...termsOf(filter)].join(' '))
    .join('; ');
}
