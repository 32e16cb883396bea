import { isPreference, type MailAction, type ServerAction, type Undoable } from '../api/actions.ts';
import { shorten } from '../base/display-text.ts';
import { RulieError } from '../base/errors.ts';
import { UNDO_WITHIN } from '../base/limits.ts';
import { senderAddressOf } from '../rules/mail.ts';
import type { EventKind, MailEvent } from '../store/event-store.ts';
import { mailNotKept } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import type { Clock } from '../system/clock.ts';
import { phrase } from '../words/words.ts';
import { liesInJunk } from './cautions.ts';
import type { Mutes } from './mutes.ts';
import type { Preferences } from './preferences.ts';
import { standingOf } from './standing.ts';

type MailboxAction = Undoable & ServerAction;

const EVENT_OF_ACTION: Record<Undoable, EventKind> = {
  read: 'read',
  archive: 'archived',
  delete: 'deleted',
  notJunk: 'rescued',
  dismiss: 'dismissed',
  snooze: 'snoozed',
  muteThread: 'muted',
  muteSender: 'muted',
  promote: 'preferred',
  demote: 'preferred',
  follow: 'preferred',
  vip: 'preferred',
};

export interface MailActionParts {
  store: Store;
  clock: Clock;
  mutes: Mutes;
  preferences: Preferences;
  /** Has the mail server do, or take back, its part of an action. */
  server: {
    add(mailIds: string[], action: MailboxAction): void;
    undo(mailId: string, action: MailboxAction): void;
  };
  onSnoozed(mailId: string): void;
  /** What the user has said of these senders or threads has changed. */
  onPreferred(targets: string[]): void;
}

/** What the user does to mail. Each action is an event, and undo marks that event undone. */
export class MailActions {
  private readonly store: Store;

  constructor(private readonly parts: MailActionParts) {
    this.store = parts.store;
  }

  /** `until` is for a snooze that is not of the usual length. */
  act(ids: string[], action: MailAction, until?: number): void {
    if (ids.length === 0 || !ids.every((id) => this.store.mails.has(id))) {
      throw mailNotKept();
    }
    const survivors = ids.map((id) => this.store.mails.survivorOf(id));
    const mailIds = [...new Set(survivors)];
    this.store.transaction(() =>
      action === 'undo' ? this.undo(mailIds) : this.perform(mailIds, action, until),
    );
  }

  markOpened(mailId: string): void {
    if (this.store.mails.has(mailId)) {
      this.store.events.add({ mailId, kind: 'opened', at: this.parts.clock.now() });
    }
  }

  /** The action that the pages offer to undo. */
  last(): { action: Undoable; ids: string[]; subject?: string } | undefined {
    const last = this.store.events.lastActionSince(this.parts.clock.now() - UNDO_WITHIN);
    const mail = last?.ids.length === 1 ? this.store.mails.find(last.ids[0] ?? '') : undefined;
    return last && { ...last, subject: mail && shorten(mail.headers.subject, 200) };
  }

  /**
   * For when the server has done its part. Gives the number of the mails that it found no longer there.
   * If that is all of them, nothing has happened, and this says so with an error.
   */
  takeBackIfMissing(ids: string[], action: MailAction): number {
    const missing =
      action !== 'undo' && isMailboxAction(action) ? ids.filter((id) => this.hasLeft(id)) : [];
    for (const id of missing) {
      this.store.events.forgetAction(id, action);
      this.store.events.undoKinds(id, 'archived', 'deleted');
    }
    if (missing.length === ids.length) {
      const message = phrase('error_mailLeft');
      throw new RulieError('MAIL_UNAVAILABLE', message);
    }
    return missing.length;
  }

  /** It is in no watched folder, and Rulie has not moved it. */
  private hasLeft(id: string): boolean {
    const { mails, actions } = this.store;
    return mails.copiesOf(mails.survivorOf(id)).length === 0 && actions.movesOf(id).length === 0;
  }

  private perform(ids: string[], action: Undoable, until: number | undefined): void {
    const { events } = this.store;
    if (isMailboxAction(action) && ids.every((id) => this.isMovedByOther(id, action))) {
      // The move stays the last action, so that undo still brings the mail back.
      refuseSecondMove(action);
      return;
    }
    if (action === 'snooze') {
      this.refuseUnlessSnoozable(ids);
    }
    if (action === 'notJunk' && !ids.some((id) => this.liesInJunk(id))) {
      throw new RulieError('ACTION_FAILED', phrase('error_notInJunk'), {
        remedy: phrase('remedy_notInJunk'),
      });
    }
    const at = this.parts.clock.now();
    const askedAt = events.nextActionTime(at);
    for (const mailId of ids) {
      const change = this.prepare(mailId, action, until);
      const last = events.lastActionOn(mailId);
      if (!change && last?.action === action) {
        // Asking twice is one action, which one undo takes back.
        events.regroup(last.id, askedAt);
      } else {
        const kind = change ? EVENT_OF_ACTION[action] : 'unchanged';
        events.add({ mailId, kind, at, action, askedAt, ...change });
      }
      if (change && action === 'snooze') {
        this.parts.onSnoozed(mailId);
      }
    }
    if (isMailboxAction(action)) {
      const reachable = ids.filter((id) => !this.isMovedAway(id));
      this.parts.server.add(reachable, action);
    } else if (isPreference(action)) {
      this.parts.onPreferred(this.targetsOf(ids));
    }
  }

  /** Gives what the action's event must hold, or nothing when the mail is that way already. */
  private prepare(id: string, action: Undoable, until?: number): Partial<MailEvent> | undefined {
    const { mails, actions } = this.store;
    const { state } = mails.stateOf(id) ?? {};
    if (action === 'dismiss') {
      return {};
    }
    if (action === 'snooze') {
      return this.isSnoozable(id) ? { due: until } : undefined;
    }
    if (action === 'notJunk') {
      return this.liesInJunk(id) && !actions.isWaiting(id, action) ? {} : undefined;
    }
    if (action === 'read' && state === 'read' && this.isOpenBySnooze(id)) {
      return { fate: 'read' };
    }
    if (isMailboxAction(action)) {
      const isOpen = action === 'read' ? state === 'unread' : state !== 'gone';
      return isOpen || actions.isWaiting(id, 'restore') ? {} : undefined;
    }
    const mail = mails.find(id);
    if (!mail) {
      throw mailNotKept();
    }
    if (isPreference(action)) {
      return this.parts.preferences.add(action, mail) ? {} : undefined;
    }
    const muteId = this.parts.mutes.add(action === 'muteThread' ? 'thread' : 'sender', mail);
    return muteId ? { muteId } : undefined;
  }

  private undo(ids: string[]): void {
    const { events } = this.store;
    const lasts = ids.flatMap((id) => events.lastActionOn(id) ?? []);
    if (lasts.length === 0) {
      throw new RulieError('ACTION_FAILED', phrase('error_nothingToUndo'), {
        remedy: phrase('remedy_nothingToUndo'),
      });
    }
    for (const { id, mailId, kind, action, muteId, fate } of lasts) {
      events.undoAction(id);
      if (muteId) {
        this.parts.mutes.undo(muteId);
      } else if (kind !== 'unchanged' && fate !== 'read' && isMailboxAction(action)) {
        this.parts.server.undo(mailId, action);
      } else if (kind !== 'unchanged' && isPreference(action)) {
        this.parts.preferences.undo(action, mailId);
      }
    }
    if (lasts.some(({ action }) => isPreference(action))) {
      this.parts.onPreferred(this.targetsOf(ids));
    }
  }

  private targetsOf(ids: string[]): string[] {
    const mails = ids.flatMap((id) => this.store.mails.find(id) ?? []);
    return mails.flatMap(({ headers, thread }) => [senderAddressOf(headers), thread]);
  }

  /** Rulie has moved it, and it has not come back. A second move would forget where it is. */
  private isMovedAway(id: string): boolean {
    const { mails, actions } = this.store;
    return (
      mails.stateOf(id)?.state === 'gone' &&
      actions.movesOf(id).length > 0 &&
      !actions.isWaiting(id, 'restore')
    );
  }

  private liesInJunk(id: string): boolean {
    return liesInJunk(this.store, this.store.mails.find(id));
  }

  private isMovedByOther(id: string, action: Undoable): boolean {
    return this.isMovedAway(id) && this.store.events.lastActionOn(id)?.action !== action;
  }

  private isOpenBySnooze(id: string): boolean {
    const { snooze, closed } = standingOf(this.store.events.historyOf(id));
    return snooze !== undefined && !closed;
  }

  private isSnoozable(id: string): boolean {
    const { mails, mutes } = this.store;
    return mails.stateOf(id)?.state !== 'gone' && mutes.ofMail(id).length === 0;
  }

  private refuseUnlessSnoozable(ids: string[]): void {
    const { mails } = this.store;
    const present = ids.filter((id) => mails.stateOf(id)?.state !== 'gone');
    if (present.length === 0) {
      const message = phrase('error_snoozeGone');
      const remedy = phrase('remedy_snoozeGone');
      throw new RulieError('ACTION_FAILED', message, { remedy });
    }
    if (!present.some((id) => this.isSnoozable(id))) {
      const remedy = phrase('remedy_snoozeMuted');
      throw new RulieError('ACTION_FAILED', phrase('error_snoozeMuted'), { remedy });
    }
    if (!present.every((id) => mails.find(id))) {
      throw mailNotKept();
    }
  }
}

function isMailboxAction(action: Undoable | null): action is MailboxAction {
  return action === 'read' || action === 'notJunk' || action === 'archive' || action === 'delete';
}

/** Marking such mail read is no error, since it no longer asks for attention either way. */
function refuseSecondMove(action: MailboxAction): void {
  if (action !== 'read') {
    throw new RulieError('ACTION_FAILED', phrase('error_movedAlready'), {
      remedy: phrase('remedy_movedAlready'),
    });
  }
}
