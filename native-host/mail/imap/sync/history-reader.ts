import { DAY, SECOND, WEEK } from '../../../base/durations.ts';
import { freeDeadBuffers } from '../../../system/v8-tuning.ts';
import type { ImapConnection } from '../connection.ts';
import { BATCH_SIZE } from './fetch-retries.ts';
import type { FolderSource } from './folder-source.ts';
import { inOrderAfter } from './just-arrived.ts';
import { anchorOf } from './uid-reuse.ts';

/** Reads the last week's headers of the mail that was there before Rulie, newest first. */
export class HistoryReader {
  private uids: number[] | undefined;

  constructor(private readonly source: FolderSource) {}

  async readBatch(connection: ImapConnection): Promise<void> {
    const { source } = this;
    const { store, ingest, listener } = source.context;
    const { historyUpTo } = source.cursor;
    const query = { uid: `1:${historyUpTo}`, since: new Date(connection.clock.now() - WEEK - DAY) };
    // History only feeds previews, so what fails is passed over and not tried again.
    if (!this.uids) {
      this.uids = [];
      this.uids = (await connection.search(query)).filter((uid) => uid <= historyUpTo);
    }
    const uids = this.uids.splice(-BATCH_SIZE);
    const mails = uids.length > 0 ? await source.fetchHeaders(connection, uids) : [];
    const newest = mails.at(-1);
    store.transaction(() => {
      ingest.takeAsHistory(source.key, mails);
      const anchor = source.cursor.anchor ?? (newest && anchorOf(newest));
      const inOrderFrom = inOrderAfter(source.cursor, mails, connection.clock.now(), SECOND);
      source.saveCursor({ historyUpTo: this.uids?.at(-1) ?? 0, anchor, inOrderFrom });
    });
    listener.onMailChange();
    freeDeadBuffers();
  }
}
