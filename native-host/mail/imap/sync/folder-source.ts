import { RulieError } from '../../../base/errors.ts';
import type { Needs } from '../../../rules/matching/needs.ts';
import type { SyncCursor } from '../../../store/account-store.ts';
import type { FolderKey } from '../../../store/mail-store.ts';
import { phrase } from '../../../words/words.ts';
import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';
import { findPresent } from '../copy-states.ts';
import { fetchHeaders } from '../fetch-mail.ts';
import { markOtherCategories } from '../gmail.ts';
import type { SyncContext } from './sync-context.ts';

/** What the readers of one folder share: its cursor, and the way to fetch mail for Ingest. */
export class FolderSource {
  constructor(
    readonly key: FolderKey,
    readonly context: SyncContext,
  ) {}

  /** Always from the database, so that a failed write cannot leave it ahead of what is stored. */
  get cursor(): SyncCursor {
    const cursor = this.context.store.accounts.cursor(this.key.accountId, this.key.folder);
    if (!cursor) {
      throw new RulieError('NOT_FOUND', phrase('error_folderDropped'));
    }
    return cursor;
  }

  get needs(): Needs {
    return this.context.listener.needsOf(this.key.accountId);
  }

  saveCursor(changes: Partial<SyncCursor>): void {
    const { accountId, folder } = this.key;
    this.context.store.accounts.saveCursor(accountId, folder, { ...this.cursor, ...changes });
  }

  async fetchHeaders(
    connection: ImapConnection,
    uids: number[] | string,
    options?: { withStructure: boolean },
  ): Promise<FetchedMail[]> {
    const mails = await fetchHeaders(connection, uids, { ...options, needs: this.needs });
    const { accounts } = this.context.store;
    if (
      connection.isGmail &&
      accounts.find(this.key.accountId)?.account.primaryOnly &&
      !this.cursor.isJunk
    ) {
      await markOtherCategories(connection, mails);
    }
    await this.markMovedOut(connection, mails);
    return mails;
  }

  /**
   * Mail with no Message-ID is told apart by its copies in the folder. Copies that have left are
   * marked first, so that a mail which was moved out and back is known again.
   */
  private async markMovedOut(connection: ImapConnection, mails: FetchedMail[]): Promise<void> {
    const { ingest, store } = this.context;
    const uids = [...new Set(mails.flatMap((mail) => ingest.lookAlikesOf(this.key, mail)))];
    const present = uids.length > 0 ? await findPresent(connection, uids) : [];
    for (const uid of uids.filter((each) => !present.includes(each))) {
      store.mails.changeCopy({ ...this.key, uid }, 'gone');
    }
  }
}
