import { findAnswerTime } from '../attention/dealings.ts';
import { DAY, HOUR, WEEK } from '../base/durations.ts';
import { groupBy } from '../base/group-by.ts';
import { senderAddressOf, senderOf } from '../rules/mail.ts';
import { fullNameOf } from '../rules/parties/names.ts';
import { type DayCounts, dayOf, sumOf } from '../store/sender-count-store.ts';
import type { Received } from './imap/received-reader.ts';
import type { SyncContext } from './imap/sync/sync-context.ts';
import type { Watchers } from './imap/sync/watchers.ts';

const RECOUNT_AFTER = DAY;
const RETRY_AFTER = HOUR;

/** With the name as its sender writes it. */
export type CountedMail = DayCounts & { shownName: string };

/** Counts whose mail the user answers and flags, from the headers on the server. No mail waits for this. */
export class SenderHistory {
  private readonly running = new Map<string, Promise<CountedMail[]>>();
  private readonly triedAt = new Map<string, number>();

  constructor(
    private readonly parts: Omit<SyncContext, 'ingest'>,
    private readonly watchers: Watchers,
  ) {}

  /** Whether the first count is under way, or still to come. */
  isAwaited(accountId: string): boolean {
    const isUncounted = this.parts.store.senderCounts.countedAt(accountId) === undefined;
    return isUncounted && (this.running.has(accountId) || this.isDue(accountId));
  }

  /** The answers are looked up in the sent mail, so that has to be read first. */
  async countIfDue(accountId: string): Promise<void> {
    if (this.parts.store.sent.cursor(accountId)?.isComplete && this.isDue(accountId)) {
      void this.count(accountId);
    }
    await this.running.get(accountId);
  }

  /** Gives a count of one for each mail, or none when the server fails. */
  count(accountId: string): Promise<CountedMail[]> {
    const counting =
      this.running.get(accountId) ??
      this.read(accountId).finally(() => {
        this.running.delete(accountId);
        this.parts.listener.onSentRead();
      });
    this.running.set(accountId, counting);
    return counting;
  }

  /** The ids of the last week's stored mails that the server has as answered. */
  findAnswered(accountId: string, folders: string[]): Promise<string[]> {
    const { store, clock } = this.parts;
    return this.watchers.runTask(accountId, async (connection) => {
      const ids: string[] = [];
      for (const folder of folders.filter((each) =>
        store.mails.hasCopiesIn({ accountId, folder: each }),
      )) {
        const { uidValidity } = await connection.examine(folder);
        const query = { answered: true, since: new Date(clock.now() - WEEK - DAY) };
        const isValid = uidValidity === store.accounts.cursor(accountId, folder)?.uidValidity;
        const uids = isValid ? await connection.search(query) : [];
        ids.push(...uids.flatMap((uid) => store.mails.idAt({ accountId, folder, uid }) ?? []));
      }
      return ids;
    });
  }

  private isDue(accountId: string): boolean {
    const { store, clock } = this.parts;
    const isPast = (time: number | undefined, span: number): boolean =>
      time === undefined || Math.abs(clock.now() - time) >= span;
    return (
      isPast(this.triedAt.get(accountId), RETRY_AFTER) &&
      isPast(store.senderCounts.countedAt(accountId), RECOUNT_AFTER)
    );
  }

  private async read(accountId: string): Promise<CountedMail[]> {
    const { store, clock, log } = this.parts;
    const mails: CountedMail[] = [];
    this.triedAt.set(accountId, clock.now());
    try {
      const { ReceivedReader } = await import('./imap/received-reader.ts');
      const reader = new ReceivedReader((mail) => mails.push(this.countOne(mail)));
      await this.watchers.runInBatches(accountId, (connection) => reader.readBatch(connection));
      store.senderCounts.replace(accountId, byDay(mails), clock.now());
      this.triedAt.delete(accountId);
      return mails;
    } catch (error) {
      log(`account ${accountId}: the received mail was not counted`, error);
      return [];
    }
  }

  private countOne({ headers, arrivedAt, isAnswered, isFlagged }: Received): CountedMail {
    const answeredAt = findAnswerTime(this.parts.store, headers, arrivedAt);
    const answered = Number(isAnswered || answeredAt !== undefined);
    return {
      sender: senderAddressOf(headers),
      name: answered ? fullNameOf(senderOf(headers)) : undefined,
      shownName: senderOf(headers).name,
      day: dayOf(arrivedAt),
      received: 1,
      answered,
      flagged: Number(isFlagged),
      answerTime: answeredAt && Math.max(0, answeredAt - arrivedAt),
    };
  }
}

function byDay(mails: CountedMail[]): DayCounts[] {
  return [...groupBy(mails, ({ sender, day }) => `${day} ${sender}`).values()].map((own) => ({
    ...(own.find(({ name }) => name) ?? (own[0] as CountedMail)),
    ...sumOf(own),
  }));
}
