import type { Database } from './database.ts';
import { MAIL_HISTORY, type MailHistory } from './event-store.ts';

/** One mail that is to be told on one channel. */
export interface NewDelivery {
  mailId: string;
  channel: string;
  ruleId: string;
  reason: 'rule' | 'snooze' | 'repeat';
  /** The id of the `snoozed` event that it brings back, or of the `told` event that it repeats. */
  cause: number | null;
  /** By its rule or its cause alone. A snooze, a hold and the wait come on top. */
  due: number;
  /** The rule's `after`, for a destination. */
  wait: number;
  scheduledAt: number;
}

export interface StoredDelivery extends NewDelivery, MailHistory {
  id: number;
  twin: string | null;
  /** 1 when the user has asked to see it now. */
  isAsked: number;
  /** Set from the moment that it is part of a message. */
  messageId: string | null;
  accountId: string;
  arrivedAt: number;
  /** 1 when its mail holds a sign-in code. */
  hasCode: number | null;
  hasSignInLink: number | null;
}

interface Ranks {
  mailRank: number;
  ruleRank: number;
}

export type Scope = { ruleId?: string; accountId?: string };

/** What is still to be told, on every channel. A delivery leaves once it is told or dropped. */
export class DeliveryStore {
  constructor(private readonly database: Database) {}

  add({ mailId, channel, ruleId, reason, cause, due, wait, scheduledAt }: NewDelivery): void {
    const row = { mailId, channel, ruleId, reason, cause, due, wait, scheduledAt };
    this.database.insert('deliveries', row);
  }

  dueBy(channel: string, time: number): StoredDelivery[] {
    return this.select('channel = ? AND due <= ?', channel, time);
  }

  /** Infinite when there is none. */
  nextDueAfter(channel: string, time: number): number {
    const query = 'SELECT min(due) FROM deliveries WHERE channel = ? AND due > ?';
    return this.database.cell<number>(query, channel, time) ?? Number.POSITIVE_INFINITY;
  }

  /** With no channel, this covers every channel. */
  inScope({ ruleId, accountId }: Scope, channel?: string): StoredDelivery[] {
    return this.select(
      `rule_id = coalesce(?, rule_id) AND account_id = coalesce(?, account_id)
         AND channel = coalesce(?, channel)`,
      ruleId ?? null,
      accountId ?? null,
      channel ?? null,
    );
  }

  ofMail(mailId: string): StoredDelivery[] {
    return this.select('mail_id = ?', mailId);
  }

  ofMessage(channel: string, messageId: string): StoredDelivery[] {
    return this.select('message_id = ? AND +channel = ?', messageId, channel);
  }

  update({ id, due, wait, isAsked }: StoredDelivery): void {
    const query = 'UPDATE deliveries SET due = ?, wait = ?, is_asked = ? WHERE id = ?';
    this.database.run(query, due, wait, isAsked, id);
  }

  /** Null frees them to be grouped anew. */
  bind(deliveries: { id: number }[], messageId: string | null): void {
    for (const { id } of deliveries) {
      this.database.run('UPDATE deliveries SET message_id = ? WHERE id = ?', messageId, id);
    }
  }

  delete(id: number): void {
    this.database.run('DELETE FROM deliveries WHERE id = ?', id);
  }

  /** In the order of arrival, and then of the rules. SQLite's sorting would keep a large digest's memory for good. */
  private select(condition: string, ...bindings: (string | number | null)[]): StoredDelivery[] {
    const rows = this.database.json<StoredDelivery & Ranks>(
      `SELECT json_object('id', deliveries.id, 'channel', channel, 'ruleId', rule_id, 'reason', reason,
         'cause', cause, 'due', due, 'wait', wait, 'scheduledAt', scheduled_at, 'isAsked', is_asked,
         'messageId', message_id, 'twin', twin, 'accountId', account_id, 'arrivedAt', arrived_at,
         'hasCode', headers ->> '$.traits.hasCode',
         'hasSignInLink', headers ->> '$.traits.wording.hasSignInLink',
         'mailRank', mails.rowid, 'ruleRank', coalesce(rules.position, -1), ${MAIL_HISTORY})
       FROM deliveries CROSS JOIN mails ON mails.id = mail_id LEFT JOIN rules ON rules.id = rule_id
       WHERE ${condition}`,
      ...bindings,
    );
    return rows.sort(
      (a, b) =>
        a.arrivedAt - b.arrivedAt ||
        a.mailRank - b.mailRank ||
        a.ruleRank - b.ruleRank ||
        a.id - b.id,
    );
  }
}
