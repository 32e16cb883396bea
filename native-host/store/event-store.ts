import type { Undoable } from '../api/actions.ts';
import type { SendRecord } from '../api/insight.ts';
import { CODE_LIFETIME } from '../base/limits.ts';
import type { Database } from './database.ts';

/** The channel of the browser and the desktop. Any other channel is a destination's id. */
export const DESK = 'desk';

/**
 * `told` and `dropped` each end a delivery. `read` and `gone` follow the mailbox, whoever has changed
 * it. `unchanged` is an action that found nothing to do, and so has nothing to undo either.
 */
export type EventKind =
  | 'told'
  | 'dropped'
  | 'opened'
  | 'read'
  | 'gone'
  | 'archived'
  | 'deleted'
  | 'rescued'
  | 'snoozed'
  | 'muted'
  | 'preferred'
  | 'dismissed'
  | 'unchanged';

export interface MailEvent {
  /** Gives the order of events, which their times cannot, since the clock may be set. */
  id: number;
  mailId: string;
  kind: EventKind;
  at: number;
  /** What the user asked of Rulie, where that made the event. */
  action: Undoable | null;
  /** When a dropped delivery was due, or when a snooze ends. Null for a snooze of the usual length. */
  due: number | null;
  muteId: string | null;
  /** These three are set where the event ends a delivery. */
  channel: string | null;
  ruleId: string | null;
  messageId: string | null;
  /** Why a delivery was dropped, or that a message was withdrawn. On a `read` event, that the server had it as read already. */
  fate: SendRecord['fate'] | null;
  /** 1 for a telling by a rule with a digest. */
  isDigest: number;
}

type NewEvent = Pick<MailEvent, 'mailId' | 'kind' | 'at'> &
  Partial<MailEvent> & { askedAt?: number };

/** A mail with its events, oldest first, and those of its copies in other accounts. */
export interface MailHistory {
  mailId: string;
  history: MailEvent[];
  /** 1 while a copy in another account is unread. */
  hasUnreadTwin?: number;
}

/** With what a list is filtered, folded and ordered by. */
export interface ListableMail extends MailHistory {
  accountId: string;
  thread: string;
  hasLiveCode: number | null;
}

const EVENT = `json_object('id', events.id, 'mailId', mail_id, 'kind', kind, 'at', at, 'action', action,
  'due', events.due, 'muteId', mute_id, 'channel', events.channel, 'ruleId', events.rule_id,
  'messageId', events.message_id, 'fate', fate, 'isDigest', is_digest)`;

/** The keys and values of a `MailHistory`, for a row of `mails`. */
export const MAIL_HISTORY = `'mailId', mails.id, 'hasUnreadTwin', mails.twin IS NOT NULL AND EXISTS (
  SELECT 1 FROM mails AS copy WHERE copy.twin = mails.twin AND copy.id != mails.id AND copy.state = 'unread'
), 'history', json(iif(mails.twin IS NULL,
  (SELECT json_group_array(${EVENT}) FROM events WHERE mail_id = mails.id AND NOT is_undone),
  (SELECT json_group_array(${EVENT} ORDER BY events.id) FROM mails AS copy
   JOIN events ON mail_id = copy.id WHERE copy.twin = mails.twin AND NOT is_undone)))`;

const IS_SNOOZED = "id IN (SELECT mail_id FROM events WHERE kind = 'snoozed' AND NOT is_undone)";

/** A snooze starts a mail afresh, also one that is read. */
const IS_TOLD_AND_UNREAD = `(state = 'unread' OR twin IS NOT NULL OR ${IS_SNOOZED}) AND headers IS NOT NULL AND EXISTS (
  SELECT 1 FROM events WHERE mail_id = mails.id AND kind = 'told' AND channel = '${DESK}')`;

const HAS_RUNG = `EXISTS (SELECT 1 FROM events
  WHERE mail_id = mails.id AND kind = 'told' AND channel = '${DESK}' AND NOT is_digest)`;

const IS_ONLY_TOLD = `(twin IS NULL AND id NOT IN (
  SELECT mail_id FROM events WHERE kind NOT IN ('told', 'dropped') AND NOT is_undone))`;

/** What has happened to each mail. An event that no longer holds is marked undone, and then left out. */
export class EventStore {
  constructor(private readonly database: Database) {}

  /** Gives the event's id. */
  add(event: NewEvent): number {
    return this.database.insert('events', event);
  }

  addUnlessHolding(event: NewEvent): void {
    const query = `SELECT 1 FROM events
      WHERE mail_id = ? AND kind = ? AND mute_id IS ? AND NOT is_undone`;
    if (!this.database.get(query, event.mailId, event.kind, event.muteId ?? null)) {
      this.add(event);
    }
  }

  historyOf(mailId: string): MailHistory {
    const query = `SELECT json_object(${MAIL_HISTORY}) FROM mails WHERE id = ?`;
    return this.database.json<MailHistory>(query, mailId)[0] ?? { mailId, history: [] };
  }

  /** 0 before the first. */
  lastId(): number {
    return this.database.cell<number>('SELECT max(id) FROM events') ?? 0;
  }

  undoKinds(mailId: string, ...kinds: EventKind[]): void {
    this.database.run(
      `UPDATE events SET is_undone = 1
       WHERE mail_id = ? AND NOT is_undone AND kind IN (SELECT value FROM json_each(?))`,
      mailId,
      JSON.stringify(kinds),
    );
  }

  undoMute(muteId: string): void {
    this.database.run('UPDATE events SET is_undone = 1 WHERE mute_id = ?', muteId);
  }

  /** Takes a user's action back, so that it is offered for undo no more. */
  undoAction(eventId: number): void {
    this.database.run('UPDATE events SET is_undone = 1, asked_at = NULL WHERE id = ?', eventId);
  }

  /** An action that the server has refused is not there to be undone. */
  forgetAction(mailId: string, action: string): void {
    const query = 'UPDATE events SET asked_at = NULL WHERE mail_id = ? AND action = ?';
    this.database.run(query, mailId, action);
  }

  /** The folders of the mails that rang the last 200 times, that with the most mails first. */
  ringingFolders(accountId: string): string[] {
    const query = `SELECT value FROM (
        SELECT mail_id, headers FROM events CROSS JOIN mails ON mails.id = mail_id
        WHERE account_id = ? AND kind = 'told' AND NOT is_digest ORDER BY events.id DESC LIMIT 200
      ), json_each(headers, '$.folders') GROUP BY value ORDER BY count(DISTINCT mail_id) DESC, value`;
    return this.database.column(query, accountId);
  }

  /** The mails that the desk has told of. */
  toldMailIds(): Set<string> {
    const query = `SELECT mail_id FROM events WHERE kind = 'told' AND channel = '${DESK}'`;
    return new Set(this.database.column<string>(query));
  }

  /** The new mails since then that have not rung, but for those that were dealt with before a rule could ring. */
  countKeptBack(since: number, ringingRuleIds: string[], accountId?: string): number {
    const query = `SELECT count(DISTINCT coalesce(twin, id)) FROM mails
      WHERE arrived_at >= ? AND not_new IS NULL AND account_id = coalesce(?, account_id)
        AND id NOT IN (SELECT mail_id FROM undecided) AND NOT ${HAS_RUNG}
        AND id NOT IN (SELECT mail_id FROM events WHERE kind = 'dropped' AND rule_id IN (SELECT value FROM json_each(?)))`;
    return this.database.cell(query, since, accountId ?? null, JSON.stringify(ringingRuleIds)) ?? 0;
  }

  /** The event of the user's last action on the mail, unless they have taken that back. */
  lastActionOn(mailId: string): MailEvent | undefined {
    return this.database.json<MailEvent>(
      `SELECT ${EVENT} FROM events WHERE asked_at IS NOT NULL
         AND id = (SELECT max(id) FROM events WHERE mail_id = ? AND action IS NOT NULL)`,
      mailId,
    )[0];
  }

  /** The latest action since then that can be undone, with its mails. */
  lastActionSince(since: number): { action: Undoable; ids: string[] } | undefined {
    const isLast = `NOT EXISTS (SELECT 1 FROM events AS later
      WHERE later.mail_id = events.mail_id AND later.id > events.id AND later.action IS NOT NULL)`;
    const rows = this.database.all<{ id: string; action: Undoable }>(
      `SELECT mail_id AS id, action FROM events WHERE ${isLast} AND asked_at = (
         SELECT asked_at FROM events WHERE asked_at >= ? AND ${isLast} ORDER BY asked_at DESC LIMIT 1)`,
      since,
    );
    return rows[0] && { action: rows[0].action, ids: rows.map(({ id }) => id) };
  }

  /** No two actions share a time, since that is what groups an action's mails. */
  nextActionTime(now: number): number {
    const query = 'SELECT max(asked_at) FROM events WHERE asked_at IS NOT NULL';
    return Math.max(now, (this.database.cell<number>(query) ?? 0) + 1);
  }

  /** Makes the event part of the action at that time. */
  regroup(eventId: number, askedAt: number): void {
    this.database.run('UPDATE events SET asked_at = ? WHERE id = ?', askedAt, eventId);
  }

  markWithdrawn(channel: string, messageId: string): void {
    const query = "UPDATE events SET fate = 'withdrawn' WHERE message_id = ? AND channel = ?";
    this.database.run(query, messageId, channel);
  }

  /** The unread mail that the desk has told of, newest first. It may leave out what `countOnlyTold` counts. */
  toldAndUnread(now: number, { withOnlyTold } = { withOnlyTold: true }): ListableMail[] {
    return this.database.json(
      `SELECT json_object('accountId', account_id, 'thread', thread,
         'hasLiveCode', iif(arrived_at > ?, headers ->> '$.traits.hasCode', 0), ${MAIL_HISTORY}) FROM mails
       WHERE ${IS_TOLD_AND_UNREAD} AND (? OR NOT ${IS_ONLY_TOLD}) ORDER BY arrived_at DESC, rowid DESC`,
      now - CODE_LIFETIME,
      Number(withOnlyTold),
    );
  }

  /** Those of them that have rung, and to which nothing else has happened. */
  countOnlyTold(): number {
    const query = `SELECT count(*) FROM mails WHERE ${IS_TOLD_AND_UNREAD} AND ${IS_ONLY_TOLD} AND ${HAS_RUNG}`;
    return this.database.cell<number>(query) ?? 0;
  }
}
