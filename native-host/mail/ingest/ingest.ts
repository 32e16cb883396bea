import type { NotNew } from '../../api/insight.ts';
import { Correspondents } from '../../attention/correspondents.ts';
import { assignThread } from '../../attention/threads.ts';
import { SECOND, WEEK } from '../../base/durations.ts';
import { type MailHeaders, senderAddressOf } from '../../rules/mail.ts';
import type { SyncCursor } from '../../store/account-store.ts';
import type { Copy, FolderKey, NewMail, StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';
import type { Clock } from '../../system/clock.ts';
import { stableId } from '../../system/stable-id.ts';
import type { FetchedMail } from './fetched-mail.ts';
import { mergeHeaders } from './merge-headers.ts';

const NO_HEADERS: MailHeaders = {
  from: [],
  to: [],
  cc: [],
  bcc: [],
  subject: '',
  messageId: '',
  missing: 'all',
};

/** Decides which of the mails found are new, stores them, and offers them to the rules. */
export class Ingest {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly offer: (mail: NewMail) => void,
  ) {}

  wouldBeNew(folder: FolderKey, cursor: SyncCursor, fetched: FetchedMail): boolean {
    return (
      this.couldBeNew(fetched, cursor) &&
      !this.isTooOld(fetched) &&
      !this.store.mails.has(this.idOf(folder, fetched))
    );
  }

  /** Stores the mails. Gives the number that were found too late (over a week) to count as new. */
  take(folder: FolderKey, cursor: SyncCursor, mails: FetchedMail[]): number {
    const wanted = cursor.isJunk ? this.rescue(folder, cursor, mails) : mails;
    const fresh = wanted.filter((fetched) => !this.fillInUnreadable(folder, cursor, fetched));
    for (const fetched of fresh) {
      const { text, wholeHeader, waitingSince } = fetched;
      const isNew = this.wouldBeNew(folder, cursor, fetched);
      const id = this.idOf(folder, fetched);
      const mail = this.keep(id, folder, fetched, {
        isNew,
        isHistory: this.arrivalOf(fetched) < cursor.newSince,
      });
      if (mail && isNew) {
        this.offer({ ...mail, text, wholeHeader, waitingSince });
      }
      if (!mail && isRealMail(fetched)) {
        this.noteFolders(id, fetched.headers);
      }
    }
    const cameSinceLastCheck = (fetched: FetchedMail): boolean =>
      this.arrivalOf(fetched) > cursor.checkedAt - SECOND;
    return fresh.filter(
      (fetched) =>
        this.couldBeNew(fetched, cursor) && this.isTooOld(fetched) && cameSinceLastCheck(fetched),
    ).length;
  }

  /** Stores a mail of which the server gave nothing but its UID, and offers it to the rules. */
  takeUnreadable(copy: Copy, cursor: SyncCursor, waitingSince: number): void {
    const id = unreadableIdOf(copy, cursor);
    if (this.store.mails.has(id)) {
      return;
    }
    const headers = { ...NO_HEADERS, folders: [copy.folder] };
    const { accountId } = copy;
    const mail = {
      id,
      accountId,
      arrivedAt: waitingSince,
      headers,
      thread: id,
      twin: null,
      notNew: null,
    };
    this.store.mails.add(mail, 'unread');
    this.store.mails.addCopy(id, copy, false);
    this.store.mails.markUnreadable(id);
    this.offer({ ...mail, waitingSince });
  }

  /** Offers an undecided mail with what was fetched anew. Gives true when no rule waits any longer. */
  offerAgain(mailId: string, { headers, text, wholeHeader }: FetchedMail): boolean {
    const { mails, undecided } = this.store;
    const mail = undecided.find(mailId) && mails.find(mailId);
    if (mail) {
      const known = mergeHeaders(mail.headers, headers);
      mails.replaceHeaders(mailId, known);
      this.offer({ ...mail, headers: known, text, wholeHeader });
    }
    return undecided.find(mailId) === undefined;
  }

  takeAsHistory(folder: FolderKey, mails: FetchedMail[]): void {
    for (const fetched of mails) {
      this.keep(this.idOf(folder, fetched), folder, fetched, { isNew: false, isHistory: true });
    }
  }

  /** Of Junk, only wanted mail is stored. What the user has moved there from a watched folder stays gone. */
  private rescue(folder: FolderKey, cursor: SyncCursor, mails: FetchedMail[]): FetchedMail[] {
    return mails
      .filter(
        (fetched) =>
          this.wouldBeNew(folder, cursor, fetched) ||
          this.belongsInJunk(this.idOf(folder, fetched)),
      )
      .map((fetched) => ({ ...fetched, headers: { ...fetched.headers, isRescued: true } }));
  }

  /** It was found there, and "Not junk" has not been said, or has been undone. */
  private belongsInJunk(id: string): boolean {
    const { mails, events } = this.store;
    return (
      Boolean(mails.find(id)?.headers.isRescued) &&
      !events.historyOf(id).history.some(({ kind }) => kind === 'rescued')
    );
  }

  /** Spam likes to come in the user's own name, and the user has often written to that address. */
  private isWorthRescuing({ headers }: FetchedMail): boolean {
    const correspondents = new Correspondents(this.store);
    const { relations } = correspondents.withRelations({ headers });
    const isKnown = relations.isFromKnown() && !correspondents.isOwn(senderAddressOf(headers));
    return !headers.isForged && Boolean(relations.isReply() || isKnown);
  }

  /** Offers a known mail again when it turns up in a further folder, as when a server's filter copies it there. */
  private noteFolders(id: string, headers: MailHeaders): void {
    const { mails } = this.store;
    const known = mails.find(id);
    if (!known || headers.folders?.every((each) => known.headers.folders?.includes(each))) {
      return;
    }
    const mail = { ...known, headers: mergeHeaders(known.headers, headers) };
    mails.replaceHeaders(id, mail.headers);
    if (mails.isNewAndUnread(id)) {
      this.offer({ ...mail, formerFolders: known.headers.folders });
    }
  }

  /** A mail that has notified without its headers gets them, and does not notify again. */
  private fillInUnreadable(folder: FolderKey, cursor: SyncCursor, fetched: FetchedMail): boolean {
    const { uid, headers } = fetched;
    const id = cursor.abandonedUids?.includes(uid) && unreadableIdOf({ ...folder, uid }, cursor);
    if (!id || !this.store.mails.has(id)) {
      return false;
    }
    const { accountId } = folder;
    this.store.mails.replaceHeaders(id, headers);
    this.store.mails.setThread(id, assignThread(this.store.threads, { id, accountId, headers }));
    this.store.mails.addAlias({
      id: this.idOf(folder, fetched),
      accountId,
      arrivedAt: this.arrivalOf(fetched),
    });
    return true;
  }

  /** Stores where the mail lies, and gives the mail if it was not known before. */
  private keep(
    id: string,
    folder: FolderKey,
    fetched: FetchedMail,
    { isNew, isHistory }: { isNew: boolean; isHistory: boolean },
  ): StoredMail | undefined {
    const { mails, threads } = this.store;
    const isKnown = mails.has(id);
    if (!isRealMail(fetched) || (this.isTooOld(fetched) && !isKnown)) {
      return undefined;
    }
    const copy = { ...folder, uid: fetched.uid };
    if (isKnown) {
      const hasLabels = Boolean(fetched.headers.gmailId) || copy.folder.startsWith('Labels/');
      this.store.actions.noteReturn(id, copy.folder, { hasLabels });
      mails.addCopy(id, copy, fetched.isRead);
      return undefined;
    }
    const found = { id, accountId: folder.accountId, headers: fetched.headers };
    const otherwise: NotNew = isHistory ? 'alreadyThere' : 'alreadyRead';
    const mail = {
      ...found,
      arrivedAt: this.arrivalOf(fetched),
      notNew: isNew ? null : (this.whyKeptFromRules(fetched) ?? otherwise),
      thread: assignThread(threads, found),
      twin: this.findTwin(folder, fetched),
    };
    mails.add(mail, fetched.isRead ? 'read' : 'unread');
    mails.addCopy(id, copy, fetched.isRead);
    return mail;
  }

  /** Looks for the same mail in the other accounts, by the id that it would have in each. */
  private findTwin(folder: FolderKey, fetched: FetchedMail): string | null {
    const { accounts, mails } = this.store;
    const others = fetched.headers.messageId
      ? accounts.ids().filter((id) => id !== folder.accountId)
      : [];
    const twins = others.map((accountId) =>
      mails.claimTwin(this.idOf({ ...folder, accountId }, fetched)),
    );
    return twins.find(Boolean) ?? null;
  }

  /** For a mail with no Message-ID: the UIDs of stored copies with the same headers, date and size. */
  lookAlikesOf(folder: FolderKey, fetched: FetchedMail): number[] {
    const hasOwnId = fetched.headers.messageId || fetched.headers.gmailId;
    return hasOwnId ? [] : this.countLookAlikes(folder, fetched).uids;
  }

  private idOf(folder: FolderKey, fetched: FetchedMail): string {
    const { messageId, gmailId } = fetched.headers;
    if (messageId) {
      return stableId(...identifyingValuesOf(folder, fetched));
    }
    return gmailId
      ? stableId(folder.accountId, gmailId)
      : this.countLookAlikes(folder, fetched).nextId;
  }

  /** With no Message-ID to go by, look-alikes that lie in one folder together are different mails. */
  private countLookAlikes(
    folder: FolderKey,
    fetched: FetchedMail,
  ): { uids: number[]; nextId: string } {
    const uids: number[] = [];
    for (;;) {
      const id = stableId(
        ...identifyingValuesOf(folder, fetched),
        fetched.arrivedAt ?? 0,
        fetched.size,
        uids.length,
      );
      const copy = this.store.mails.copiesOf(id).find((each) => each.folder === folder.folder);
      if (!copy) {
        return { uids, nextId: id };
      }
      uids.push(copy.uid);
    }
  }

  /** A date far ahead is a wrong clock, and would keep the mail's digest waiting. */
  private arrivalOf({ arrivedAt }: FetchedMail): number {
    const now = this.clock.now();
    return arrivedAt === undefined || arrivedAt > now + WEEK ? now : arrivedAt;
  }

  private isTooOld(fetched: FetchedMail): boolean {
    return !fetched.hasJustArrived && this.arrivalOf(fetched) < this.clock.now() - WEEK;
  }

  private couldBeNew(fetched: FetchedMail, cursor: SyncCursor): boolean {
    return (
      isRealMail(fetched) &&
      !this.whyKeptFromRules(fetched) &&
      !fetched.isRead &&
      (!cursor.isJunk || this.isWorthRescuing(fetched)) &&
      (fetched.hasJustArrived || this.arrivalOf(fetched) >= cursor.newSince)
    );
  }

  private whyKeptFromRules(fetched: FetchedMail): NotNew | undefined {
    const { isOutsidePrimary, isJunk, headers, deliveredTo, replyTo } = fetched;
    if (isOutsidePrimary) {
      return 'otherCategory';
    }
    if (isJunk) {
      return 'junk';
    }
    return new Correspondents(this.store).isCopyOfSent(headers, deliveredTo, replyTo)
      ? 'ownMail'
      : undefined;
  }
}

function unreadableIdOf({ accountId, folder, uid }: Copy, { uidValidity }: SyncCursor): string {
  return stableId(accountId, folder, uidValidity, uid);
}

function identifyingValuesOf({ accountId }: FolderKey, { headers, date }: FetchedMail): string[] {
  const senders = headers.from.flatMap(({ name, address }) => [name, address]);
  return [accountId, headers.messageId, headers.subject, date, ...senders];
}

function isRealMail({ isOutgoing, isDeleted }: FetchedMail): boolean {
  return !isOutgoing && !isDeleted;
}
