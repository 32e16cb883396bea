import { LIMITS } from '../../base/limits.ts';
import type { MailHeaders } from '../../rules/mail.ts';
import { AUTHOR_FIELDS } from '../decode/author.ts';
import { decodeHeaders } from '../decode/headers.ts';
import type { ImapConnection } from './connection.ts';
import type { Row } from './fetch-rows.ts';
import { timeOf } from './sent-mail.ts';

const BATCH_SIZE = 100;

const HEADER = {
  section: 'HEADER.FIELDS',
  fields: [...new Set(['from', 'subject', 'date', 'message-id', ...AUTHOR_FIELDS])],
  maxBytes: 8 * 1024,
};

/** A mail that the user has had, as far as it is counted. */
export interface Received {
  headers: MailHeaders;
  arrivedAt: number;
  isAnswered: boolean;
  isFlagged: boolean;
}

/** One pass over the newest mail of the inbox and the archive, a batch at a time. */
export class ReceivedReader {
  private paths: string[] | undefined;
  /** What is left to read of the first of them. */
  private uids: number[] | undefined;

  constructor(private readonly onMail: (mail: Received) => void) {}

  /** Gives true once the end is reached. */
  async readBatch(connection: ImapConnection): Promise<boolean> {
    this.paths ??= await chooseFolders(connection);
    const [path = 'INBOX'] = this.paths;
    const { count } = await connection.examine(path);
    const first = Math.max(1, count - LIMITS.countedMails + 1);
    this.uids ??= count > 0 ? await connection.search({ seq: `${first}:*` }) : [];
    const uids = this.uids.splice(0, BATCH_SIZE);
    const rows =
      uids.length > 0 ? await connection.fetch(uids, ['FLAGS', 'INTERNALDATE', HEADER]) : [];
    for (const row of rows.filter(({ headers }) => headers)) {
      this.onMail(toReceived(row));
    }
    if (this.uids.length === 0) {
      this.paths.shift();
      this.uids = undefined;
    }
    return this.paths.length === 0;
  }
}

/** Gmail's All Mail holds the inbox too. Of an archive with a folder for each year, the last is the newest. */
async function chooseFolders(connection: ImapConnection): Promise<string[]> {
  const listed = await connection.listFolders();
  const all = connection.isGmail && listed.find(({ role }) => role === '\\All');
  const archives = listed.filter(({ within }) => within === '\\Archive');
  const archive = archives.findLast(({ path }) => /\d{4}$/.test(path)) ?? archives[0];
  return all ? [all.path] : ['INBOX', ...(archive ? [archive.path] : [])];
}

function toReceived(row: Row): Received {
  const { headers, date } = decodeHeaders(row.headers as Buffer);
  const flags = [...(row.flags ?? [])].map((flag) => flag.toLowerCase());
  return {
    headers,
    arrivedAt: timeOf(row.internalDate, date),
    isAnswered: flags.includes('\\answered'),
    isFlagged: flags.includes('\\flagged'),
  };
}
