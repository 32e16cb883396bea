import type { NotNew } from '../api/insight.ts';
import { RulieError } from '../base/errors.ts';
import type { MailHeaders, MailText, WholeHeader } from '../rules/mail.ts';
import type { Clock } from '../system/clock.ts';
import { phrase } from '../words/words.ts';
import type { Database } from './database.ts';
import type { EventStore } from './event-store.ts';

export interface FolderKey {
  accountId: string;
  folder: string;
}

/** Where a mail lies on the server. One mail may have several copies. */
export interface Copy extends FolderKey {
  uid: number;
}

export interface FollowedCopy {
  uid: number;
  isRead: number;
}

export type CopyState = 'unread' | 'read' | 'gone';

export interface StoredMail {
  id: string;
  accountId: string;
  arrivedAt: number;
  headers: MailHeaders;
  thread: string;
  /** Shared by the copies of one mail in several accounts. Null for a mail that has none. */
  twin: string | null;
  /** Why no rule was asked about it. Null for new mail. */
  notNew: NotNew | null;
  /** 1 where its rules could not be tried in time, since the server did not hand it over. */
  isUnreadable?: number;
}

export interface NewMail extends StoredMail {
  /** Fetched only when a rule reads the body. */
  text?: MailText;
  wholeHeader?: WholeHeader;
  /** Set for a mail that has been waiting for the server before it was stored. */
  waitingSince?: number;
  /** Set for a mail that was judged in these folders, and has now been found in a further one. */
  formerFolders?: string[];
}

type MailRow = Omit<StoredMail, 'headers'> & { headers: string };

const MAIL_COLUMNS = `id, account_id AS accountId, arrived_at AS arrivedAt, headers, thread, twin,
  not_new AS notNew, is_unreadable AS isUnreadable`;

/**
 * Reading any copy of a mail is reading the mail. What the user asked for counts as done.
 * A mail on its way out of Junk has no copy for a moment, and stays as it was.
 */
const STATE_FROM_COPIES = `coalesce(
  (SELECT 'gone' FROM events
   WHERE mail_id = mails.id AND kind IN ('archived', 'deleted') AND NOT is_undone),
  (SELECT action FROM actions WHERE mail_id = mails.id AND action IN ('read', 'unread')
     AND EXISTS (SELECT 1 FROM copies WHERE mail_id = mails.id)),
  (SELECT mails.state FROM actions WHERE mail_id = mails.id AND action = 'notJunk'),
  (SELECT CASE max(is_read) WHEN 1 THEN 'read' WHEN 0 THEN 'unread' ELSE 'gone' END
   FROM copies WHERE mail_id = mails.id)
)`;

const IS_NOT_SCHEDULED = 'NOT EXISTS (SELECT 1 FROM deliveries WHERE mail_id = mails.id)';

const IS_DECIDED = 'id NOT IN (SELECT mail_id FROM undecided)';

export class MailStore {
  constructor(
    private readonly database: Database,
    private readonly events: EventStore,
    private readonly clock: Clock,
  ) {}

  has(id: string): boolean {
    return this.database.get('SELECT 1 FROM mails WHERE id = ?', id) !== undefined;
  }

  /** Whether a stored mail has this Message-ID, and is no copy of the user's own. */
  hasReceived(messageId: string): boolean {
    const query =
      "SELECT 1 FROM mails WHERE headers ->> 'messageId' = ? AND not_new IS NOT 'ownMail'";
    return this.database.get(query, messageId) !== undefined;
  }

  find(id: string): StoredMail | undefined {
    const row = this.database.get<MailRow>(
      `SELECT ${MAIL_COLUMNS} FROM mails WHERE id = ? AND headers IS NOT NULL`,
      id,
    );
    return row && { ...row, headers: JSON.parse(row.headers) };
  }

  /** The addresses to which stored mail of a mailing list was written. */
  listAddresses(): string[] {
    return this.database.column(
      `SELECT DISTINCT lower(recipient.value ->> 'address')
       FROM mails, json_each(headers, '$.to') AS recipient
       WHERE headers -> 'list' IS NOT NULL AND (json_array_length(headers, '$.to') = 1
         OR headers ->> '$.list[0].address' = replace(recipient.value ->> 'address', '@', '.'))`,
    );
  }

  /** Known also for a mail whose headers were cleared. */
  stateOf(id: string): { accountId: string; state: CopyState } | undefined {
    const query = 'SELECT account_id AS accountId, state FROM mails WHERE id = ?';
    return this.database.get(query, id);
  }

  isNewAndUnread(id: string): boolean {
    const query = "SELECT 1 FROM mails WHERE id = ? AND not_new IS NULL AND state = 'unread'";
    return this.database.get(query, id) !== undefined;
  }

  /** Newest first. */
  idsSince(since: number): string[] {
    return this.database.column(
      `SELECT id FROM mails WHERE arrived_at >= ? AND headers IS NOT NULL
       ORDER BY arrived_at DESC, rowid DESC`,
      since,
    );
  }

  newestFirst(ids: string[]): string[] {
    return this.database.column(
      'SELECT id FROM mails WHERE id IN (SELECT value FROM json_each(?)) ORDER BY arrived_at DESC, rowid DESC',
      JSON.stringify(ids),
    );
  }

  idsInThread(thread: string): string[] {
    return this.database.column('SELECT id FROM mails WHERE thread = ?', thread);
  }

  /** A mail that is found read has no `read` event, since a filter of the server may have marked it. */
  add(mail: StoredMail, state: CopyState): void {
    const { id, accountId, arrivedAt, notNew, headers, thread, twin } = mail;
    const row = { id, accountId, arrivedAt, notNew, state, headers, thread, twin };
    this.database.insert('mails', row);
  }

  /** Gives what the mail shares with its copies in other accounts, or nothing if it is not stored. */
  claimTwin(id: string): string | undefined {
    const query = 'UPDATE mails SET twin = coalesce(twin, id) WHERE id = ? RETURNING twin';
    return this.database.cell<string>(query, id);
  }

  /** The mail itself or, if it is gone, its copy in another account. */
  survivorOf(id: string): string {
    const query = `SELECT copy.id FROM mails JOIN mails AS copy USING (twin)
      WHERE mails.id = ? AND mails.state = 'gone' AND copy.state != 'gone'
        AND NOT EXISTS (SELECT 1 FROM events WHERE mail_id = mails.id AND kind IN ('archived', 'deleted') AND NOT is_undone)`;
    return this.database.cell<string>(query, id) ?? id;
  }

  setThread(id: string, thread: string): void {
    const query = 'UPDATE mails SET thread = ? WHERE id = ? AND headers IS NOT NULL';
    this.database.run(query, thread, id);
  }

  /** Makes the id known, so that a mail which is stored under another does not count as new. */
  addAlias(alias: Pick<StoredMail, 'id' | 'accountId' | 'arrivedAt'>): void {
    this.database.upsert('mails', { ...alias, notNew: 'alreadyThere', state: 'gone' }, {});
  }

  replaceHeaders(id: string, headers: MailHeaders): void {
    const query = 'UPDATE mails SET headers = ? WHERE id = ? AND headers IS NOT NULL';
    this.database.run(query, JSON.stringify(headers), id);
  }

  markUnreadable(id: string): void {
    this.database.run('UPDATE mails SET is_unreadable = 1 WHERE id = ?', id);
  }

  copiesOf(mailId: string): Copy[] {
    return this.database.all<Copy>(
      'SELECT account_id AS accountId, folder, uid FROM copies WHERE mail_id = ? ORDER BY is_read',
      mailId,
    );
  }

  idAt({ accountId, folder, uid }: Copy): string | undefined {
    const query = 'SELECT mail_id FROM copies WHERE account_id = ? AND folder = ? AND uid = ?';
    return this.database.cell(query, accountId, folder, uid);
  }

  hasCopiesIn({ accountId, folder }: FolderKey): boolean {
    const query = 'SELECT 1 FROM copies WHERE account_id = ? AND folder = ?';
    return this.database.get(query, accountId, folder) !== undefined;
  }

  /** The copies, in one folder, of the mails whose state matters: those that were new, or snoozed. */
  followedCopies(folder: FolderKey): FollowedCopy[] {
    return this.database.all(
      `SELECT uid, is_read AS isRead FROM copies JOIN mails ON mails.id = mail_id
       WHERE copies.account_id = ? AND folder = ?
         AND (not_new IS NULL OR EXISTS (SELECT 1 FROM events WHERE events.mail_id = mails.id))
       ORDER BY uid`,
      folder.accountId,
      folder.folder,
    );
  }

  addCopy(mailId: string, { accountId, folder, uid }: Copy, isRead: boolean): void {
    this.database.upsert('copies', { accountId, folder, uid }, { mailId, isRead: Number(isRead) });
    this.updateState(mailId);
  }

  changeCopy({ accountId, folder, uid }: Copy, state: CopyState): void {
    const change =
      state === 'gone'
        ? 'DELETE FROM copies'
        : `UPDATE copies SET is_read = ${state === 'read' ? 1 : 0}`;
    const query = `${change} WHERE account_id = ? AND folder = ? AND uid = ? RETURNING mail_id`;
    const mailId = this.database.cell<string>(query, accountId, folder, uid);
    if (mailId) {
      this.updateState(mailId);
    }
  }

  /** For when a folder's stored UIDs are invalid. `updateStates` follows once it is reread. */
  forgetCopies({ accountId, folder }: FolderKey): void {
    this.database.run('DELETE FROM copies WHERE account_id = ? AND folder = ?', accountId, folder);
  }

  updateStates(accountId: string): void {
    this.updateStatesWhere('account_id = ?', accountId);
  }

  updateState(mailId: string): void {
    this.updateStatesWhere('id = ?', mailId);
  }

  /** Erases what is known of mails, except their ids and what pending notifications need. */
  clear(accountId: string | undefined): void {
    this.database.run(
      `UPDATE mails SET headers = NULL, thread = NULL
       WHERE account_id = coalesce(?, account_id) AND ${IS_DECIDED} AND ${IS_NOT_SCHEDULED}`,
      accountId ?? null,
    );
    this.database.run(
      'DELETE FROM decisions WHERE mail_id IN (SELECT id FROM mails WHERE headers IS NULL)',
    );
  }

  /** Mail that was told since then stays whatever its age, so that a click still finds it. */
  prune(cutoff: number): number {
    return this.database.run(
      `DELETE FROM mails
       WHERE arrived_at < @cutoff AND ${IS_DECIDED} AND ${IS_NOT_SCHEDULED}
         AND id NOT IN (SELECT mail_id FROM actions)
         AND NOT EXISTS (SELECT 1 FROM events WHERE mail_id = mails.id AND kind = 'told' AND at >= @cutoff)`,
      { cutoff },
    );
  }

  /** Each change of state is also an event of the mail. */
  private updateStatesWhere(condition: string, value: string): void {
    const changes = this.database.all<{ mailId: string; state: CopyState }>(
      `SELECT id AS mailId, ${STATE_FROM_COPIES} AS state FROM mails
       WHERE ${condition} AND mails.state != ${STATE_FROM_COPIES}`,
      value,
    );
    for (const { mailId, state } of changes) {
      this.database.run('UPDATE mails SET state = ? WHERE id = ?', state, mailId);
      if (state === 'unread') {
        this.events.undoKinds(mailId, 'read', 'gone');
      } else {
        this.events.undoKinds(mailId, 'gone');
        this.events.addUnlessHolding({ mailId, kind: state, at: this.clock.now() });
      }
    }
  }
}

export function mailNotKept(): RulieError {
  return new RulieError('NOT_FOUND', phrase('error_mailNotKept'), {
    remedy: phrase('remedy_mailNotKept'),
  });
}
