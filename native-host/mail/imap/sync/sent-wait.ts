import { DAY } from '../../../base/durations.ts';
import type { ImapConnection, OpenFolder } from '../connection.ts';
import type { FolderSource } from './folder-source.ts';

/** Puts off reading new mail in Junk until the Sent folders can tell whether it is wanted. */
export class SentWait {
  /** On the monotonic clock. */
  private since: number | undefined;

  constructor(private readonly source: FolderSource) {}

  get isWaiting(): boolean {
    return this.since !== undefined;
  }

  get isOver(): boolean {
    const { key, context } = this.source;
    return this.since !== undefined && context.listener.demandSent(key.accountId, this.since);
  }

  /** Begins the wait when there is something to read, and ends it when it is over. */
  async mayRead(connection: ImapConnection, opened: Partial<OpenFolder>): Promise<boolean> {
    if (!this.isWaiting && (await this.hasMailToRead(connection, opened))) {
      this.since = connection.clock.monotonic();
    }
    const { isOver } = this;
    this.since = isOver ? undefined : this.since;
    return isOver;
  }

  private async hasMailToRead(
    connection: ImapConnection,
    { count, uidNext = Number.POSITIVE_INFINITY }: Partial<OpenFolder>,
  ): Promise<boolean> {
    const { lastUid, deferredUids, newSince } = this.source.cursor;
    if (count === 0 || uidNext <= lastUid + 1 || deferredUids.length > 0) {
      return deferredUids.length > 0;
    }
    const query = { uid: `${lastUid + 1}:*`, since: new Date(newSince - DAY) };
    // "n:*" names the last mail even when that is older than n.
    return (await connection.search(query)).some((uid) => uid > lastUid);
  }
}
