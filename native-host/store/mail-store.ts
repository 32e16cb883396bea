import type { NotNew } from '../api/insight.ts';
import type { MailHeaders, MailText, WholeHeader } from '../rules/model.ts';
import type { Database } from './database.ts';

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
  /** 1 where Gmail's category keeps it from every rule. */
  isOutsidePrimary?: number;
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

type MailRow = Omit<StoredMail, 'headers'> & { headers: string; unhandled: string };

const MAIL_COLUMNS = `id, account_id AS accountId, arrived_at AS arrivedAt, headers,
  not_new IS 'otherCategory' AS isOutsidePrimary, is_unreadable AS isUnreadable`;

/** Reading any copy of a mail is reading the mail. What the user asked for counts as done. */
const STATE_FROM_COPIES = `coalesce(
  (SELECT 'gone' WHERE is_archived),
  (SELECT 'gone' FROM actions WHERE mail_id = mails.id AND action IN ('archive', 'delete')),
  (SELECT action FROM actions WHERE mail_id = mails.id AND action IN ('read', 'unread')
     AND EXISTS (SELECT 1 FROM copies WHERE mail_id = mails.id)),
  (SELECT CASE max(is_read) WHEN 1 THEN 'read' WHEN 0 THEN 'unread' ELSE 'gone' END
   FROM copies WHERE mail_id = mails.id)
)`;

const IS_NOT_SCHEDULED = `(NOT EXISTS (SELECT 1 FROM schedule WHERE mail_id = mails.id)
  AND NOT EXISTS (SELECT 1 FROM sends WHERE mail_id = mails.id AND is_waiting))`;

const IS_DECIDED = 'unhandled IS NULL AND id NOT IN (SELECT mail_id FROM undecided)';

export class MailStore {
  constructor(private readonly database: Database) {}

  has(id: string): boolean {
    return this.database.get('SELECT 1 FROM mails WHERE id = ?', id) !== undefined;
  }

  find(id: string): StoredMail | undefined {
    const row = this.database.get<MailRow>(
      `SELECT ${MAIL_COLUMNS} FROM mails WHERE id = ? AND headers IS NOT NULL`,
      id,
    );
    return row && { ...row, headers: JSON.parse(row.headers) };
  }

  /** Known also for a mail whose headers were cleared. */
  standingOf(id: string): { accountId: string; state: CopyState } | undefined {
    return this.database.get('SELECT account_id AS accountId, state FROM mails WHERE id = ?', id);
  }

  isNewAndUnread(id: string): boolean {
    const query =
      "SELECT 1 FROM mails WHERE id = ? AND not_new IS NULL AND state = 'unread' AND unhandled IS NULL";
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

  add(mail: StoredMail, notNew: NotNew | null): void {
    this.database.run(
      `INSERT INTO mails (id, account_id, arrived_at, not_new, state, headers)
       VALUES (?, ?, ?, ?, 'unread', ?)`,
      mail.id,
      mail.accountId,
      mail.arrivedAt,
      notNew,
      JSON.stringify(mail.headers),
    );
  }

  /** Makes the id known, so that a mail which is stored under another does not count as new. */
  addAlias({ id, accountId, arrivedAt }: StoredMail): void {
    this.database.run(
      `INSERT OR IGNORE INTO mails (id, account_id, arrived_at, not_new, state)
       VALUES (?, ?, ?, 'alreadyThere', 'gone')`,
      id,
      accountId,
      arrivedAt,
    );
  }

  replaceHeaders(id: string, headers: MailHeaders): void {
    const query = 'UPDATE mails SET headers = ? WHERE id = ? AND headers IS NOT NULL';
    this.database.run(query, JSON.stringify(headers), id);
  }

  markUnreadable(id: string): void {
    this.database.run('UPDATE mails SET is_unreadable = 1 WHERE id = ?', id);
  }

  keepUnhandled({ id, text }: NewMail): void {
    this.database.run(
      'UPDATE mails SET unhandled = ? WHERE id = ?',
      JSON.stringify(text ?? null),
      id,
    );
  }

  markHandled(id: string): void {
    this.database.run('UPDATE mails SET unhandled = NULL WHERE id = ?', id);
  }

  unhandled(): NewMail[] {
    const rows = this.database.all<MailRow>(
      `SELECT ${MAIL_COLUMNS}, unhandled FROM mails WHERE unhandled IS NOT NULL ORDER BY arrived_at`,
    );
    return rows.map(({ headers, unhandled, ...mail }) => ({
      ...mail,
      headers: JSON.parse(headers),
      text: JSON.parse(unhandled) ?? undefined,
    }));
  }

  copiesOf(mailId: string): Copy[] {
    return this.database.all<Copy>(
      'SELECT account_id AS accountId, folder, uid FROM copies WHERE mail_id = ? ORDER BY is_read',
      mailId,
    );
  }

  /** The copies, in one folder, of the mails whose state matters: those that were new, or snoozed. */
  followedCopies(folder: FolderKey): FollowedCopy[] {
    return this.database.all(
      `SELECT uid, is_read AS isRead FROM copies JOIN mails ON mails.id = mail_id
       WHERE copies.account_id = ? AND folder = ? 
         AND (not_new IS NULL OR is_listed OR NOT ${IS_NOT_SCHEDULED})
       ORDER BY uid`,
      folder.accountId,
      folder.folder,
    );
  }

  addCopy(mailId: string, copy: Copy, isRead: boolean): void {
    this.database.run(
      'REPLACE INTO copies VALUES (?, ?, ?, ?, ?)',
      copy.accountId,
      copy.folder,
      copy.uid,
      mailId,
      Number(isRead),
    );
    if (copy.folder === 'INBOX') {
      this.database.run('UPDATE mails SET is_archived = 0 WHERE id = ? AND is_archived', mailId);
    }
    this.updateState(mailId);
  }

  changeCopy({ accountId, folder, uid }: Copy, state: CopyState): void {
    const change =
      state === 'gone'
        ? 'DELETE FROM copies'
        : `UPDATE copies SET is_read = ${state === 'read' ? 1 : 0}`;
    const changed = this.database.get<{ id: string }>(
      `${change} WHERE account_id = ? AND folder = ? AND uid = ? RETURNING mail_id AS id`,
      accountId,
      folder,
      uid,
    );
    if (changed) {
      this.updateState(changed.id);
    }
  }

  /** For when a folder's stored UIDs are invalid. `updateStates` follows once it is reread. */
  forgetCopies({ accountId, folder }: FolderKey): void {
    this.database.run('DELETE FROM copies WHERE account_id = ? AND folder = ?', accountId, folder);
  }

  updateStates(accountId: string): void {
    this.database.run(
      `UPDATE mails SET state = ${STATE_FROM_COPIES}
       WHERE account_id = ? AND state != ${STATE_FROM_COPIES}`,
      accountId,
    );
  }

  /** Erases what is known of mails, except their ids and what pending notifications need. */
  clear(accountId: string | undefined): void {
    this.database.run(
      `UPDATE mails SET headers = NULL
       WHERE account_id = coalesce(?, account_id) AND ${IS_DECIDED} AND ${IS_NOT_SCHEDULED}`,
      accountId ?? null,
    );
    this.database.run(
      'DELETE FROM decisions WHERE mail_id IN (SELECT id FROM mails WHERE headers IS NULL)',
    );
  }

  /** Mail shown since `shownSince` stays whatever its age, so that a click still finds it. */
  prune(cutoffs: { arrivedBefore: number; shownSince: number }): number {
    return this.database.run(
      `DELETE FROM mails
       WHERE arrived_at < @arrivedBefore AND ${IS_DECIDED} AND ${IS_NOT_SCHEDULED}
         AND id NOT IN (SELECT mail_id FROM actions)
         AND NOT EXISTS (
           SELECT 1 FROM shown_mails JOIN notifications ON notifications.id = notification_id
           WHERE mail_id = mails.id AND shown_at >= @shownSince
         )`,
      cutoffs,
    );
  }

  updateState(mailId: string): void {
    this.database.run(`UPDATE mails SET state = ${STATE_FROM_COPIES} WHERE id = ?`, mailId);
  }
}
