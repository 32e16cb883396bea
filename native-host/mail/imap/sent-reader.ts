import { hasCode } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { senderAddressOf } from '../../rules/mail.ts';
import { withoutPlusTag } from '../../rules/parties/parties.ts';
import { type FolderCursor, type SentStore, UNREAD } from '../../store/sent-store.ts';
import { splitHeaderFields } from '../decode/header-fields.ts';
import { decodeHeaders } from '../decode/headers.ts';
import type { ImapConnection, OpenFolder } from './connection.ts';
import type { Row } from './fetch-rows.ts';
import type { Folder } from './folder-roles.ts';
import { kindOf, RefusedError, saysMailIsGone } from './refusal.ts';
import { SENT_FIELDS, toSentMail } from './sent-mail.ts';
import { chooseSentSources } from './sent-sources.ts';

const BATCH_SIZE = 250;

const HEADER = {
  section: 'HEADER.FIELDS',
  fields: [...SENT_FIELDS, 'received'],
  maxBytes: 32 * 1024,
};

/** One pass over the folders that hold an account's sent mail, each from its cursor to its end, a batch at a time. */
export class SentReader {
  private folders: Folder[] | undefined;
  /** What is left to read of the first of them. */
  private uids: number[] | undefined;

  /** With `maySkip`, mail that the server refuses for no passing reason is left out. `round` counts the passes. */
  constructor(
    private readonly store: SentStore,
    private readonly account: { id: string; email: string },
    private readonly options: { maySkip: boolean; round: number },
  ) {}

  /** Gives true once the end is reached. */
  async readBatch(connection: ImapConnection): Promise<boolean> {
    this.folders ??= await this.chooseFolders(connection);
    const [folder] = this.folders;
    if (folder && (await this.readFolder(connection, folder).catch(passOverUnlessSent(folder)))) {
      this.folders.shift();
      this.uids = undefined;
    }
    const cursor = this.store.cursor(this.account.id);
    if (!cursor || this.folders.length > 0) {
      return !cursor;
    }
    this.store.saveCursor(this.account.id, { ...cursor, isComplete: true });
    return true;
  }

  private async chooseFolders(connection: ImapConnection): Promise<Folder[]> {
    const listed = await connection.listFolders();
    const stored = this.store.cursor(this.account.id) ?? UNREAD;
    const path = listed.find(({ role }) => role === '\\Sent')?.path ?? null;
    const folders = stored.folders.filter((known) =>
      listed.some((each) => each.path === known.path),
    );
    const isComplete = stored.isComplete && path === stored.path;
    this.store.saveCursor(this.account.id, { path, folders, isComplete });
    return chooseSentSources(connection, listed, folders, this.options.round);
  }

  /** Gives true once the folder's end is reached. */
  private async readFolder(connection: ImapConnection, { path, within }: Folder): Promise<boolean> {
    const { id, email } = this.account;
    const opened = await connection.examine(path);
    const stored = this.store.cursor(id)?.folders.find((each) => each.path === path);
    const isValid = stored && isStillValid(stored, opened);
    const cursor = isValid ? stored : { path, uidValidity: opened.uidValidity, lastUid: 0 };
    if (!isValid) {
      this.store.add(id, cursor, []);
      this.uids = undefined;
    }
    const isSent = within === '\\Sent';
    const isFirstBatch = !this.uids;
    this.uids ??= await findUnread(connection, cursor, opened, isSent ? undefined : email);
    const uids = this.uids.splice(0, BATCH_SIZE);
    const rows = uids.length > 0 ? await this.fetch(connection, uids) : [];
    const isDone = this.uids.length === 0;
    const searchedUpTo = isFirstBatch && isDone && !isSent ? (opened.uidNext ?? 1) - 1 : 0;
    const lastUid = Math.max(cursor.lastUid, searchedUpTo, ...uids);
    if (lastUid > cursor.lastUid) {
      const sent = isSent ? rows : rows.filter((row) => isFiledCopy(row, email));
      this.store.add(id, { ...cursor, lastUid }, sent.map(toSentMail));
    }
    return isDone;
  }

  private async fetch(connection: ImapConnection, uids: number[]): Promise<Row[]> {
    const rows = await connection.fetch(uids, ['INTERNALDATE', HEADER]);
    const { refusal } = connection;
    const maySkip =
      refusal &&
      (saysMailIsGone(refusal) || (this.options.maySkip && kindOf(refusal) !== 'temporary'));
    if (refusal && !maySkip) {
      throw connection.folderFault();
    }
    return rows.filter(({ headers }) => headers);
  }
}

/** Rules wait for the Sent folder. Another folder that is refused is tried again in the next pass. */
function passOverUnlessSent({ role }: Folder): (error: unknown) => true {
  return (error) => {
    if (
      role === '\\Sent' ||
      !(error instanceof RefusedError || hasCode(error, 'FOLDER_UNAVAILABLE'))
    ) {
      throw error;
    }
    return true;
  };
}

function isStillValid(cursor: FolderCursor, opened: OpenFolder): boolean {
  const { uidValidity, uidNext = Number.POSITIVE_INFINITY } = opened;
  return cursor.uidValidity === uidValidity && uidNext > cursor.lastUid;
}

/** With `from`, only the mail from that address. */
async function findUnread(
  connection: ImapConnection,
  { lastUid }: FolderCursor,
  { count, uidNext }: OpenFolder,
  from: string | undefined,
): Promise<number[]> {
  if (count === 0 || uidNext === lastUid + 1) {
    return [];
  }
  const isLong = lastUid === 0 && count > LIMITS.sentMails;
  const [first = lastUid + 1] = isLong
    ? await connection.search({ seq: `${count - LIMITS.sentMails + 1}` })
    : [];
  const found = from
    ? await connection.search({ uid: `${first}:*`, from, draft: false })
    : (await connection.fetchAll(`${first}:*`, ['FLAGS'])).map(({ uid }) => uid);
  const uids = found.filter((uid) => uid >= first);
  return uids.sort((a, b) => a - b).slice(-LIMITS.sentMails);
}

/** Anyone can send mail in the user's name, but only the user's mail program files one that no server has received. */
function isFiledCopy(row: Row, email: string): boolean {
  const block = row.headers as Buffer;
  const sender = senderAddressOf(decodeHeaders(block).headers);
  return (
    withoutPlusTag(sender) === withoutPlusTag(email.toLowerCase()) &&
    !splitHeaderFields(block).some(({ name }) => name === 'received')
  );
}
