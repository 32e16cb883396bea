import type { ImapConnection } from '../connection.ts';
import { fetchBodies, fetchHeaders } from '../fetch-mail.ts';
import { FetchRetries } from './fetch-retries.ts';
import type { FolderSource } from './folder-source.ts';

/** Asks again for the stored mail of a folder whose text or structure some rule still waits for. */
export class UndecidedReader {
  readonly retries = new FetchRetries();

  constructor(private readonly source: FolderSource) {}

  get count(): number {
    return this.source.context.store.undecided.copiesIn(this.source.key).length;
  }

  async read(connection: ImapConnection): Promise<void> {
    const { store, ingest, listener } = this.source.context;
    const copies = store.undecided.copiesIn(this.source.key);
    const mailIds = new Map(copies.map(({ uid, mailId }) => [uid, mailId]));
    await this.retries.run([...mailIds.keys()], async (uids, options) => {
      const mails = (await fetchHeaders(connection, uids, options)).filter(({ uid }) =>
        uids.includes(uid),
      );
      const needsBody = listener.needsBody(this.source.key.accountId);
      await fetchBodies(
        connection,
        mails.filter(({ textParts }) => needsBody || !textParts),
      );
      const decided = store.database.transaction(() =>
        mails.filter((mail) => ingest.offerAgain(mailIds.get(mail.uid) as string, mail)),
      );
      listener.onMailChange();
      return decided.map(({ uid }) => uid);
    });
  }
}
