import { RulieError } from '../../base/errors.ts';
import type { ActionBatch, BegunMove, MovingMail } from '../../store/action-store.ts';
import type { Store } from '../../store/store.ts';
import { phrase } from '../../words/words.ts';
import { findDestination, isLabel } from '../imap/action-folders.ts';
import type { ImapConnection } from '../imap/connection.ts';
import { findPresent } from '../imap/copy-states.ts';
import { fetchHeaders } from '../imap/fetch-mail.ts';
import { findMoved, type MovedMail } from '../imap/find-moved.ts';
import {
  BY_UID,
  keyOf,
  type Moved,
  prepareMove,
  selectUnchanged,
  settleMove,
  startMove,
} from '../imap/move.ts';
import { LABEL_PREFIX } from '../imap/proton.ts';

/** Keeps a command's list of UIDs within what servers accept. */
const UIDS_PER_COMMAND = 500;

const AS_LABEL = { uid: true, useLabels: true };

interface Copies {
  folder: string;
  uidValidity: string;
  mails: MovingMail[];
}

/** One account's actions on its server. Each step is stored, so that a retry neither repeats nor loses one. */
export class ServerWork {
  constructor(
    private readonly connection: ImapConnection,
    private readonly store: Store,
    private readonly accountId: string,
  ) {}

  async carryOut({ action, mailIds }: ActionBatch): Promise<void> {
    const { accounts, actions } = this.store;
    const junk = accounts.junkFolderOf(this.accountId) ?? [];
    const chosen = accounts.find(this.accountId)?.account.folders ?? [];
    const folders = (action === 'notJunk' ? [] : chosen).concat(junk);
    if (folders.some((folder) => accounts.cursor(this.accountId, folder)?.isRereading)) {
      throw new RulieError('SERVER_BUSY', phrase('error_rereading'));
    }
    const isMarking = action === 'read' || action === 'unread';
    const begun = isMarking ? undefined : actions.begunMove(this.accountId);
    if (begun) {
      this.recordMoved(begun, await settleMove(this.connection, begun));
    }
    if (action === 'restore') {
      return this.restore(mailIds);
    }
    // Labels go last, so that mail which lies in a real folder too has been moved by then.
    const labelsLast = folders.toSorted(
      (a, b) => Number(a.startsWith(LABEL_PREFIX)) - Number(b.startsWith(LABEL_PREFIX)),
    );
    for (const folder of labelsLast) {
      for (const copies of this.copiesIn(folder, mailIds)) {
        await (isMarking ? this.mark(copies, action) : this.moveAway(copies, action));
      }
    }
  }

  private copiesIn(folder: string, mailIds: string[]): Copies[] {
    // UIDVALIDITY and the UIDs are read with no wait between, since a UID holds only under its UIDVALIDITY.
    const uidValidity = this.store.accounts.cursor(this.accountId, folder)?.uidValidity ?? '';
    const all = mailIds.flatMap((mailId) =>
      this.store.mails
        .copiesOf(mailId)
        .filter((copy) => copy.folder === folder)
        .map(({ uid }) => ({ mailId, uid })),
    );
    return chunksOf(all).map((mails) => ({ folder, uidValidity, mails }));
  }

  /** Selects their folder, and gives the UIDs of those that are still there. */
  private async open({ folder, uidValidity, mails }: Copies): Promise<number[]> {
    await selectUnchanged(this.connection, folder, uidValidity);
    const uids = mails.map(({ uid }) => uid);
    const present = await findPresent(this.connection, uids);
    this.changeCopies(
      folder,
      uids.filter((uid) => !present.includes(uid)),
      'gone',
    );
    return present;
  }

  private async mark(copies: Copies, action: 'read' | 'unread'): Promise<void> {
    const uids = await this.open(copies);
    if (uids.length > 0) {
      const method = action === 'read' ? 'messageFlagsAdd' : 'messageFlagsRemove';
      await this.connection.change((imap) => imap[method](uids, ['\\Seen'], BY_UID));
      this.changeCopies(copies.folder, uids, action);
    }
  }

  private async moveAway(copies: Copies, action: 'notJunk' | 'archive' | 'delete'): Promise<void> {
    const { connection } = this;
    const { folder, uidValidity } = copies;
    const isInJunk = folder === this.store.accounts.junkFolderOf(this.accountId);
    const isInLabel = !isInJunk && (await isLabel(connection, folder));
    if (isInLabel && connection.isGmail && action === 'archive') {
      return this.takeOutOfGmailInbox(copies);
    }
    const to = action === 'notJunk' ? 'INBOX' : await findDestination(connection, action);
    const uids = to === folder ? [] : await this.open(copies);
    if (isInLabel && !connection.isGmail) {
      return this.copyFromProtonLabel(copies, uids, to);
    }
    const fetched =
      uids.length > 0 ? await fetchHeaders(connection, uids, { withStructure: false }) : [];
    const keys = new Map(fetched.map((mail) => [mail.uid, keyOf(mail)]));
    const mails = copies.mails
      .filter(({ uid }) => uids.includes(uid))
      .map((mail) => ({ ...mail, key: keys.get(mail.uid) }));
    await this.move({ from: folder, fromValidity: uidValidity, to, mails, isUndo: false });
  }

  /** Under a label, Gmail's archiving takes the mail out of the inbox and leaves the label on. */
  private async takeOutOfGmailInbox(copies: Copies): Promise<void> {
    const { folder, uidValidity, mails } = copies;
    const uids = await this.open(copies);
    if (uids.length === 0) {
      return;
    }
    const rows = await this.connection.fetch(uids, ['X-GM-LABELS']);
    const inInbox = rows.filter(({ labels }) => labels?.has('\\Inbox')).map(({ uid }) => uid);
    // Noted first, since nothing shows afterwards that it was in the inbox. Undoing too much does no harm.
    this.store.transaction(() => {
      for (const { mailId, uid } of mails.filter((each) => inInbox.includes(each.uid))) {
        this.store.actions.noteMove({ mailId, folder, uidValidity, uid });
      }
    });
    await this.connection.change((imap) => imap.messageFlagsRemove(uids, ['\\Inbox'], AS_LABEL));
  }

  /** On Proton a copy into a folder moves the mail there, and leaves its labels on. Undo takes it to the inbox. */
  private async copyFromProtonLabel(
    { mails }: Copies,
    present: number[],
    to: string,
  ): Promise<void> {
    const { actions } = this.store;
    const isElsewhere = ({ mailId }: MovingMail): boolean =>
      actions.movesOf(mailId).some(({ uid, key }) => uid || key);
    const unmoved = mails.filter((mail) => present.includes(mail.uid) && !isElsewhere(mail));
    if (unmoved.length > 0) {
      this.store.transaction(() => {
        for (const { mailId } of unmoved) {
          actions.noteMove({ mailId, folder: 'INBOX', to });
        }
      });
      const uids = unmoved.map(({ uid }) => uid);
      await this.connection.change((imap) => imap.messageCopy(uids, to, BY_UID));
    }
  }

  private async restore(mailIds: string[]): Promise<void> {
    const { actions, mails } = this.store;
    const byRoute = new Map<string, MovedMail[]>();
    for (const move of mailIds.flatMap((id) => actions.movesOf(id))) {
      const route = JSON.stringify([move.folder, move.to]);
      const mail = mails.find(move.mailId);
      const known = { key: mail && keyOf(mail), messageId: mail?.headers.messageId ?? '' };
      byRoute.set(route, [...(byRoute.get(route) ?? []), { ...known, ...move }]);
    }
    let lost = 0;
    for (const alike of [...byRoute.values()].flatMap(chunksOf)) {
      lost += await this.bringBack(alike);
    }
    if (lost > 0) {
      throw new RulieError('ACTION_FAILED', phrase('error_undoLost'), {
        remedy: phrase('remedy_undoLost'),
      });
    }
  }

  /** For mails that all went from one folder to one other. Gives the number that it could not find. */
  private async bringBack(alike: MovedMail[]): Promise<number> {
    const { connection, store } = this;
    const { folder, to } = alike[0] as MovedMail;
    const isAllMail =
      connection.isGmail &&
      (await connection.listFolders()).some(({ path, role }) => path === to && role === '\\All');
    const opened = await connection.select(to ?? folder);
    const found = await findMoved(connection, alike, opened);
    const uids = [...found.values()];
    if (to && !isAllMail) {
      const mails = [...found].map(([{ mailId, key }, uid]) => ({ mailId, key, uid }));
      await this.move({
        from: to,
        fromValidity: opened.uidValidity,
        to: folder,
        mails,
        isUndo: true,
      });
    } else if (to && uids.length > 0) {
      // A copy adds the label. Moving out of All Mail could, by a setting, bin the mail.
      await connection.change((imap) => imap.messageCopy(uids, folder, BY_UID));
    } else if (uids.length > 0) {
      await connection.change((imap) => imap.messageFlagsAdd(uids, ['\\Inbox'], AS_LABEL));
    }
    store.transaction(() => {
      for (const { mailId } of alike) {
        store.actions.forgetMoves(mailId, folder);
      }
    });
    return alike.length - found.size;
  }

  private async move(plan: Omit<BegunMove, 'toValidity' | 'toAfter'>): Promise<void> {
    if (plan.mails.length > 0) {
      const move = await prepareMove(this.connection, plan);
      this.store.actions.saveBegunMove(this.accountId, move);
      this.recordMoved(move, await startMove(this.connection, move));
    }
  }

  private recordMoved(
    { from, fromValidity, to, toValidity, isUndo }: BegunMove,
    moved: Moved,
  ): void {
    const { actions, accounts } = this.store;
    this.store.transaction(() => {
      for (const [{ mailId, key }, uid] of moved) {
        if (isUndo) {
          actions.forgetMoves(mailId, to);
        } else {
          actions.noteMove({ mailId, folder: from, to, key, uid, uidValidity: toValidity });
        }
      }
      if (accounts.cursor(this.accountId, from)?.uidValidity === fromValidity) {
        this.changeCopies(
          from,
          [...moved.keys()].map(({ uid }) => uid),
          'gone',
        );
      }
      actions.saveBegunMove(this.accountId, undefined);
    });
  }

  private changeCopies(folder: string, uids: number[], state: 'read' | 'unread' | 'gone'): void {
    if (uids.length > 0) {
      this.store.transaction(() => {
        for (const uid of uids) {
          this.store.mails.changeCopy({ accountId: this.accountId, folder, uid }, state);
        }
      });
    }
  }
}

function chunksOf<Item>(items: Item[]): Item[][] {
  const length = Math.ceil(items.length / UIDS_PER_COMMAND);
  return Array.from({ length }, (_, index) =>
    items.slice(index * UIDS_PER_COMMAND, (index + 1) * UIDS_PER_COMMAND),
  );
}
