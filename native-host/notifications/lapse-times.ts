import { DAY, MINUTE } from '../base/durations.ts';
import type { LapseTimes } from '../store/schedule-store.ts';

/** How long past its time a dropped entry can still be restored. */
const UNDO_MOVE_WITHIN = 10 * MINUTE;
const UNDO_RULE_WITHIN = DAY;

export function lapseTimes(now: number, mailCheckPeriod: number): LapseTimes {
  return {
    ifRead: now,
    ifGone: now - UNDO_MOVE_WITHIN - mailCheckPeriod,
    ifRuleDeleted: now - UNDO_RULE_WITHIN,
  };
}
