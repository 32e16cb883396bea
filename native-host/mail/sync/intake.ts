import type { MailText } from '../../rules/model.ts';
import { SECOND, WEEK } from '../../rules/wall-clock.ts';
import type { FolderPlace } from '../../store/account-store.ts';
import type { Log } from '../../store/log.ts';
import type { FolderKey, NewMail, StoredMail } from '../../store/mail-store.ts';
import { stableId } from '../../store/stable-id.ts';
import { isStorageError } from '../../store/storage-error.ts';
import type { Store } from '../../store/store.ts';
import type { Head } from '../imap/read-mail.ts';

/** Gives true once it has taken the mail. It runs inside the transaction that stores the mail. */
export type NewMailHandler = (mail: NewMail) => boolean;

/** A mail as found in a folder. */
export interface Find {
  head: Head;
  text?: MailText;
}

/** Decides which of the mails found are new, stores them, and offers them to the handler. */
export class Intake {
  handler: NewMailHandler | undefined;

  constructor(
    private readonly store: Store,
    private readonly log: Log,
  ) {}

  wouldBeNew(folder: FolderKey, place: FolderPlace, head: Head): boolean {
    return (
      couldBeNew(head, place) && !isTooOld(head) && !this.store.mails.has(this.idOf(folder, head))
    );
  }

  /** Gives the number of mails that would have been new, had they been found within a week. */
  take(folder: FolderKey, place: FolderPlace, finds: Find[]): number {
    for (const { head, text } of finds) {
      const isNew = this.wouldBeNew(folder, place, head);
      const mail = this.keep(folder, head, isNew);
      if (mail && isNew && !this.offer({ ...mail, text })) {
        this.store.mails.keepUnhandled({ ...mail, text });
      }
    }
    const cameSinceLastCheck = (head: Head): boolean => arrivalOf(head) > place.checkedAt - SECOND;
    return finds.filter(
      ({ head }) => couldBeNew(head, place) && isTooOld(head) && cameSinceLastCheck(head),
    ).length;
  }

  takeAsHistory(folder: FolderKey, heads: Head[]): void {
    for (const head of heads) {
      this.keep(folder, head, false);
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

  private keep(folder: FolderKey, head: Head, isNew: boolean): StoredMail | undefined {
    const id = this.idOf(folder, head);
    const isKnown = this.store.mails.has(id);
    if (!isRealMail(head) || (isTooOld(head) && !isKnown)) {
      return undefined;
    }
    const { accountId } = folder;
    const mail = { id, accountId, arrivedAt: arrivalOf(head), headers: head.headers };
    if (!isKnown) {
      this.store.mails.add(mail, isNew);
    }
    this.store.mails.addCopy(id, { ...folder, uid: head.uid }, head.flags.has('\\seen'));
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

  /** With no Message-ID to go by, look-alikes within one folder are different mails. */
  private idOf(folder: FolderKey, { headers, date, arrivedAt, size }: Head): string {
    const sender = headers.from.map(({ name, address }) => address || name).join();
    const marks = [folder.accountId, headers.messageId, sender, headers.subject, date];
    if (headers.messageId) {
      return stableId(...marks);
    }
    if (headers.gmailId) {
      return stableId(folder.accountId, headers.gmailId);
    }
    for (let ordinal = 0; ; ordinal += 1) {
      const id = stableId(...marks, arrivedAt ?? 0, size, ordinal);
      if (!this.store.mails.hasCopyIn(id, folder)) {
        return id;
      }
    }
  }
}

/** A date far ahead is a wrong clock, and would keep the mail's digest waiting. */
function arrivalOf({ arrivedAt }: Head): number {
  const now = Date.now();
  return arrivedAt === undefined || arrivedAt > now + WEEK ? now : arrivedAt;
}

function isTooOld(head: Head): boolean {
  return arrivalOf(head) < Date.now() - WEEK;
}

function isRealMail({ flags, isOutgoing }: Head): boolean {
  return !isOutgoing && !flags.has('\\draft') && !flags.has('\\deleted');
}

function couldBeNew(head: Head, place: FolderPlace): boolean {
  return (
    isRealMail(head) &&
    !head.isOutsidePrimary &&
    !head.flags.has('\\seen') &&
    arrivalOf(head) >= place.newSince
  );
}
