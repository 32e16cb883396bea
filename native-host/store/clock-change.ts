import type { Database } from './database.ts';

/** Recorded by the former clock. What was recorded in the moments since it was set is right already. */
const isEarlier = (time: string): string => `(${time} > @now OR ${time} < @setAt)`;

/** By the former clock this time had passed, and by the new one it lies ahead. */
const isAheadAgain = (time: string): string => `${time} BETWEEN @now + 1 AND @now + @by`;

const SHIFTS = [
  `UPDATE events SET at = at - @by WHERE at > @now OR (at < @setAt AND mail_id IN (
     SELECT mail_id FROM deliveries WHERE wait > 0 OR reason = 'snooze'))`,
  `UPDATE events SET due = due - @by WHERE kind = 'snoozed' AND ${isAheadAgain('due')} AND at < @setAt`,
  // A repeat and a snooze of the usual length are lengths of time. Any other delivery is for a time of day.
  `UPDATE deliveries SET due = due - @by, scheduled_at = scheduled_at - @by
   WHERE ${isEarlier('scheduled_at')} AND (due <= @now + @by OR reason = 'repeat'
     OR (reason = 'snooze' AND cause IN (SELECT id FROM events WHERE due IS NULL)))`,
  'UPDATE deliveries SET scheduled_at = scheduled_at - @by WHERE scheduled_at > @now',
  `UPDATE messages SET next_attempt_at = next_attempt_at - @by, refused_at = refused_at - @by
   WHERE state IN ('unsent', 'unknown') AND ${isEarlier('created_at')}`,
  `UPDATE holds SET until = until - @by WHERE ${isAheadAgain('until')} AND ${isEarlier('since')}`,
  'UPDATE OR REPLACE holds SET since = since - @by WHERE since > @now',
  `UPDATE undecided SET since = since - @by WHERE ${isEarlier('since')}`,
  "UPDATE destinations SET trouble = json_replace(trouble, '$.problem.retryAt', trouble ->> '$.problem.retryAt' - @by)",
  "UPDATE accounts SET back_off = json_replace(back_off, '$.retryAt', back_off ->> 'retryAt' - @by)",
];

/** The clock was set back by `by`, at some moment between `setAt` and `now` on the new clock. */
export interface SetBack {
  by: number;
  setAt: number;
  now: number;
}

/** Moves what is stored back with the clock, so that no wait grows and nothing that was over begins again. */
export function followClock(database: Database, setBack: SetBack): void {
  database.transaction(() => {
    for (const shift of SHIFTS) {
      database.run(shift, { ...setBack });
    }
  });
}

/** For a start. If the clock shows less than a time that was recorded, it was set back while Rulie did not run. */
export function findSetBack(database: Database, now: number): SetBack | undefined {
  const query = `SELECT max(time) FROM (SELECT max(at) AS time FROM events
    UNION ALL SELECT max(scheduled_at) FROM deliveries UNION ALL SELECT max(since) FROM holds)`;
  const by = (database.cell<number>(query) ?? 0) - now;
  return by > 0 ? { by, setAt: now, now } : undefined;
}
