import { followReplies, isSameThread } from '../../attention/open-threads.ts';
import { canonicalJson } from '../../base/canonical-json.ts';
import { MINUTE } from '../../base/durations.ts';
import type { StoredReminder } from '../../store/reminder-store.ts';
import type { Log } from '../../system/log.ts';
import type { SentChecks } from '../judging/sent-checks.ts';
import { type Findings, Survey, type SurveyParts } from './survey.ts';

/** What a look finds this soon after the one before, the user has only just read. */
const JUST_READ_WITHIN = 15 * MINUTE;

export interface SyncParts extends SurveyParts {
  log: Log;
  sentChecks: SentChecks;
  isOn(): boolean;
  /** Gives a newly opened one the time to be answered before it rings. */
  withGrace(reminder: StoredReminder): StoredReminder;
  onChange(): void;
}

/** Brings the stored reminders into line with what the servers hold. */
export class ReminderSync {
  readonly survey: Survey;
  private takenAt = 0;
  private looking: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: SyncParts) {
    this.survey = new Survey(parts);
  }

  /** Gives the ids of the accounts that were read to their end. */
  look(): Promise<string[]> {
    const done = this.looking.then(() => this.lookOnce());
    this.looking = done.catch(() => {});
    return done;
  }

  private async lookOnce(): Promise<string[]> {
    const { store, mail, sentChecks, isOn } = this.parts;
    const accounts = mail.knownAccounts().filter(({ id }) => sentChecks.canRead(id));
    const failed = new Set<string>();
    const passOver = (id: string) => (error: unknown) => {
      this.parts.log(`account ${id}: its open threads were not read`, error);
      failed.add(id);
    };
    const found = new Map<string, Findings>();
    if (isOn()) {
      await sentChecks.readUnlessRecent(5 * MINUTE, { history: true });
      for (const account of accounts) {
        await this.survey
          .findQuestions(account, store.reminders.list())
          .then((findings) => found.set(account.id, findings), passOver(account.id));
      }
    }
    const open = [
      ...store.reminders.list(),
      ...[...found.values()].flatMap(({ opened }) => opened),
    ];
    const since = Math.min(...open.map((each) => each.since));
    for (const { id } of open.length > 0 ? accounts : []) {
      await this.survey.readReplies(id, since).catch(passOver(id));
    }
    const usable = [...found].filter(([id]) => isOn() && mail.isEnabled(id) && !failed.has(id));
    if (store.transaction(() => this.take(new Map(usable)))) {
      this.parts.onChange();
    }
    if (store.reminders.list().length === 0) {
      this.survey.forgetReplies();
    }
    return accounts.map(({ id }) => id).filter((id) => !failed.has(id));
  }

  /** Gives true when anything has changed. */
  private take(found: Map<string, Findings>): boolean {
    const { reminders } = this.parts.store;
    const now = this.parts.clock.now();
    const before = reminders.list();
    const left = new Set([...found.values()].flatMap((each) => each.left));
    const opened = [...found.values()]
      .flatMap((each) => each.opened)
      .filter(({ id }) => !reminders.isMarked('done', id))
      .map((each) => ({ ...each, isTold: reminders.isMarked('told', each.id) }))
      .map((each) => (now - this.takenAt < JUST_READ_WITHIN ? this.parts.withGrace(each) : each))
      .sort((a, b) => a.since - b.since);
    this.takenAt = now;
    // A mail that has moved to another watched folder is found anew there, and keeps its reminder.
    const stayed = before.flatMap((each) => {
      const moved = opened.find(({ id }) => id === each.id);
      return left.has(each.id) ? (moved ? { ...each, place: moved.place } : []) : each;
    });
    const { replies } = this.survey;
    const after: StoredReminder[] = [];
    for (const each of [...stayed, ...opened]) {
      const followed = followReplies(each, replies);
      const earlier = followed && after.find((other) => isSameThread(other, followed));
      if (!followed) {
        reminders.mark('done', each.id, each.accountId, now);
      } else if (!earlier) {
        after.push(followed);
      } else if (
        followed.kind === 'toAnswer' &&
        earlier.kind === 'toAnswer' &&
        followed.since > earlier.since
      ) {
        // The wait goes on, and the newer question is the one to deal with.
        const { ids, place, accountId, gmailId } = followed;
        after[after.indexOf(earlier)] = { ...earlier, ids, place, accountId, gmailId };
      }
    }
    for (const [accountId, { judged }] of found) {
      for (const hash of judged) {
        reminders.mark('judged', hash, accountId, now);
      }
    }
    return this.replace(before, after);
  }

  private replace(before: StoredReminder[], after: StoredReminder[]): boolean {
    const { reminders } = this.parts.store;
    const stored = new Set(before.map((each) => canonicalJson(each)));
    const changed = after.filter((each) => !stored.has(canonicalJson(each)));
    const ended = before.filter(({ id }) => !after.some((each) => each.id === id));
    for (const { id } of ended) {
      reminders.delete(id);
    }
    for (const each of changed) {
      reminders.save(each);
    }
    return changed.length + ended.length > 0;
  }
}
