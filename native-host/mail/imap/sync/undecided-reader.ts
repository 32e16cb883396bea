import type { ImapConnection } from '../connection.ts';
import { fetchBodies, fetchHeaders, fetchNeededBodies } from '../fetch-mail.ts';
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
    const { store, ingest, listener } = this.source.context;
    const mailIds = new Map(this.copies().map(({ uid, mailId }) => [uid, mailId]));
    await this.retries.run([...mailIds.keys()], async (uids, options) => {
      const { needs } = this.source;
      const fetched = await fetchHeaders(connection, uids, { ...options, needs });
      const mails = fetched.filter(({ uid }) => uids.includes(uid));
      await fetchNeededBodies(connection, mails, needs);
      // Where the server gives no structure, the source names the attachments.
      await fetchBodies(
        connection,
        mails.filter(({ textParts, text }) => !textParts && !text && !needs.text),
      );
      const decided = store.transaction(() =>
        mails.filter((mail) => {
          const id = mailIds.get(mail.uid) as string;
          return ingest.offerAgain(id, mail) || !listener.awaitsFetch(id);
        }),
      );
      listener.onMailChange();
      return decided.map(({ uid }) => uid);
    });
  }

  private copies(): { uid: number; mailId: string }[] {
    const { store, listener } = this.source.context;
    return store.undecided
      .copiesIn(this.source.key)
      .filter(({ mailId }) => listener.awaitsFetch(mailId));
  }
}
