import type { Notification, TitledWords } from '../api/notification.ts';
import type { HoldCause } from '../api/pause.ts';
import type { Database } from './database.ts';

/** Words about Rulie itself rather than about a mail. */
export interface Notice extends TitledWords {
  count: number;
  /** For destinations: words that name no account, server or folder. Without them it stays at the desk. */
  nameless?: TitledWords;
  /** In a destination's copy: the id that the notice has at the desk. */
  copyOf?: string;
  /** It says that a trouble is over, which can wait. */
  isAllClear?: boolean;
}

/** What one channel is handed: a notice, or the mails of the deliveries that are bound to its id. */
export interface Message {
  channel: string;
  id: string;
  kind: Notification['kind'];
  /** For a summary: the hold that has kept its mail back. */
  hold: HoldCause | null;
  notice: Notice | null;
  /** For a notice of an account's trouble. */
  accountId: string | null;
  /**
   * `unknown` once an attempt has ended without a clear answer. A `stale` one is to be withdrawn, and
   * nothing is left to do for a `closed` one.
   */
  state: 'unsent' | 'unknown' | 'sent' | 'stale' | 'closed';
  createdAt: number;
  attempts: number;
  nextAttemptAt: number;
  /** When the channel first refused this very message. From then on it has a back-off of its own. */
  refusedAt: number | null;
  lastError: string | null;
}

export interface MailOfMessage {
  mailId: string;
  isKept: number;
  accountId: string;
  thread: string;
}

type NewMessage = Pick<Message, 'channel' | 'id' | 'kind' | 'createdAt'> & Partial<Message>;

export function newMessage(fields: NewMessage): Message {
  const untried = { attempts: 0, nextAttemptAt: 0, refusedAt: null, lastError: null };
  return { hold: null, notice: null, accountId: null, state: 'unsent', ...untried, ...fields };
}

export function isUnfinished({ state }: Message): boolean {
  return state === 'unsent' || state === 'unknown';
}

/** Messages, from before the first attempt to send one until its mail is forgotten. */
export class MessageStore {
  constructor(private readonly database: Database) {}

  save({ channel, id, ...values }: Message): void {
    this.database.upsert('messages', { channel, id }, values);
  }

  setState(channel: string, id: string, state: Message['state']): void {
    const query = 'UPDATE messages SET state = ? WHERE channel = ? AND id = ?';
    this.database.run(query, state, channel, id);
  }

  /** It is tried no more, and its deliveries are free. Should it have arrived, it is to be withdrawn. */
  abandon({ channel, id, state }: Message): void {
    this.database.transaction(() => {
      const unbind =
        'UPDATE deliveries SET message_id = NULL WHERE message_id = ? AND +channel = ?';
      this.database.run(unbind, id, channel);
      if (state === 'unsent') {
        this.database.run('DELETE FROM messages WHERE channel = ? AND id = ?', channel, id);
      } else {
        this.setState(channel, id, 'stale');
      }
    });
  }

  find(channel: string, id: string): Message | undefined {
    return this.select('channel = ? AND id = ?', channel, id)[0];
  }

  unfinished(channel: string): Message[] {
    return this.select("channel = ? AND state IN ('unsent', 'unknown')", channel);
  }

  /** Those that are still to be shown or are standing. */
  notices(): Message[] {
    return this.select("notice IS NOT NULL AND +state NOT IN ('stale', 'closed')");
  }

  countSince(channel: string, time: number): number {
    const query = 'SELECT count(*) FROM messages WHERE channel = ? AND created_at > ?';
    return this.database.cell<number>(query, channel, time) ?? 0;
  }

  firstStale(channel: string): string | undefined {
    const query = "SELECT id FROM messages WHERE channel = ? AND state = 'stale' LIMIT 1";
    return this.database.cell<string>(query, channel);
  }

  /** The sent messages about mail. With an event's id, only those whose mail has had a later event. */
  standing(channel: string, afterEvent?: number): string[] {
    const isStanding = "state = 'sent' AND notice IS NULL";
    if (afterEvent === undefined) {
      const query = `SELECT id FROM messages WHERE channel = ? AND ${isStanding}`;
      return this.database.column(query, channel);
    }
    return this.database.column(
      `WITH changed AS (SELECT mail_id AS id FROM events WHERE id > @afterEvent),
         copies AS (SELECT id FROM changed UNION SELECT other.id FROM changed
           CROSS JOIN mails USING (id) CROSS JOIN mails AS other ON other.twin = mails.twin)
       SELECT DISTINCT messages.id FROM copies CROSS JOIN events ON mail_id = copies.id
       CROSS JOIN messages ON messages.channel = @channel AND messages.id = message_id
       WHERE ${isStanding}`,
      { channel, afterEvent },
    );
  }

  /** In the order of arrival. `isKept` is 0 where the mail's headers were cleared. */
  mailsOf(channel: string, id: string): MailOfMessage[] {
    const rows = this.database.all<MailOfMessage & { arrivedAt: number; rank: number }>(
      `SELECT mail_id AS mailId, headers IS NOT NULL AS isKept, account_id AS accountId, thread,
         arrived_at AS arrivedAt, mails.rowid AS rank
       FROM (SELECT mail_id FROM events WHERE message_id = @id AND channel = @channel
         UNION ALL SELECT mail_id FROM deliveries WHERE message_id = @id AND +channel = @channel)
       CROSS JOIN mails ON mails.id = mail_id`,
      { channel, id },
    );
    // Not in SQL, which would keep a large digest's memory for good.
    return rows
      .sort((a, b) => a.arrivedAt - b.arrivedAt || a.rank - b.rank)
      .filter(({ rank }, index) => rank !== rows[index - 1]?.rank);
  }

  /** An account's notices go when it recovers, and other notices by age. */
  prune(createdBefore: number): void {
    this.database.run(
      `DELETE FROM messages WHERE iif(state = 'closed',
         NOT EXISTS (SELECT 1 FROM events WHERE message_id = messages.id),
         state = 'sent' AND notice IS NOT NULL AND account_id IS NULL AND created_at < ?)`,
      createdBefore,
    );
  }

  /** Oldest first. */
  private select(condition: string, ...bindings: string[]): Message[] {
    return this.database.json(
      `SELECT json_object('channel', channel, 'id', id, 'kind', kind, 'hold', hold, 'notice', json(notice),
         'accountId', account_id, 'state', state, 'createdAt', created_at, 'attempts', attempts,
         'nextAttemptAt', next_attempt_at, 'refusedAt', refused_at, 'lastError', last_error)
       FROM messages WHERE ${condition} ORDER BY +rowid`,
      ...bindings,
    );
  }
}
