import { LIMITS } from '../base/limits.ts';
import { stableId } from '../system/stable-id.ts';
import type { Database } from './database.ts';

export interface FolderCursor {
  path: string;
  uidValidity: string;
  lastUid: number;
}

export interface SentCursor {
  /** The Sent folder. Null for an account that has none. */
  path: string | null;
  /** Every folder in which sent mail has been looked for. */
  folders: FolderCursor[];
  /** They have been read to their end at least once. */
  isComplete: boolean;
}

/** Addresses are in lower case. */
export interface SentParts {
  messageIds: string[];
  senders: string[];
  recipients: string[];
  /** Its subject with each recipient, from `topicOf`. */
  topics: string[];
  /** If it is an answer: to whom, and to which mail, by its Message-ID or else by its topic. */
  answered: string[];
  parents: string[];
  /** The recipients' organisations and full names. */
  organisations: string[];
  contacts: string[];
  /** The names in its From, from `namesOf`. */
  ownNames: string[];
}

export type SentPart = keyof SentParts;

export interface SentMail {
  uid: number;
  at: number;
  parts: SentParts;
}

export const UNREAD: SentCursor = { path: null, folders: [], isComplete: false };

const HAS_HASH = 'hash IN (SELECT value FROM json_each(?))';

/** What the user has sent, as hashes: enough to know an id or address again, but not to list them. */
export class SentStore {
  constructor(private readonly database: Database) {}

  cursor(accountId: string): SentCursor | undefined {
    const query = 'SELECT cursor FROM sent_folders WHERE account_id = ?';
    return this.database.json<SentCursor>(query, accountId)[0];
  }

  lacksFolder(accountId: string): boolean {
    return this.cursor(accountId)?.path === null;
  }

  /** The mail of a folder that the cursor does not name is forgotten. */
  saveCursor(accountId: string, cursor: SentCursor): void {
    const former = this.cursor(accountId);
    if (JSON.stringify(former) === JSON.stringify(cursor)) {
      return;
    }
    this.database.transaction(() => {
      this.database.upsert('sent_folders', { accountId }, { cursor });
      for (const { path, uidValidity, lastUid } of former?.folders ?? []) {
        const now = cursor.folders.find((each) => each.path === path);
        if (now?.uidValidity !== uidValidity || now.lastUid < lastUid) {
          const query = 'DELETE FROM sent_hashes WHERE account_id = ? AND folder = ?';
          this.database.run(query, accountId, path);
        }
      }
    });
  }

  /** Adds a folder's next mails, and moves its cursor past them. */
  add(accountId: string, folder: FolderCursor, mails: SentMail[]): void {
    const cursor = this.cursor(accountId) ?? UNREAD;
    const others = cursor.folders.filter(({ path }) => path !== folder.path);
    this.database.transaction(() => {
      this.saveCursor(accountId, { ...cursor, folders: [...others, folder] });
      for (const { uid, at, parts } of mails) {
        const names = Object.keys(parts) as SentPart[];
        for (const hash of names.flatMap((part) => hashesOf(part, parts[part]))) {
          const query = 'REPLACE INTO sent_hashes VALUES (?, ?, ?, ?, ?)';
          this.database.run(query, accountId, folder.path, uid, hash, at);
        }
      }
      this.database.run(
        `DELETE FROM sent_hashes WHERE account_id = @accountId AND folder = @path AND uid <= (
           SELECT DISTINCT uid FROM sent_hashes WHERE account_id = @accountId AND folder = @path
           ORDER BY uid DESC LIMIT 1 OFFSET ${LIMITS.sentMails})`,
        { accountId, path: folder.path },
      );
    });
  }

  /** In any account, and with `before` only in the mail that was sent by then. */
  hasAny(part: SentPart, values: string[], before = Number.MAX_SAFE_INTEGER): boolean {
    const query = 'SELECT 1 FROM sent_hashes WHERE hash = ? AND at < ? LIMIT 1';
    return hashesOf(part, values).some((hash) => this.database.cell(query, hash, before));
  }

  /** Likewise, the number of such mails. */
  count(part: SentPart, values: string[], before = Number.MAX_SAFE_INTEGER): number {
    const query = `SELECT count(DISTINCT at) FROM sent_hashes WHERE ${HAS_HASH} AND at < ?`;
    return this.database.cell(query, JSON.stringify(hashesOf(part, values)), before) ?? 0;
  }

  /** When the first such mail was sent within this span. */
  firstAt(part: SentPart, values: string[], from: number, to: number): number | undefined {
    const query = `SELECT min(at) FROM sent_hashes WHERE ${HAS_HASH} AND at BETWEEN ? AND ?`;
    return this.database.cell(query, JSON.stringify(hashesOf(part, values)), from, to);
  }

  /** With no account id, this covers every account. */
  forget(accountId: string | undefined): void {
    this.database.run(
      'DELETE FROM sent_folders WHERE account_id = coalesce(?, account_id)',
      accountId ?? null,
    );
  }
}

function hashesOf(part: SentPart, values: string[]): string[] {
  return values.filter(Boolean).map((value) => stableId(part, value));
}
