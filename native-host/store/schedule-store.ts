import { SNOOZE } from '../api/actions.ts';
import type { Database } from './database.ts';

/** One mail waiting under one rule. */
export interface Entry {
  mailId: string;
  ruleId: string;
  accountId: string;
  arrivedAt: number;
  due: number;
  scheduledAt: number;
  /** 1 while its rule and account are both switched on. */
  isActive: number;
}

export type EntryKey = Pick<Entry, 'mailId' | 'ruleId'>;
export type Scope = { ruleId?: string; accountId?: string };

const IS_ACTIVE = `(coalesce(rules.rule ->> 'enabled', 1) AND accounts.fields ->> 'enabled')`;

/**
 * An entry is dropped by not being selected here, rather than by being deleted. So it comes back
 * when its mail is unread again, is moved back, or its rule is restored.
 */
const PENDING = `
  FROM schedule
  CROSS JOIN mails ON mails.id = mail_id AND state = 'unread'
  LEFT JOIN rules ON rules.id = rule_id
  CROSS JOIN accounts ON accounts.id = account_id
    AND (rules.id IS NOT NULL OR rule_id = '${SNOOZE.id}')`;

const SELECT_PENDING = `
  SELECT mail_id AS mailId, rule_id AS ruleId, account_id AS accountId, arrived_at AS arrivedAt,
    due, scheduled_at AS scheduledAt, ${IS_ACTIVE} AS isActive
  ${PENDING}`;

const IN_ORDER_OF_ARRIVAL = 'ORDER BY arrived_at, mails.rowid, rules.position';

export class ScheduleStore {
  constructor(private readonly database: Database) {}

  add(entry: EntryKey & Pick<Entry, 'due' | 'scheduledAt'>): void {
    this.database.run(
      `REPLACE INTO schedule (mail_id, rule_id, due, scheduled_at)
       VALUES (@mailId, @ruleId, @due, @scheduledAt)`,
      { ...entry },
    );
  }

  pending({ ruleId, accountId }: Scope): Entry[] {
    return this.database.all<Entry>(
      `${SELECT_PENDING}
       WHERE rule_id = coalesce(?, rule_id) AND account_id = coalesce(?, account_id)
       ORDER BY due, arrived_at, mails.rowid, rules.position`,
      ruleId ?? null,
      accountId ?? null,
    );
  }

  /** Active entries that are due and not yet part of a notification. */
  due(now: number): Entry[] {
    return this.database.all<Entry>(
      `${SELECT_PENDING} WHERE due <= ? AND +notification_id IS NULL AND ${IS_ACTIVE}
       ${IN_ORDER_OF_ARRIVAL}`,
      now,
    );
  }

  /** The active entries of a notification that is not confirmed yet. */
  entriesOf(notificationId: string): Entry[] {
    return this.database.all<Entry>(
      `${SELECT_PENDING} WHERE notification_id = ? AND ${IS_ACTIVE} ${IN_ORDER_OF_ARRIVAL}`,
      notificationId,
    );
  }

  nextDueAfter(now: number): number | undefined {
    return this.database.get<{ due: number }>(
      `SELECT due ${PENDING} WHERE due > ? AND ${IS_ACTIVE} ORDER BY due LIMIT 1`,
      now,
    )?.due;
  }

  /** Dropped entries too, since they may be restored. */
  allOf(ruleId: string): Pick<Entry, 'mailId' | 'arrivedAt' | 'due' | 'scheduledAt'>[] {
    return this.database.all(
      `SELECT mail_id AS mailId, arrived_at AS arrivedAt, due, scheduled_at AS scheduledAt
       FROM schedule JOIN mails ON mails.id = mail_id WHERE rule_id = ?`,
      ruleId,
    );
  }

  scheduledRuleIds(): string[] {
    return this.database
      .all<{ id: string }>('SELECT DISTINCT rule_id AS id FROM schedule')
      .map(({ id }) => id);
  }

  setDue({ mailId, ruleId }: EntryKey, due: number): void {
    this.database.run(
      'UPDATE schedule SET due = ? WHERE mail_id = ? AND rule_id = ?',
      due,
      mailId,
      ruleId,
    );
  }

  /** Gives the number of pending entries among those deleted. */
  clear(scope: Scope): number {
    return this.database.transaction(() => {
      const cleared = this.pending(scope).length;
      this.database.run(
        `DELETE FROM schedule WHERE rule_id = coalesce(?, rule_id)
           AND mail_id IN (SELECT id FROM mails WHERE account_id = coalesce(?, account_id))`,
        scope.ruleId ?? null,
        scope.accountId ?? null,
      );
      return cleared;
    });
  }

  /** Deletes dropped entries for good once they are too far past their time to be restored. */
  deleteLapsed(dueBefore: { ifRead: number; ifGone: number; ifRuleDeleted: number }): void {
    this.database.run(
      `DELETE FROM schedule WHERE due <= @ifRead AND (
         CASE (SELECT state FROM mails WHERE id = mail_id)
           WHEN 'read' THEN 1 WHEN 'gone' THEN due <= @ifGone ELSE 0 END
         OR (due <= @ifRuleDeleted AND rule_id NOT IN (SELECT id FROM rules UNION SELECT '${SNOOZE.id}'))
       )`,
      dueBefore,
    );
  }
}
