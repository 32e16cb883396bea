import { LIMITS } from '../base/limits.ts';
import { stableId } from '../system/stable-id.ts';
import type { Database } from './database.ts';

export interface SentCursor {
  /** Null for an account that has no Sent folder. */
  path: string | null;
  uidValidity: string;
  lastUid: number;
  /** It has been read to its end at least once. */
  isComplete: boolean;
}

/** Addresses are in lower case. */
export interface SentMail {
  uid: number;
  messageIds: string[];
  senders: string[];
  recipients: string[];
}

const PARTS = ['messageIds', 'senders', 'recipients'] as const;
export type SentPart = (typeof PARTS)[number];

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

  save(accountId: string, cursor: SentCursor, mails: SentMail[] = []): void {
    this.database.transaction(() => {
      this.database.upsert('sent_folders', { accountId }, { cursor });
      for (const mail of mails) {
        for (const hash of PARTS.flatMap((part) => hashesOf(part, mail[part]))) {
          this.database.upsert('sent_hashes', { accountId, uid: mail.uid, hash }, {});
        }
      }
      this.database.run(
        `DELETE FROM sent_hashes WHERE account_id = @accountId AND uid <= (
           SELECT DISTINCT uid FROM sent_hashes WHERE account_id = @accountId
           ORDER BY uid DESC LIMIT 1 OFFSET ${LIMITS.sentMails})`,
        { accountId },
      );
    });
  }

  /** In any account. */
  hasAny(part: SentPart, values: string[]): boolean {
    const query = 'SELECT 1 FROM sent_hashes WHERE hash IN (SELECT value FROM json_each(?))';
    return this.database.get(query, JSON.stringify(hashesOf(part, values))) !== undefined;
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
  return values.map((value) => stableId(part, value));
}
