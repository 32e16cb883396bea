import type { NotNew } from '../../api/insight.ts';
import { SECOND, WEEK } from '../../base/durations.ts';
import type { MailText } from '../../rules/model.ts';
import type { SyncCursor } from '../../store/account-store.ts';
import type { FolderKey, NewMail, StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';
import type { Log } from '../../system/log.ts';
import { stableId } from '../../system/stable-id.ts';
import { isStorageError } from '../../system/storage-error.ts';
import type { FetchedMail } from './fetched-mail.ts';

/** Gives true once it has taken the mail. It runs inside the transaction that stores the mail. */
export type NewMailHandler = (mail: NewMail) => boolean;

/** A mail as found in a folder. */
export interface Find {
  head: FetchedMail;
  text?: MailText;
}

/** Decides which of the mails found are new, stores them, and offers them to the handler. */
export class Ingest {
  handler: NewMailHandler | undefined;

  constructor(
    private readonly store: Store,
    private readonly log: Log,
  ) {}

  wouldBeNew(folder: FolderKey, cursor: SyncCursor, head: FetchedMail): boolean {
    return (
      couldBeNew(head, cursor) && !isTooOld(head) && !this.store.mails.has(this.idOf(folder, head))
    );
  }

  /** Gives the number of mails that would have been new, had they been found within a week. */
  take(folder: FolderKey, cursor: SyncCursor, finds: Find[]): number {
    for (const { head, text } of finds) {
      const isNew = this.wouldBeNew(folder, cursor, head);
      const mail = this.keep(folder, head, { isNew, isHistory: arrivalOf(head) < cursor.newSince });
      if (mail && isNew && !this.offer({ ...mail, text })) {
        this.store.mails.keepUnhandled({ ...mail, text });
      }
    }
    const cameSinceLastCheck = (head: FetchedMail): boolean =>
      arrivalOf(head) > cursor.checkedAt - SECOND;
    return finds.filter(
      ({ head }) => couldBeNew(head, cursor) && isTooOld(head) && cameSinceLastCheck(head),
    ).length;
  }

  takeAsHistory(folder: FolderKey, heads: FetchedMail[]): void {
    for (const head of heads) {
      this.keep(folder, head, { isNew: false, isHistory: true });
    }
  }

  /** Gives true when the handler took any. */
  offerUnhandled(): boolean {
    const taken = this.store.mails.unhandled().filter((mail) =>
      this.store.database.transaction(() => {
        const isTaken = this.offer(mail);
        if (isTaken) {
          this.store.mails.markHandled(mail.id);
        }
        return isTaken;
      }),
    );
    if (taken.length > 0) {
      this.store.database.eraseDeletedContent();
    }
    return taken.length > 0;
  }

  private keep(
    folder: FolderKey,
    head: FetchedMail,
    { isNew, isHistory }: { isNew: boolean; isHistory: boolean },
  ): StoredMail | undefined {
    const id = this.idOf(folder, head);
    const isKnown = this.store.mails.has(id);
    if (!isRealMail(head) || (isTooOld(head) && !isKnown)) {
      return undefined;
    }
    const { accountId } = folder;
    const mail = { id, accountId, arrivedAt: arrivalOf(head), headers: head.headers };
    if (!isKnown) {
      this.store.mails.add(mail, isNew ? null : whyNotNew(head, isHistory));
    }
    this.store.mails.addCopy(id, { ...folder, uid: head.uid }, head.isRead);
    return mail;
  }

  private offer(mail: NewMail): boolean {
    try {
      return this.store.database.transaction(() => this.handler?.(mail) ?? false);
    } catch (error) {
      if (isStorageError(error)) {
        throw error;
      }
      this.log(`mail ${mail.id} was not handled`, error);
      return false;
    }
  }

  /** The stored copies in this folder that nothing tells from this mail. */
  lookAlikesOf(folder: FolderKey, head: FetchedMail): number[] {
    const hasOwnId = head.headers.messageId || head.headers.gmailId;
    return hasOwnId ? [] : this.countLookAlikes(folder, head).uids;
  }

  private idOf(folder: FolderKey, head: FetchedMail): string {
    const { messageId, gmailId } = head.headers;
    if (messageId) {
      return stableId(...identifyingValuesOf(folder, head));
    }
    return gmailId
      ? stableId(folder.accountId, gmailId)
      : this.countLookAlikes(folder, head).nextId;
  }

  /** With no Message-ID to go by, look-alikes that lie in one folder together are different mails. */
  private countLookAlikes(
    folder: FolderKey,
    head: FetchedMail,
  ): { uids: number[]; nextId: string } {
    const uids: number[] = [];
    for (;;) {
      const id = stableId(
        ...identifyingValuesOf(folder, head),
        head.arrivedAt ?? 0,
        head.size,
        uids.length,
      );
      const copy = this.store.mails.copiesOf(id).find((each) => each.folder === folder.folder);
      if (!copy) {
        return { uids, nextId: id };
      }
      uids.push(copy.uid);
    }
  }
}

function identifyingValuesOf({ accountId }: FolderKey, { headers, date }: FetchedMail): string[] {
  const senders = headers.from.flatMap(({ name, address }) => [name, address]);
  return [accountId, headers.messageId, headers.subject, date, ...senders];
}

/** A date far ahead is a wrong clock, and would keep the mail's digest waiting. */
function arrivalOf({ arrivedAt }: FetchedMail): number {
  const now = Date.now();
  return arrivedAt === undefined || arrivedAt > now + WEEK ? now : arrivedAt;
}

function isTooOld(head: FetchedMail): boolean {
  return arrivalOf(head) < Date.now() - WEEK;
}

function isRealMail({ isOutgoing, isDeleted }: FetchedMail): boolean {
  return !isOutgoing && !isDeleted;
}

function couldBeNew(head: FetchedMail, cursor: SyncCursor): boolean {
  return (
    isRealMail(head) && !head.isOutsidePrimary && !head.isRead && arrivalOf(head) >= cursor.newSince
  );
}

function whyNotNew(head: FetchedMail, isHistory: boolean): NotNew {
  if (head.isOutsidePrimary) {
    return 'otherCategory';
  }
  return isHistory ? 'alreadyThere' : 'alreadyRead';
}
