import { MINUTE, SECOND, WEEK } from '../../base/durations.ts';
import type { MailReader } from '../../mail/mail-reader.ts';
import { FoldedMail } from '../../rules/folded-mail.ts';
import type { MailText } from '../../rules/model.ts';
import type { StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';

/** Nothing is held for long after the last look at it. */
const KEPT_FOR = 5 * MINUTE;
const RETRY_AFTER = 30 * SECOND;
const TEXTS_PER_TASK = 50;
const MOST_CHARACTERS = 40_000_000;

export interface Recent {
  mail: StoredMail;
  folded: FoldedMail;
  hasText: boolean;
  /** Until then its text is not asked for again. */
  unavailableUntil: number;
}

/** The last week's mail, in memory while a page asks about it. Texts are never anywhere else. */
export class RecentMail {
  private known = new Map<string, Recent>();
  private characters = 0;
  private readonly fetching = new Set<string>();
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    private readonly store: Store,
    private readonly reader: MailReader,
    private readonly onProgress: () => void,
  ) {}

  /** Newest first. */
  list(): Recent[] {
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => this.forget(), KEPT_FOR).unref();
    return this.store.mails
      .idsSince(Date.now() - WEEK)
      .map((id) => this.known.get(id) ?? this.load(id));
  }

  forget(): void {
    this.known = new Map();
    this.characters = 0;
  }

  /** Starts fetching the texts that these lack, and gives how many are on their way. */
  fetchTexts(recents: Recent[]): number {
    const now = Date.now();
    const lacking = recents.filter((each) => !each.hasText && each.unavailableUntil < now);
    for (const accountId of new Set(lacking.map(({ mail }) => mail.accountId))) {
      if (!this.fetching.has(accountId)) {
        this.fetching.add(accountId);
        const ofAccount = lacking.filter(({ mail }) => mail.accountId === accountId);
        void this.fetchAll(accountId, ofAccount).finally(() => this.fetching.delete(accountId));
      }
    }
    return lacking.length;
  }

  /** In small tasks, between which the connection sees to new mail. */
  private async fetchAll(accountId: string, queue: Recent[]): Promise<void> {
    const { known } = this;
    try {
      while (queue.length > 0 && known === this.known && this.characters < MOST_CHARACTERS) {
        const batch = queue.slice(0, TEXTS_PER_TASK);
        const texts = await this.reader.fetchTexts(
          accountId,
          batch.map(({ mail }) => mail.id),
        );
        for (const recent of queue.splice(0, TEXTS_PER_TASK)) {
          this.addText(recent, texts.get(recent.mail.id));
        }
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

  private addText(recent: Recent, text: MailText | undefined): void {
    if (text) {
      recent.folded = new FoldedMail({ ...recent.mail, text });
      recent.hasText = true;
      this.characters += text.plain.length + text.html.length;
    } else {
      recent.unavailableUntil = Number.POSITIVE_INFINITY;
    }
  }

  private load(id: string): Recent {
    const mail = this.store.mails.find(id) as StoredMail;
    const recent = { mail, folded: new FoldedMail(mail), hasText: false, unavailableUntil: 0 };
    this.known.set(id, recent);
    return recent;
  }
}
