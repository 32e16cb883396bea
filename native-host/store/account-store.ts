import type { Account } from '../api/account.ts';
import type { Database } from './database.ts';

export interface StoredAccount {
  account: Account;
  /** Empty for an account from a backup, until it has been signed in to. */
  sealedSecret: string;
}

/** How far Rulie has read a folder. It is stored as JSON, in the column `place`. */
export interface SyncCursor {
  uidValidity: string;
  /** Every mail up to this UID has been looked at, apart from the deferred ones. */
  lastUid: number;
  /** Mails that the server failed to hand over, and that are asked for again. */
  deferredUids: number[];
  /** When each of those first failed, by UID. */
  failedSince?: Record<string, number>;
  /** Those of them that were given up on. They are asked for rarely, and only to be shown. */
  abandonedUids?: number[];
  /** The newest mail read, with a hash of its headers. Another mail there means reused UIDs. */
  anchor?: { uid: number; hash: string };
  /** An earlier anchor that the server refused to hand over, and that is still to be looked at. */
  uncheckedAnchor?: SyncCursor['anchor'];
  /** Headers up to this UID are still to be read for previews; 0 when that is done. */
  historyUpTo: number;
  /** Mail that reached the server before this is never new. */
  newSince: number;
  watchedSince: number;
  /** When the folder was last read to its end. */
  checkedAt: number;
  /** Its stored UIDs became invalid, and it has not been read to its end since. */
  isRereading: boolean;
  /** Sent or Drafts, where nothing is ever new. */
  isOutgoing: boolean;
}

interface AccountRow {
  id: string;
  fields: string;
  sealed_secret: string;
  added_at: number;
}

export class AccountStore {
  constructor(private readonly database: Database) {}

  list(): StoredAccount[] {
    return this.database.all<AccountRow>('SELECT * FROM accounts ORDER BY added_at').map(fromRow);
  }

  ids(): string[] {
    return this.database.column('SELECT id FROM accounts');
  }

  find(id: string): StoredAccount | undefined {
    const row = this.database.get<AccountRow>('SELECT * FROM accounts WHERE id = ?', id);
    return row && fromRow(row);
  }

  /** Gives false when the secret is no longer the `former` one. */
  replaceSecret(id: string, former: string, sealedSecret: string): boolean {
    const query = 'UPDATE accounts SET sealed_secret = ? WHERE id = ? AND sealed_secret = ?';
    return this.database.run(query, sealedSecret, id, former) > 0;
  }

  /** Saves the account with the cursors given, and forgets folders that it no longer watches. */
  save({ account, sealedSecret }: StoredAccount, cursors: Map<string, SyncCursor>): void {
    const { id, addedAt, ...fields } = account;
    this.database.transaction(() => {
      this.database.run(
        `INSERT INTO accounts (id, fields, sealed_secret, added_at) VALUES (?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET fields = excluded.fields, sealed_secret = excluded.sealed_secret`,
        id,
        JSON.stringify(fields),
        sealedSecret,
        addedAt,
      );
      this.database.run(
        'DELETE FROM folders WHERE account_id = ? AND path NOT IN (SELECT value FROM json_each(?))',
        id,
        JSON.stringify(account.folders),
      );
      for (const [path, cursor] of cursors) {
        this.saveCursor(id, path, cursor);
      }
    });
  }

  delete(id: string): void {
    this.database.run('DELETE FROM accounts WHERE id = ?', id);
  }

  cursor(accountId: string, path: string): SyncCursor | undefined {
    const row = this.database.get<{ place: string }>(
      'SELECT place FROM folders WHERE account_id = ? AND path = ?',
      accountId,
      path,
    );
    return row && JSON.parse(row.place);
  }

  saveCursor(accountId: string, path: string, cursor: SyncCursor): void {
    this.database.run(
      'INSERT INTO folders VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET place = excluded.place',
      accountId,
      path,
      JSON.stringify(cursor),
    );
  }
}

function fromRow(row: AccountRow): StoredAccount {
  return {
    account: { id: row.id, ...JSON.parse(row.fields), addedAt: row.added_at },
    sealedSecret: row.sealed_secret,
  };
}
