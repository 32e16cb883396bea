import type { Account } from '../../api/account.ts';
import type { Correspondents } from '../../attention/correspondents.ts';
import type { Reply } from '../../attention/open-threads.ts';
import { groupBy } from '../../base/group-by.ts';
import { LOOKS_BACK } from '../../base/limits.ts';
import { textToRead } from '../../mail/decode/gist.ts';
import type { ImapConnection } from '../../mail/imap/connection.ts';
import { fetchBodies, fetchHeaders } from '../../mail/imap/fetch-mail.ts';
import {
  readRecent,
  type Step,
  sentFoldersOf,
  timeOfMail,
  unlessForbidden,
} from '../../mail/imap/recent-reader.ts';
import { ReplyIndex } from '../../mail/imap/reply-index.ts';
import type { MailEngine } from '../../mail/mail-engine.ts';
import { NO_NEEDS } from '../../rules/matching/needs.ts';
import type { StoredReminder } from '../../store/reminder-store.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { stableId } from '../../system/stable-id.ts';
import { Questions } from './questions.ts';

const WORDING = { ...NO_NEEDS, traits: true, wording: true };
const MOST_SENT_LISTED = 500;

export interface SurveyParts {
  store: Store;
  clock: Clock;
  mail: MailEngine;
  correspondents: Correspondents;
}

/** What a look at one account has found. Nothing of it is stored yet. */
export interface Findings {
  opened: StoredReminder[];
  /** The hashes of the mails that need not be judged again. */
  judged: string[];
  /** The ids of the reminders to answer whose mail has left its folder, or is flagged as answered. */
  left: string[];
}

/** All that reminders ask of the servers. It changes nothing there, and stores nothing. */
export class Survey {
  private readonly indexes = new Map<string, ReplyIndex>();

  constructor(private readonly parts: SurveyParts) {}

  get replies(): Reply[] {
    return [...this.indexes.values()].flatMap(({ replies }) => replies);
  }

  /** Judges the sent mail and the read mail that has not been judged before. */
  async findQuestions({ id, folders }: Account, open: StoredReminder[]): Promise<Findings> {
    const findings: Findings = { opened: [], judged: [], left: [] };
    const toAnswer = open.filter((each) => each.kind === 'toAnswer' && each.accountId === id);
    await this.run(id, async (connection) => {
      const listed = await connection.listFolders();
      const incoming = listed
        .filter(({ path, isOutOfSight }) => folders.includes(path) && !isOutOfSight)
        .map(({ path }) => path)
        // Archived mail keeps its Gmail labels.
        .filter((path) => !connection.isGmail || path === 'INBOX');
      return [
        ...[...groupBy(toAnswer, ({ place }) => place.folder)].map(([path, own]) =>
          findLeft(incoming.includes(path) ? path : undefined, own, findings),
        ),
        ...sentFoldersOf(listed).map((path) =>
          unlessForbidden(this.judge('awaitingReply', id, path, findings)),
        ),
        ...incoming.map((path) => unlessForbidden(this.judge('toAnswer', id, path, findings))),
      ];
    });
    return findings;
  }

  readReplies(accountId: string, since: number): Promise<void> {
    const isOwn = (address: string): boolean => this.parts.correspondents.isOwn(address);
    const index = this.indexes.get(accountId) ?? new ReplyIndex(accountId, isOwn);
    this.indexes.set(accountId, index);
    return this.run(accountId, index.update(since));
  }

  forgetReplies(): void {
    this.indexes.clear();
  }

  /** The newest sent mails to others, each as the reminder that it would be. */
  async listSent(accountId: string): Promise<StoredReminder[]> {
    const { store, clock, correspondents } = this.parts;
    const questions = new Questions(store, correspondents);
    const sent: StoredReminder[] = [];
    const readFolder = (path: string): Step =>
      readRecent({
        path,
        since: clock.now() - LOOKS_BACK,
        choose: (uids) => uids.slice(-MOST_SENT_LISTED),
        async read(connection, uids, uidValidity) {
          const mails = await fetchHeaders(connection, uids, { withStructure: false });
          for (const mail of mails) {
            const place = { folder: path, uidValidity, uid: mail.uid };
            const found = { accountId, place, since: timeOfMail(mail, clock.now()) };
            sent.push(questions.reminderOf('awaitingReply', mail, found));
          }
        },
      });
    await this.run(accountId, async (connection) =>
      sentFoldersOf(await connection.listFolders()).map(readFolder),
    );
    return sent;
  }

  /** Gives nothing when the mail has left its place. */
  async readText({ accountId, place }: StoredReminder): Promise<string | undefined> {
    let text: string | undefined;
    await this.run(accountId, async (connection) => {
      const isValid = (await connection.examine(place.folder)).uidValidity === place.uidValidity;
      const mails = isValid ? await fetchHeaders(connection, [place.uid]) : [];
      await fetchBodies(connection, mails, NO_NEEDS);
      text = mails[0]?.text && textToRead(mails[0].text);
      return [];
    });
    return text;
  }

  private judge(
    kind: StoredReminder['kind'],
    accountId: string,
    path: string,
    findings: Findings,
  ): Step {
    const { store, clock, correspondents } = this.parts;
    const questions = new Questions(store, correspondents);
    const since = clock.now() - LOOKS_BACK;
    const hashOf = (uidValidity: string, uid: number): string =>
      stableId(accountId, path, uidValidity, uid);
    async function read(
      connection: ImapConnection,
      uids: number[],
      uidValidity: string,
    ): Promise<void> {
      const mails = await fetchHeaders(connection, uids, { needs: WORDING });
      const likely = mails.filter(
        (mail) => timeOfMail(mail, clock.now()) >= since && questions.mayAsk(kind, mail),
      );
      await fetchBodies(connection, likely, WORDING);
      for (const mail of likely.filter((each) => questions.asks(kind, each))) {
        const place = { folder: path, uidValidity, uid: mail.uid };
        const found = { accountId, place, since: timeOfMail(mail, clock.now()) };
        findings.opened.push(questions.reminderOf(kind, mail, found));
      }
      const judged = mails.filter((mail) => mail.text || !likely.includes(mail));
      findings.judged.push(...judged.map(({ uid }) => hashOf(uidValidity, uid)));
    }
    return readRecent({
      ...{ path, since, read },
      isReadOnly: kind === 'toAnswer',
      choose: (uids, uidValidity) =>
        uids.filter((uid) => !store.reminders.isMarked('judged', hashOf(uidValidity, uid))),
    });
  }

  private run(accountId: string, first: Step): Promise<void> {
    const steps = [first];
    return this.parts.mail.runInBatches(accountId, async (connection) => {
      steps.unshift(...((await steps.shift()?.(connection)) ?? []));
      return steps.length === 0;
    });
  }
}

/** With no `path`, their folder is gone or no longer watched. */
function findLeft(path: string | undefined, reminders: StoredReminder[], findings: Findings): Step {
  return async (connection) => {
    const opened = path === undefined ? undefined : await connection.examine(path);
    const uids = reminders.map(({ place }) => place.uid);
    const rows = opened?.count ? await connection.fetchAll(uids, ['FLAGS']) : [];
    const isStillThere = ({ place }: StoredReminder): boolean =>
      place.uidValidity === opened?.uidValidity &&
      rows.some(
        ({ uid, flags }) =>
          uid === place.uid && !flags?.has('\\Answered') && !flags?.has('\\Deleted'),
      );
    findings.left.push(...reminders.filter((each) => !isStillThere(each)).map(({ id }) => id));
    return [];
  };
}
