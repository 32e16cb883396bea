import { HOUR } from '../../../native-host/base/durations.ts';
import type { Rule } from '../../../native-host/rules/model.ts';
import {
  NO_QUIET_HOURS,
  parseQuietHours,
  QuietHours,
} from '../../../native-host/rules/time/quiet-hours.ts';
import { localZone } from '../../../native-host/rules/time/wall-clock.ts';
import { rules, settings } from './data.ts';

export const USUAL_NIGHT: [number, number] = [22 * HOUR, 7 * HOUR];

/** The hours outside quiet hours, written as a rule's timeframes. */
export function loudHours(quietHours: string): Pick<Rule, 'timeframes' | 'timeframeMatch'> {
  const time = parseQuietHours(quietHours);
  return { timeframes: time ? [{ id: '', type: 'notBetween', time }] : [], timeframeMatch: 'all' };
}

/**
 * When a rule's notification that is due at `due` will be shown, once quiet hours are allowed for.
 */
export function afterQuietHours(due: number, ruleId: string): number {
  const setting = settings.value.value?.quietHours ?? NO_QUIET_HOURS;
  const end = new QuietHours(setting, localZone).endAfter(Math.max(due, Date.now()));
  return end === null || rules.value.value?.find(({ id }) => id === ruleId)?.urgent ? due : end;
}
