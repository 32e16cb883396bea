import type { SendRecord } from '../api/insight.ts';
import type { Database } from './database.ts';
import { IS_MUTED } from './mute-store.ts';
import {
  bindingsOf,
  type Entry,
  type EntryKey,
  IN_ORDER_OF_ARRIVAL,
  IN_SCOPE,
  IS_ACTIVE,
  type LapseTimes,
  type Scope,
} from './schedule-store.ts';

/** One mail waiting under one rule to go to one destination. `due` includes the rule's wait. */
export interface Send extends Entry {
  destinationId: string;
  wait: number;
  /** When the desk showed it under this rule. */
  shownAt: number | null;
  /** 1 where it fell due later than its mail was found, as a digest does, and the desk has yet to show it. */
  isOwedToDesk: number;
  isSnoozed: number;
  /** Set once it is part of a message. */
  messageId: string | null;
}

export type SendKey = Pick<Send, 'mailId' | 'ruleId' | 'destinationId'>;

type Outcome = Pick<SendRecord, 'fate' | 'at'>;

/** True for a row of `sends`, joined to `mails`, whose mail the user has not dealt with. */
export const IS_UNDEALT = `(mails.state = 'unread' AND NOT was_opened AND NOT ${IS_MUTED})`;

const JOINED = `FROM sends CROSS JOIN mails ON mails.id = mail_id
  CROSS JOIN accounts ON accounts.id = account_id LEFT JOIN rules ON rules.id = rule_id`;

/** As in the schedule, a send is dropped by not being selected, so that undo restores it. */
const PENDING = `${JOINED} WHERE is_waiting AND ${IS_UNDEALT} AND rules.id IS NOT NULL AND ${IS_ACTIVE}`;

/** What has become, by now, of a waiting send. */
const FATE = `CASE
  WHEN ${IS_MUTED} THEN 'muted'
  WHEN was_opened THEN 'opened'
  WHEN mails.state != 'unread' THEN mails.state
  WHEN rules.id IS NULL THEN 'ruleDeleted'
  WHEN ${IS_ACTIVE} THEN 'waiting'
  ELSE 'suspended' END`;

const IS_OWN = 'own.mail_id = sends.mail_id AND own.rule_id = sends.rule_id';

const SETTLED = 'fate = @fate, fate_at = @at, snoozed_until = NULL';

const IS_SEND = 'mail_id = @mailId AND rule_id = @ruleId AND destination_id = @destinationId';

/** What is to be sent to destinations, and what has been. */
export class SendStore {
  constructor(private readonly database: Database) {}

  /** A send that is there already stays as it is, and so is not sent again. */
  add(send: SendKey & Pick<Entry, 'due' | 'scheduledAt'>, wait: number): void {
    const { mailId, ruleId, destinationId, due, scheduledAt } = send;
    this.database.run(
      `INSERT OR IGNORE INTO sends
         (mail_id, rule_id, destination_id, fell_due, wait, scheduled_at, was_opened)
       SELECT id, @ruleId, @destinationId, @due, @wait, @scheduledAt, is_opened FROM mails WHERE id = @mailId`,
      { mailId, ruleId, destinationId, due, wait, scheduledAt },
    );
  }

  /** Gives a rule's waiting sends these waits, by destination, and deletes those for any other. */
  setWaits(ruleId: string, waits: Map<string, number>): void {
    const bindings = { ruleId, waits: JSON.stringify(Object.fromEntries(waits)) };
    const wait = '(SELECT value FROM json_each(@waits) WHERE key = destination_id)';
    const isWaiting = 'is_waiting AND rule_id = @ruleId';
    this.database.run(`DELETE FROM sends WHERE ${isWaiting} AND ${wait} IS NULL`, bindings);
    this.database.run(
      `UPDATE sends SET wait = ${wait} WHERE ${isWaiting} AND wait != ${wait}`,
      bindings,
    );
  }

  due(destinationId: string, now: number): Send[] {
    return this.database.all(
      `SELECT mail_id AS mailId, rule_id AS ruleId, account_id AS accountId, arrived_at AS arrivedAt,
         due, scheduled_at AS scheduledAt, 1 AS isActive, 0 AS isAsked, NULL AS repeats,
         headers ->> '$.traits.hasCode' AS hasCode, wait > 0 OR snoozed_until IS NOT NULL AS hasWaited,
         max(fell_due, coalesce(snoozed_until, 0)) + wait AS idealDue,
         (SELECT fate_at FROM decisions AS own WHERE ${IS_OWN} AND own.fate = 'shown') AS shownAt,
         fell_due > scheduled_at AND EXISTS (SELECT 1 FROM schedule AS own WHERE ${IS_OWN}) AS isOwedToDesk,
         snoozed_until IS NOT NULL AS isSnoozed,
         destination_id AS destinationId, wait, message_id AS messageId
       ${PENDING} AND destination_id = ? AND due <= ? ${IN_ORDER_OF_ARRIVAL}`,
      destinationId,
      now,
    );
  }

  /** The last due time up to `now`, and the first after it. */
  dueTimesAround(destinationId: string, now: number): { last: number; next: number } {
    const nearest = (search: string): number | undefined =>
      this.database.column<number>(
        `SELECT due ${PENDING} AND destination_id = ? AND ${search} LIMIT 1`,
        destinationId,
        now,
      )[0];
    return {
      last: nearest('due <= ? ORDER BY due DESC') ?? 0,
      next: nearest('due > ? ORDER BY due') ?? Number.POSITIVE_INFINITY,
    };
  }

  countWaiting(destinationId: string): number {
    const query = `SELECT count(DISTINCT mail_id) ${PENDING} AND destination_id = ?`;
    return this.database.column<number>(query, destinationId)[0] ?? 0;
  }

  isAnyWaitingFor(messageId: string): boolean {
    return this.database.get(`SELECT 1 ${PENDING} AND message_id = ?`, messageId) !== undefined;
  }

  /** The rules under which the destination has got this mail, since any snooze. */
  sentRuleIds({ mailId, destinationId }: SendKey): string[] {
    return this.database.column(
      `SELECT rule_id FROM sends WHERE mail_id = ? AND destination_id = ?
         AND iif(is_waiting, message_id IS NOT NULL, fate IN ('sent', 'withdrawn'))`,
      mailId,
      destinationId,
    );
  }

  recordsOf(mailId: string): SendRecord[] {
    return this.database.all(
      `SELECT rule_id AS ruleId, (SELECT name FROM destinations WHERE id = destination_id) AS "to",
         iif(is_waiting, ${FATE}, fate) AS fate, iif(is_waiting, due, fate_at) AS at
       ${JOINED} WHERE mail_id = ? ORDER BY sends.rowid`,
      mailId,
    );
  }

  setDue({ mailId, ruleId, destinationId }: SendKey, due: number): void {
    const bindings = { mailId, ruleId, destinationId, due };
    this.database.run(`UPDATE sends SET fell_due = @due WHERE ${IS_SEND}`, bindings);
  }

  settle({ mailId, ruleId, destinationId }: SendKey, outcome: Outcome): void {
    this.database.run(`UPDATE sends SET ${SETTLED}, message_id = NULL WHERE ${IS_SEND}`, {
      mailId,
      ruleId,
      destinationId,
      ...outcome,
    });
  }

  /** One that was snoozed while the message was under way has left it, and waits on. */
  settleMessage(messageId: string, sends: SendKey[], outcome: Outcome): void {
    for (const { mailId, ruleId, destinationId } of sends) {
      this.database.run(
        `UPDATE sends SET ${SETTLED} WHERE ${IS_SEND} AND message_id = @messageId`,
        { mailId, ruleId, destinationId, messageId, ...outcome },
      );
    }
  }

  /** What was sent is withdrawn, and goes out again after the snooze. */
  snooze(mailId: string, until: number): void {
    this.database.run(
      `UPDATE sends SET snoozed_until = ?, was_opened = 0, message_id = NULL
       WHERE mail_id = ? AND fate IS NOT 'cleared'`,
      until,
      mailId,
    );
  }

  clear(scope: Scope): void {
    this.drop(IN_SCOPE, bindingsOf(scope), "'cleared'");
  }

  clearEntry({ mailId, ruleId }: EntryKey): void {
    this.drop('mail_id = @mailId AND rule_id = @ruleId', { mailId, ruleId }, "'cleared'");
  }

  /** For before a mute is removed: the mail that it has silenced stays silent. */
  dropMutedBy(muteId: string): void {
    const condition = 'mail_id IN (SELECT mail_id FROM muted_mails WHERE mute_id = @muteId)';
    this.drop(condition, { muteId }, "'muted'");
  }

  /** Drops for good what has been dealt with, once it is too far past its time to be restored. */
  dropLapsed(destinationId: string, dueBefore: LapseTimes): void {
    const hasLapsed = `destination_id = @destinationId AND due <= @ifRead AND (
      mails.state = 'read' OR was_opened OR (due <= @ifGone AND NOT ${IS_UNDEALT})
      OR (due <= @ifRuleDeleted AND rules.id IS NULL)
    )`;
    this.drop(hasLapsed, { destinationId, ...dueBefore }, FATE);
  }

  /** `condition` and `fate` are SQL over a waiting send, its mail and its rule. */
  private drop(
    condition: string,
    bindings: Record<string, string | number | null>,
    fate: string,
  ): void {
    const leaving = this.database.all<SendKey & Outcome>(
      `SELECT mail_id AS mailId, rule_id AS ruleId, destination_id AS destinationId,
         ${fate} AS fate, due AS at
       ${JOINED} WHERE is_waiting AND ${condition}`,
      bindings,
    );
    if (leaving.length > 0) {
      this.database.transaction(() => {
        for (const send of leaving) {
          this.settle(send, { fate: send.fate, at: send.at });
        }
      });
    }
  }
}
