import { SNOOZE } from '../api/actions.ts';
import type { Upcoming } from '../api/notification.ts';
import type { Database } from './database.ts';
import { FATE_OF_ENTRY, IS_SKIPPED } from './decision-store.ts';
import { IS_MUTED } from './mute-store.ts';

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
  /** 1 when the user has asked to see it now. */
  isAsked: number;
  /** 1 when its mail was found to hold a sign-in code. */
  hasCode: number | null;
  /** The notification that it shows again, for an urgent rule. */
  repeats: string | null;
  /** 1 for one that was made to wait for a destination, and so is not fresh however new its mail is. */
  hasWaited?: number;
  /** When it would have been due, had its mail been found on arrival. Absent where that is `due`. */
  idealDue?: number;
}

export type EntryKey = Pick<Entry, 'mailId' | 'ruleId'>;
export type Scope = { ruleId?: string; accountId?: string };

/** Dropped entries that were due before these times can no longer be restored. */
export type LapseTimes = { ifRead: number; ifGone: number; ifRuleDeleted: number };

export const IS_ACTIVE = `(coalesce(rules.rule ->> 'enabled', 1) AND accounts.fields ->> 'enabled')`;

/**
 * An entry is dropped by not being selected here, rather than by being deleted. So it comes back
 * when its mail is unread again, is moved back or unmuted by undo, or its rule is restored.
 */
const PENDING = `
  FROM schedule
  CROSS JOIN mails ON mails.id = mail_id AND state = 'unread' 
    AND NOT ${IS_SKIPPED} AND NOT ${IS_MUTED}
  LEFT JOIN rules ON rules.id = rule_id
  CROSS JOIN accounts ON accounts.id = account_id
    AND (rules.id IS NOT NULL OR rule_id = '${SNOOZE.id}')`;

const SELECT_PENDING = `
  SELECT mail_id AS mailId, rule_id AS ruleId, account_id AS accountId, arrived_at AS arrivedAt,
    due, scheduled_at AS scheduledAt, ${IS_ACTIVE} AS isActive, is_asked AS isAsked, repeats,
    headers ->> '$.traits.hasCode' AS hasCode
  ${PENDING}`;

export const IN_SCOPE =
  'rule_id = coalesce(@ruleId, rule_id) AND account_id = coalesce(@accountId, account_id)';

export const IN_ORDER_OF_ARRIVAL = 'ORDER BY arrived_at, mails.rowid, rules.position';

export class ScheduleStore {
  constructor(private readonly database: Database) {}

  add(entry: EntryKey & Pick<Entry, 'due' | 'scheduledAt'>, repeats: string | null = null): void {
    const { mailId, ruleId, due, scheduledAt } = entry;
    this.database.run(
      `REPLACE INTO schedule (mail_id, rule_id, due, scheduled_at, repeats)
       VALUES (@mailId, @ruleId, @due, @scheduledAt, @repeats)`,
      { mailId, ruleId, due, scheduledAt, repeats },
    );
  }

  pending(scope: Scope): Entry[] {
    return this.database.all<Entry>(
      `${SELECT_PENDING} WHERE ${IN_SCOPE} ORDER BY due, arrived_at, mails.rowid, rules.position`,
      bindingsOf(scope),
    );
  }

  /** What is pending, summed up by rule and earliest first. */
  byRule(): Omit<Upcoming, 'rule'>[] {
    const rows = this.database.all<{
      ruleId: string;
      due: number;
      count: number;
      isActive: number;
      accountIds: string;
      repeating: number;
    }>(
      `SELECT rule_id AS ruleId, coalesce(min(iif(${IS_ACTIVE}, due, NULL)), min(due)) AS due,
         count(*) AS count, max(${IS_ACTIVE}) AS isActive, json_group_array(DISTINCT account_id) AS accountIds,
         count(repeats) AS repeating
       ${PENDING} GROUP BY rule_id ORDER BY isActive DESC, 2`,
    );
    return rows.map(({ isActive, accountIds, ...row }) => ({
      ...row,
      suspended: !isActive,
      accountIds: JSON.parse(accountIds),
    }));
  }

  /** Makes the active entries due, whatever their rules and a pause say. */
  askFor(scope: Scope, now: number): void {
    this.database.run(
      `UPDATE schedule SET due = @now, is_asked = 1
       WHERE rowid IN (SELECT schedule.rowid ${PENDING} WHERE ${IN_SCOPE} AND ${IS_ACTIVE})`,
      { ...bindingsOf(scope), now },
    );
  }

  holdBack(mailId: string, until: number): void {
    this.database.run(
      'UPDATE schedule SET due = max(due, ?), is_asked = 0 WHERE mail_id = ?',
      until,
      mailId,
    );
  }

  /** 0 for a mail that is not snoozed. */
  snoozeEndOf(mailId: string): number {
    const query = 'SELECT due FROM schedule WHERE mail_id = ? AND rule_id = ?';
    return this.database.column<number>(query, mailId, SNOOZE.id)[0] ?? 0;
  }

  /** Infinite for a mail with no active entry. */
  firstDueOf(mailId: string): number {
    const query = `SELECT min(due) ${PENDING} WHERE mail_id = ? AND ${IS_ACTIVE}`;
    return this.database.column<number | null>(query, mailId)[0] ?? Number.POSITIVE_INFINITY;
  }

  repeatsOf(mailId: string): Pick<Entry, 'ruleId' | 'repeats'>[] {
    return this.database.all(
      'SELECT rule_id AS ruleId, repeats FROM schedule WHERE mail_id = ? AND repeats IS NOT NULL',
      mailId,
    );
  }

  endRepeatsOf(ruleId: string): void {
    this.database.run('DELETE FROM schedule WHERE rule_id = ? AND repeats IS NOT NULL', ruleId);
  }

  /** Active entries that are due and not yet part of a notification. */
  due(now: number): Entry[] {
    return this.database.all<Entry>(
      `${SELECT_PENDING} WHERE due <= ? AND +notification_id IS NULL AND ${IS_ACTIVE}
       ${IN_ORDER_OF_ARRIVAL}`,
      now,
    );
  }

  /** The rules with an active entry that is due, whether or not it is part of a notification. */
  dueRuleIds(now: number): string[] {
    return this.database.column(
      `SELECT DISTINCT rule_id ${PENDING} WHERE due <= ? AND ${IS_ACTIVE}`,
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

  /** Those whose time follows from the rule. Dropped ones too, since they may be restored. */
  allOf(
    ruleId: string,
  ): (Pick<Entry, 'mailId' | 'arrivedAt' | 'due' | 'scheduledAt'> & { snoozedUntil: number })[] {
    return this.database.all(
      `SELECT mail_id AS mailId, arrived_at AS arrivedAt, due, scheduled_at AS scheduledAt,
         coalesce((SELECT due FROM schedule WHERE mail_id = id AND rule_id = '${SNOOZE.id}'), 0) AS snoozedUntil
       FROM schedule JOIN mails ON mails.id = mail_id
       WHERE rule_id = ? AND NOT is_asked AND repeats IS NULL`,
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
      this.remove(IN_SCOPE, bindingsOf(scope), "'cleared'");
      return cleared;
    });
  }

  /** Gives false when there is no such entry, or it is being shown or has been. */
  takeBack({ mailId, ruleId }: EntryKey): boolean {
    const query = `DELETE FROM schedule
      WHERE mail_id = ? AND rule_id = ? AND notification_id IS NULL AND repeats IS NULL`;
    return this.database.run(query, mailId, ruleId) > 0;
  }

  clearEntry({ mailId, ruleId }: EntryKey): void {
    this.remove('mail_id = @mailId AND rule_id = @ruleId', { mailId, ruleId }, "'cleared'");
  }

  /** Deletes dropped entries for good once they are too far past their time to be restored. */
  deleteLapsed(dueBefore: LapseTimes): void {
    const hasLapsed = `due <= @ifRead AND (
      CASE state WHEN 'read' THEN 1 WHEN 'gone' THEN due <= @ifGone ELSE 0 END
      OR ${IS_SKIPPED} OR (due <= @ifGone AND ${IS_MUTED})
      OR (due <= @ifRuleDeleted AND rule_id NOT IN (SELECT id FROM rules UNION SELECT '${SNOOZE.id}'))
    )`;
    this.remove(hasLapsed, dueBefore, FATE_OF_ENTRY);
  }

  /** `condition` and `fate` are SQL over an entry and its mail. The fate is kept with its decision. */
  private remove(
    condition: string,
    bindings: Record<string, string | number | null>,
    fate: string,
  ): void {
    const leaving = this.database.all<EntryKey & { due: number; fate: string }>(
      `SELECT mail_id AS mailId, rule_id AS ruleId, due, ${fate} AS fate
       FROM schedule CROSS JOIN mails ON mails.id = mail_id WHERE ${condition}`,
      bindings,
    );
    if (leaving.length === 0) {
      return;
    }
    const isEntry = 'mail_id = @mailId AND rule_id = @ruleId';
    this.database.transaction(() => {
      for (const entry of leaving) {
        const { mailId, ruleId } = entry;
        this.database.run(`DELETE FROM schedule WHERE ${isEntry}`, { mailId, ruleId });
        this.database.run(
          `UPDATE decisions SET fate = @fate, fate_at = @due WHERE ${isEntry} AND fate IS NULL`,
          { ...entry },
        );
      }
    });
  }
}

export function bindingsOf({ ruleId, accountId }: Scope): Record<string, string | null> {
  return { ruleId: ruleId ?? null, accountId: accountId ?? null };
}
