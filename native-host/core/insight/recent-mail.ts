import { MINUTE, SECOND, WEEK } from '../../base/durations.ts';
import { withSettledTraits } from '../../mail/decode/traits.ts';
import type { FetchedMail } from '../../mail/ingest/fetched-mail.ts';
import { mergeHeaders } from '../../mail/ingest/merge-headers.ts';
import type { MailReader } from '../../mail/mail-reader.ts';
import { correspondentsOf } from '../../rules/kinds/correspondents.ts';
import { FoldedMail } from '../../rules/matching/folded-mail.ts';
import { lacksAny, type Needs, needsTextOf } from '../../rules/matching/needs.ts';
import type { NewMail, StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';
import { favourSpeedFor } from '../../system/v8-tuning.ts';
import type { Relating } from './relating.ts';

/** Nothing is held for long after the last look at it. */
const KEPT_FOR = 5 * MINUTE;
const RETRY_AFTER = 30 * SECOND;
const MAILS_PER_TASK = 50;
const MOST_CHARACTERS = 40_000_000;
const USUAL_HEADER_SIZE = 8000;

export interface Recent {
  mail: NewMail;
  folded: FoldedMail;
  /** Until then it is not asked for again. */
  unavailableUntil: number;
}

/** The last week's mail, in memory while a page asks about it. Texts are never anywhere else. */
export class RecentMail {
  private known = new Map<string, Recent>();
  /** A preview asks at every keystroke, and mostly nothing has changed. */
  private listed: { key: string; recents: Recent[] } | undefined;
  private characters = 0;
  private isReadingSent = false;
  private readonly fetching = new Set<string>();
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    private readonly store: Store,
    private readonly reader: MailReader,
    private readonly relating: Relating,
    private readonly onProgress: () => void,
  ) {}

  /** Newest first. */
  list(): Recent[] {
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => this.forget(), KEPT_FOR).unref();
    const now = Date.now();
    const key = `${this.store.database.revision()} ${Math.floor(now / MINUTE)}`;
    if (this.listed?.key !== key) {
      const ids = this.store.mails.idsSince(now - WEEK);
      favourSpeedFor(ids.length);
      this.listed = { key, recents: ids.map((id) => this.known.get(id) ?? this.load(id)) };
    }
    return [...this.listed.recents];
  }

  forget(): void {
    this.known = new Map();
    this.listed = undefined;
    this.characters = 0;
  }

  /** Starts fetching what these mails lack, and gives those that are on their way. */
  fetchLacking(recents: Recent[], needs: Needs): Set<Recent> {
    const now = Date.now();
    if (needs.sent) {
      void this.relating.readUnlessRecent(KEPT_FOR);
    }
    this.isReadingSent = needs.sent && this.relating.isReading;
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
        const fetched = await this.reader.fetchAgain(accountId, ids, needs);
        this.store.database.transaction(() => {
          for (const recent of queue.slice(0, MAILS_PER_TASK)) {
            this.complete(recent, fetched.get(recent.mail.id), needs);
          }
        });
        queue.splice(0, MAILS_PER_TASK);
        this.onProgress();
      }
    } catch {
      // The account's state says why. Here the mails only count as unavailable.
    }
    for (const recent of queue) {
      recent.unavailableUntil = Date.now() + RETRY_AFTER;
    }
    this.onProgress();
  }

  private complete(recent: Recent, fetched: FetchedMail | undefined, needs: Needs): void {
    if (fetched) {
      const text = needs.text ? fetched.text : recent.mail.text;
      const wholeHeader = needs.wholeHeader ? fetched.wholeHeader : recent.mail.wholeHeader;
      const headers = mergeHeaders(
        (this.store.mails.find(recent.mail.id) ?? recent.mail).headers,
        fetched.headers,
      );
      this.store.mails.replaceHeaders(recent.mail.id, headers);
      recent.mail = { ...recent.mail, headers, text, wholeHeader };
      this.characters += needs.text && text ? text.plain.length + text.html.length : 0;
      this.characters += needs.wholeHeader ? USUAL_HEADER_SIZE : 0;
    }
    if (!needs.text && needsTextOf(recent.mail, needs)) {
      recent.mail = {
        ...recent.mail,
        headers: withSettledTraits(recent.mail.headers, recent.mail.text),
      };
    }
    recent.folded = this.fold(recent.mail);
    if (lacksAny(recent.mail, needs)) {
      recent.unavailableUntil = Number.POSITIVE_INFINITY;
    }
  }

  private fold(mail: NewMail): FoldedMail {
    const relations = this.relating.relationsOf(
      correspondentsOf(mail.headers),
      () => !this.isReadingSent,
    );
    return new FoldedMail({ ...mail, relations });
  }

  private load(id: string): Recent {
    const mail = this.store.mails.find(id) as StoredMail;
    const recent = { mail, folded: this.fold(mail), unavailableUntil: 0 };
    this.known.set(id, recent);
    return recent;
  }
}
