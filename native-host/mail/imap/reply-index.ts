import type { Reply } from '../../attention/open-threads.ts';
import { flatten } from '../../base/word-list.ts';
import { findBounce, findHarmlessReport } from '../../rules/kinds/attention/machine-phrases.ts';
import { HeaderSigns } from '../../rules/kinds/authorship/header-signs.ts';
import {
  findAbsenceSubject,
  findAutoReplySubject,
} from '../../rules/kinds/authorship/vocabulary.ts';
import { type MailHeaders, senderAddressOf } from '../../rules/mail.ts';
import { NO_NEEDS } from '../../rules/matching/needs.ts';
import { recipientsOf, saysItAnswers } from '../../rules/parties/parties.ts';
import type { FetchedMail } from '../ingest/fetched-mail.ts';
import type { ImapConnection } from './connection.ts';
import { fetchHeaders } from './fetch-mail.ts';
import type { Folder } from './folder-roles.ts';
import {
  idOfMail,
  readRecent,
  type Step,
  sentFoldersOf,
  timeOfMail,
  unlessForbidden,
} from './recent-reader.ts';

/** A bounce quotes the header of the mail that failed within this much. */
const BOUNCE_SOURCE = { section: '', maxBytes: 64 * 1024 };

interface IndexedFolder {
  uidValidity: string;
  /** From the status that it had when it was last read to its end. */
  uidNext?: number;
  readUids: Set<number>;
}

/** The replies that lie in any folder of one account, Junk, Trash and the archive included. */
export class ReplyIndex {
  replies: Reply[] = [];
  private since = Number.POSITIVE_INFINITY;
  private sentFolders: string[] = [];
  private readonly folders = new Map<string, IndexedFolder>();

  constructor(
    private readonly accountId: string,
    private readonly isOwn: (address: string) => boolean,
  ) {}

  /** Reads what has come since the last time, and what is needed to reach back that far. */
  update(since: number): Step {
    if (since < this.since) {
      for (const folder of this.folders.values()) {
        folder.uidNext = undefined;
      }
    }
    this.since = since;
    return async (connection) => {
      const listed = await connection.listFolders();
      this.sentFolders = sentFoldersOf(listed);
      const paths = chooseFolders(listed, connection.isGmail);
      const statuses = await connection.statusOf(paths.filter((path) => !connection.isIn(path)));
      return paths.flatMap((path) => {
        const [status, known] = [statuses.get(path), this.folders.get(path)];
        const isUnchanged =
          status && status.uidValidity === known?.uidValidity && status.uidNext === known.uidNext;
        const step = this.readFolder(path, status?.uidNext);
        return isUnchanged ? [] : path === 'INBOX' ? step : unlessForbidden(step);
      });
    };
  }

  private readFolder(path: string, uidNext: number | undefined): Step {
    let folder: IndexedFolder;
    return readRecent({
      path,
      since: this.since,
      choose: (uids, uidValidity) => {
        const known = this.folders.get(path);
        folder = known?.uidValidity === uidValidity ? known : { uidValidity, readUids: new Set() };
        this.folders.set(path, folder);
        return uids.filter((uid) => !folder.readUids.has(uid));
      },
      read: async (connection, uids, uidValidity) => {
        const brief = await fetchHeaders(connection, uids, { withStructure: false });
        const likely = brief.filter(({ headers }) => mayAnswer(headers)).map(({ uid }) => uid);
        const needs = { ...NO_NEEDS, traits: true };
        const whole = likely.length > 0 ? await fetchHeaders(connection, likely, { needs }) : [];
        for (const mail of whole) {
          this.replies.push(...(await this.toReply(connection, mail, uidValidity)));
        }
        for (const uid of uids) {
          folder.readUids.add(uid);
        }
      },
      onEnd: () => {
        folder.uidNext = uidNext;
      },
    });
  }

  private async toReply(
    connection: ImapConnection,
    mail: FetchedMail,
    uidValidity: string,
  ): Promise<Reply[]> {
    const { headers, wholeHeader, uid } = mail;
    const { subject, gmailId, references = [], traits } = headers;
    const messageId = idOfMail(mail);
    const sender = senderAddressOf(headers);
    const place = { folder: connection.openFolder, uidValidity, uid };
    const at = timeOfMail(mail, connection.clock.now());
    const reply = { accountId: this.accountId, messageId, gmailId, references, at, place };
    if (traits?.authorship.sign === 'bounce') {
      const isHarmless = findHarmlessReport(flatten(subject.slice(0, 300))).length > 0;
      const failed = isHarmless ? [] : [...references, ...(await fetchQuotedIds(connection, uid))];
      return [{ ...reply, by: 'bounce', references: failed, others: [] }];
    }
    if (traits?.isAutoReply || findAutoReplySubject(subject) || findAbsenceSubject(subject)) {
      return [{ ...reply, by: 'autoReply', others: [] }];
    }
    const isByMachine = wholeHeader && new HeaderSigns(wholeHeader, headers).findAutoSubmitted();
    const parties =
      this.sentFolders.includes(place.folder) || this.isOwn(sender)
        ? { by: 'user' as const, others: recipientsOf(headers) }
        : { by: isByMachine ? ('machine' as const) : ('other' as const), others: [sender] };
    return [{ ...reply, ...parties, subject: saysItAnswers(subject) ? subject : undefined }];
  }
}

/** Gmail's All Mail holds everything but Spam and Trash. */
function chooseFolders(listed: Folder[], isGmail: boolean): string[] {
  const hasAll = isGmail && listed.some(({ role }) => role === '\\All');
  const isChosen = ({ role = '', within }: Folder): boolean =>
    hasAll ? ['\\All', '\\Junk', '\\Trash'].includes(role) : within !== '\\Drafts';
  return listed.filter(isChosen).map(({ path }) => path);
}

function mayAnswer(headers: MailHeaders): boolean {
  const { subject, references = [] } = headers;
  return (
    references.length > 0 ||
    saysItAnswers(subject) ||
    /^(mailer-daemon|postmaster)(@|$)/.test(senderAddressOf(headers)) ||
    findBounce(flatten(subject.slice(0, 300))).length > 0
  );
}

async function fetchQuotedIds(connection: ImapConnection, uid: number): Promise<string[]> {
  const rows = await connection.fetch([uid], [BOUNCE_SOURCE]);
  const source = rows.find((row) => row.uid === uid)?.source?.toString('latin1') ?? '';
  return [...source.matchAll(/^[> ]{0,4}message-id:\s{0,80}<([^<>\s]{1,998})>/gim)].map(
    ([, id = '']) => id,
  );
}
