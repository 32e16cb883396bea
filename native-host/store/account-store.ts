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
  /** Mail that reached the server before this is never new. It is by Rulie's clock. */
  newSince: number;
  /** By the server's clock: mail that is dated earlier is older than some that the account had already. */
  inOrderFrom?: number;
  watchedSince: number;
  /** When the folder was last read to its end. */
  checkedAt: number;
  /** Its stored UIDs became invalid, and it has not been read to its end since. */
  isRereading: boolean;
  /** Sent or Drafts, where nothing is ever new. */
  isOutgoing: boolean;
  /** The Junk folder, which the user has not chosen. Only wanted mail is taken from it. */
  isJunk?: boolean;
}

const SELECT = `SELECT json_object('sealedSecret', sealed_secret,
  'account', json_set(fields, '$.id', id, '$.addedAt', added_at)) FROM accounts`;

const IS_JUNK = "place ->> 'isJunk' IS 1";

export class AccountStore {
  constructor(private readonly database: Database) {}

  list(): StoredAccount[] {
    return this.database.json(`${SELECT} ORDER BY added_at`);
  }

  ids(): string[] {
    return this.database.column('SELECT id FROM accounts');
  }

  emails(): string[] {
    return this.database.column("SELECT fields ->> 'email' FROM accounts");
  }

  find(id: string): StoredAccount | undefined {
    return this.database.json<StoredAccount>(`${SELECT} WHERE id = ?`, id)[0];
  }

  /** Gives false when the secret is no longer the `former` one. */
  replaceSecret(id: string, former: string, sealedSecret: string): boolean {
    const query = 'UPDATE accounts SET sealed_secret = ? WHERE id = ? AND sealed_secret = ?';
    return this.database.run(query, sealedSecret, id, former) > 0;
  }

  /** Saves the account with the cursors given, and forgets folders that it no longer watches. Junk starts anew once it is chosen. */
  save({ account, sealedSecret }: StoredAccount, cursors: Map<string, SyncCursor>): void {
    const { id, addedAt, ...fields } = account;
    this.database.transaction(() => {
      this.database.upsert('accounts', { id, addedAt }, { fields, sealedSecret });
      this.database.run(
        `DELETE FROM folders
         WHERE account_id = ? AND (path IN (SELECT value FROM json_each(?))) = (${IS_JUNK})`,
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
    const query = 'SELECT place FROM folders WHERE account_id = ? AND path = ?';
    return this.database.json<SyncCursor>(query, accountId, path)[0];
  }

  junkFolderOf(accountId: string): string | undefined {
    const query = `SELECT path FROM folders WHERE account_id = ? AND ${IS_JUNK}`;
    return this.database.cell(query, accountId);
  }

  forgetJunkFolder(accountId: string): void {
    this.database.run(`DELETE FROM folders WHERE account_id = ? AND ${IS_JUNK}`, accountId);
  }

  saveCursor(accountId: string, path: string, cursor: SyncCursor): void {
    this.database.upsert('folders', { accountId, path }, { place: cursor });
  }
}
