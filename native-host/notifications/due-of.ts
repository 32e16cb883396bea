import type { Rule } from '../rules/model.ts';
import { dueTime } from '../rules/time/due-time.ts';
import type { Zone } from '../rules/time/wall-clock.ts';

/** An entry's due time. A server whose clock runs ahead must not delay what is wanted at once. */
export function dueOf(rule: Rule, arrivedAt: number, scheduledAt: number, zone: Zone): number {
  const due = dueTime(rule, arrivedAt, zone);
  const isAtOnce = rule.notificationSchedule.type === 'immediately' && due === arrivedAt;
  return isAtOnce ? Math.min(due, scheduledAt) : due;
}
