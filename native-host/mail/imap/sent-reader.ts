import { hasCode } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import type { Address } from '../../rules/model.ts';
import type { SentCursor, SentMail, SentStore } from '../../store/sent-store.ts';
import { splitHeaderFields } from '../decode/header-fields.ts';
import { decodeHeaders, parseReferences } from '../decode/headers.ts';
import type { ImapConnection, OpenFolder } from './connection.ts';
import type { Row } from './fetch-rows.ts';
import { kindOf, saysMailIsGone } from './refusal.ts';

const BATCH_SIZE = 250;
const MOST_ADDRESSES = 500;

/** Outlook rewrites the Message-ID of what it sends, and keeps the old one in this header. */
const ORIGINAL_ID = 'x-microsoft-original-message-id';

const HEADER = {
  section: 'HEADER.FIELDS',
  fields: ['from', 'to', 'cc', 'bcc', 'message-id', ORIGINAL_ID],
  maxBytes: 32 * 1024,
};

const UNREAD = { uidValidity: '', lastUid: 0, isComplete: false };

/** One pass over an account's Sent folder, from its cursor to its end, a batch at a time. */
export class SentReader {
  private uids: number[] | undefined;

  /** With `maySkip`, mail that the server refuses for no passing reason is left out. */
  constructor(
    private readonly store: SentStore,
    private readonly accountId: string,
    private readonly options: { maySkip: boolean },
  ) {}

  /** Gives true once the end is reached. */
  async readBatch(connection: ImapConnection): Promise<boolean> {
    const { path, opened } = await this.open(connection);
    const stored = this.store.cursor(this.accountId);
    const cursor =
      stored && isStillValid(stored, path, opened) ? stored : this.startOver(path, opened);
    this.uids ??= opened ? await findUnread(connection, cursor, opened) : [];
    const uids = this.uids.splice(0, BATCH_SIZE);
    const mails = uids.length > 0 ? await this.fetch(connection, uids) : [];
    const isDone = this.uids.length === 0;
    if (uids.length > 0 || !cursor.isComplete) {
      const lastUid = uids.at(-1) ?? cursor.lastUid;
      this.store.save(
        this.accountId,
        { ...cursor, lastUid, isComplete: cursor.isComplete || isDone },
        mails,
      );
    }
    return isDone;
  }

  /** The folder is looked for again when it was renamed, and each time while there is none. */
  private async open(
    connection: ImapConnection,
  ): Promise<{ path: string | null; opened?: OpenFolder }> {
    const known = this.store.cursor(this.accountId)?.path;
    try {
      if (known) {
        return { path: known, opened: await connection.examine(known) };
      }
    } catch (error) {
      if (!hasCode(error, 'FOLDER_UNAVAILABLE')) {
        throw error;
      }
    }
    const { path } = (await connection.listFolders()).find(({ role }) => role === '\\Sent') ?? {};
    return path ? { path, opened: await connection.examine(path) } : { path: null };
  }

  private startOver(path: string | null, opened: OpenFolder | undefined): SentCursor {
    this.store.forget(this.accountId);
    this.uids = undefined;
    return { ...UNREAD, path, uidValidity: opened?.uidValidity ?? '' };
  }

  private async fetch(connection: ImapConnection, uids: number[]): Promise<SentMail[]> {
    const rows = await connection.fetch(uids, [HEADER]);
    const { refusal } = connection;
    const maySkip =
      refusal &&
      (saysMailIsGone(refusal) || (this.options.maySkip && kindOf(refusal) !== 'temporary'));
    if (refusal && !maySkip) {
      throw connection.folderFault();
    }
    return rows.filter(({ headers }) => headers).map(toSentMail);
  }
}

function isStillValid(cursor: SentCursor, path: string | null, opened?: OpenFolder): boolean {
  const { uidValidity = '', uidNext = Number.POSITIVE_INFINITY } = opened ?? {};
  return cursor.path === path && cursor.uidValidity === uidValidity && uidNext > cursor.lastUid;
}

async function findUnread(
  connection: ImapConnection,
  { lastUid }: SentCursor,
  { count, uidNext }: OpenFolder,
): Promise<number[]> {
  if (count === 0 || uidNext === lastUid + 1) {
    return [];
  }
  const isLong = lastUid === 0 && count > LIMITS.sentMails;
  const [first = lastUid + 1] = isLong
    ? await connection.search({ seq: `${count - LIMITS.sentMails + 1}` })
    : [];
  const rows = await connection.fetchAll(`${first}:*`, ['FLAGS']);
  const uids = rows.map(({ uid }) => uid).filter((uid) => uid >= first);
  return uids.sort((a, b) => a - b).slice(-LIMITS.sentMails);
}

function toSentMail(row: Row): SentMail {
  const block = row.headers as Buffer;
  const { from, to, cc, bcc, messageId } = decodeHeaders(block).headers;
  const original = splitHeaderFields(block).filter(({ name }) => name === ORIGINAL_ID);
  const addressesOf = (list: Address[]): string[] =>
    list.slice(0, MOST_ADDRESSES).flatMap(({ address }) => address.toLowerCase() || []);
  return {
    uid: row.uid,
    messageIds: [messageId, ...parseReferences(original.map(({ value }) => value))].filter(Boolean),
    senders: addressesOf(from),
    recipients: addressesOf([...to, ...cc, ...bcc]),
  };
}
