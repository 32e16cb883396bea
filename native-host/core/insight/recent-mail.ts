import type { Correspondents } from '../../attention/correspondents.ts';
import { MINUTE, SECOND, WEEK } from '../../base/durations.ts';
import { withSettledTraits } from '../../mail/decode/traits.ts';
import { withWording } from '../../mail/decode/wording.ts';
import type { FetchedMail } from '../../mail/ingest/fetched-mail.ts';
import { mergeHeaders } from '../../mail/ingest/merge-headers.ts';
import type { MailReader } from '../../mail/mail-reader.ts';
import { lacksWording } from '../../rules/kinds/kinds.ts';
import { type Relations, senderAddressOf } from '../../rules/mail.ts';
import { FoldedMail } from '../../rules/matching/folded-mail.ts';
import { lacksAny, type Needs, needsTextOf } from '../../rules/matching/needs.ts';
import type { NewMail, StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { favourSpeedFor } from '../../system/v8-tuning.ts';
import type { SentChecks } from '../judging/sent-checks.ts';

/** Nothing is held for long after the last look at it. */
const KEPT_FOR = 5 * MINUTE;
const RETRY_AFTER = 30 * SECOND;
const MAILS_PER_TASK = 100;
const MOST_CHARACTERS = 40_000_000;
const PROGRESS_MS_PER_MAIL = 1;
const USUAL_HEADER_SIZE = 8000;

export interface Recent {
  mail: NewMail;
  folded: FoldedMail;
  /** Until then it is not asked for again. */
  unavailableUntil: number;
}

export interface RecentParts {
  store: Pick<Store, 'database' | 'transaction' | 'mails'>;
  clock: Clock;
  reader: MailReader;
  correspondents: Correspondents;
  sentChecks: SentChecks;
  onProgress(): void;
}

/** The last week's mail, in memory while a page asks about it. Texts are never anywhere else. */
export class RecentMail {
  private known = new Map<string, Recent>();
  /** A preview asks at every keystroke, and mostly nothing has changed. */
  private listed: { key: string; recents: Recent[] } | undefined;
  private related: { mail: object; relations: Relations } | undefined;
  private reportedAt = 0;
  private characters = 0;
  private isReadingSent = false;
  private readonly fetching = new Set<string>();
  private cancelExpiry = (): void => {};

  constructor(private readonly parts: RecentParts) {}

  /** Newest first. */
  list(): Recent[] {
    this.cancelExpiry();
    this.cancelExpiry = this.parts.clock.after(KEPT_FOR, () => this.forget());
    const now = this.parts.clock.now();
    const key = `${this.parts.store.database.revision()} ${Math.floor(now / MINUTE)}`;
    if (this.listed?.key !== key) {
      const ids = this.parts.store.mails.idsSince(now - WEEK);
      favourSpeedFor(ids.length);
      this.listed = { key, recents: ids.map((id) => this.known.get(id) ?? this.load(id)) };
    }
    return [...this.listed.recents];
  }

  /** The mail as it would be judged if these senders were VIPs. */
  asIfVips(recent: Recent, vips: string[] = []): Recent {
    const { mail } = recent;
    return vips.includes(senderAddressOf(mail.headers))
      ? {
          ...recent,
          folded: this.fold(mail, { preferred: () => ({ isVip: true, isFollowed: false }) }),
        }
      : recent;
  }

  forget(): void {
    this.known = new Map();
    this.listed = undefined;
    this.related = undefined;
    this.characters = 0;
  }

  /** Starts fetching what these mails lack, and gives those that are on their way. */
  fetchLacking(recents: Recent[], asked: Needs): Set<Recent> {
    const { clock, sentChecks, correspondents } = this.parts;
    const now = clock.now();
    const awaitsWording: Needs['awaitsWording'] = (mail) =>
      !mail.headers.traits?.wording && lacksWording(correspondents.withRelations(mail));
    const needs = { ...asked, awaitsWording };
    if (needs.sent) {
      void sentChecks.readUnlessRecent(KEPT_FOR, needs);
    }
    this.isReadingSent =
      (needs.sent && sentChecks.isReading) || (needs.history && sentChecks.isCounting);
    const lacking = recents.filter(
      (each) => lacksAny(each.mail, needs) && each.unavailableUntil < now,
    );
    for (const accountId of new Set(lacking.map(({ mail }) => mail.accountId))) {
      if (!this.fetching.has(accountId)) {
        this.fetching.add(accountId);
        const ofAccount = lacking.filter(({ mail }) => mail.accountId === accountId);
        void this.fetchAll(accountId, ofAccount, needs).finally(() =>
          this.fetching.delete(accountId),
        );
      }
    }
    return new Set(this.isReadingSent ? recents : lacking);
  }

  /** In small tasks, between which the connection sees to new mail. */
  private async fetchAll(accountId: string, queue: Recent[], needs: Needs): Promise<void> {
    const { known } = this;
    try {
      while (queue.length > 0 && known === this.known && this.characters < MOST_CHARACTERS) {
        const ids = queue.slice(0, MAILS_PER_TASK).map(({ mail }) => mail.id);
        const fetched = await this.parts.reader.fetchAgain(accountId, ids, needs);
        this.parts.store.transaction(() => {
          for (const recent of queue.slice(0, MAILS_PER_TASK)) {
            this.complete(recent, fetched.get(recent.mail.id), needs);
          }
        });
        queue.splice(0, MAILS_PER_TASK);
        this.reportProgress();
      }
    } catch {
      // The account's state says why. Here the mails only count as unavailable.
    }
    for (const recent of queue) {
      recent.unavailableUntil = this.parts.clock.now() + RETRY_AFTER;
    }
    this.parts.onProgress();
  }

  private complete(recent: Recent, fetched: FetchedMail | undefined, needs: Needs): void {
    if (fetched) {
      const text = needs.text ? fetched.text : recent.mail.text;
      const wholeHeader = needs.wholeHeader ? fetched.wholeHeader : recent.mail.wholeHeader;
      const headers = mergeHeaders(
        (this.parts.store.mails.find(recent.mail.id) ?? recent.mail).headers,
        fetched.headers,
      );
      this.parts.store.mails.replaceHeaders(recent.mail.id, headers);
      recent.mail = { ...recent.mail, headers, text, wholeHeader };
      this.characters += needs.text && text ? text.plain.length + text.html.length : 0;
      this.characters += needs.wholeHeader ? USUAL_HEADER_SIZE : 0;
    }
    if (!needs.text && needsTextOf(recent.mail, needs)) {
      const { headers, text } = recent.mail;
      recent.mail = {
        ...recent.mail,
        headers: withWording(withSettledTraits(headers, text), text),
      };
    }
    recent.folded = this.fold(recent.mail);
    if (lacksAny(recent.mail, needs)) {
      recent.unavailableUntil = Number.POSITIVE_INFINITY;
    }
  }

  private fold(mail: NewMail, assumed?: Partial<Relations>): FoldedMail {
    return new FoldedMail(mail, {
      relationsOf: assumed ? () => ({ ...this.relationsOf(mail), ...assumed }) : this.relationsOf,
    });
  }

  /** Made anew for each mail in turn: kept for them all, they would take more memory than the mails. */
  private readonly relationsOf = (mail: Pick<NewMail, 'headers'> & Partial<NewMail>): Relations => {
    if (this.related?.mail !== mail) {
      const knowledge = { isUpToDate: () => !this.isReadingSent, before: mail.arrivedAt };
      const { relations } = this.parts.correspondents.withRelations(mail, knowledge);
      this.related = { mail, relations };
    }
    return this.related.relations;
  };

  /** A page answers with a replay of all the mails, so the more there are, the more seldom it hears. */
  private reportProgress(): void {
    const now = this.parts.clock.monotonic();
    if (now - this.reportedAt > this.known.size * PROGRESS_MS_PER_MAIL) {
      this.reportedAt = now;
      this.parts.onProgress();
    }
  }

  private load(id: string): Recent {
    const mail = this.parts.store.mails.find(id) as StoredMail;
    const recent = { mail, folded: this.fold(mail), unavailableUntil: 0 };
    this.known.set(id, recent);
    return recent;
  }
}
