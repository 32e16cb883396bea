import type { FetchedMail } from '../../ingest/fetched-mail.ts';
import type { ImapConnection } from '../connection.ts';
import { fetchBodies, fetchHeaders, fetchNeededBodies } from '../fetch-mail.ts';
import { inTextBatches } from '../text-batches.ts';
import { FetchRetries } from './fetch-retries.ts';
import type { FolderSource } from './folder-source.ts';

/** Asks again for the stored mail of a folder whose text or structure some rule still waits for. */
export class UndecidedReader {
  readonly retries: FetchRetries;

  constructor(private readonly source: FolderSource) {
    this.retries = new FetchRetries(source.context.clock);
  }

  get count(): number {
    return this.copies().length;
  }

  async read(connection: ImapConnection): Promise<void> {
    const mailIds = new Map(this.copies().map(({ uid, mailId }) => [uid, mailId]));
    await this.retries.run([...mailIds.keys()], async (uids, options) => {
      const { needs } = this.source;
      const fetched = await fetchHeaders(connection, uids, { ...options, needs });
      const mails = fetched.filter(({ uid }) => uids.includes(uid));
      const decided: number[] = [];
      for (const batch of inTextBatches(mails, needs)) {
        await fetchNeededBodies(connection, batch, needs);
        // Where the server gives no structure, the source names the attachments.
        const shapeless = batch.filter(({ textParts, text }) => !textParts && !text && !needs.text);
        await fetchBodies(connection, shapeless, needs);
        decided.push(...this.offer(batch, mailIds));
      }
      return decided;
    });
  }

  /** Gives the UIDs of those that need no further fetch. */
  private offer(mails: FetchedMail[], mailIds: Map<number, string>): number[] {
    const { store, ingest, listener } = this.source.context;
    const decided = store.transaction(() =>
      mails.filter((mail) => {
        const id = mailIds.get(mail.uid) as string;
        return ingest.offerAgain(id, mail) || !listener.awaitsFetch(id);
      }),
    );
    listener.onMailChange();
    return decided.map(({ uid }) => uid);
  }

  private copies(): { uid: number; mailId: string }[] {
    const { store, listener } = this.source.context;
    return store.undecided
      .copiesIn(this.source.key)
      .filter(({ mailId }) => listener.awaitsFetch(mailId));
  }
}
