import type { Undoable } from '../api/actions.ts';
import { type MailAction, SNOOZE } from '../api/actions.ts';
import type { Result } from '../api/methods.ts';
import { atMost } from '../base/at-most.ts';
import { SECOND } from '../base/durations.ts';
import { RulieError } from '../base/errors.ts';
import { mergeHeaders } from '../mail/ingest/merge-headers.ts';
import { mailNotKept } from '../mail/mail-view.ts';
import { NO_NEEDS } from '../rules/matching/needs.ts';
import type { LastAction } from '../store/last-action-store.ts';
import type { CoreController } from './core-controller.ts';

const REFERENCES_WAIT = 5 * SECOND;
const MOVING_OR_READING: Undoable[] = ['archive', 'delete', 'read'];

interface Request {
  ids: string[];
  action: MailAction;
  until?: number;
}

export async function act(
  core: CoreController,
  { ids, action, until }: Request,
): Promise<Result<'mail.act'>> {
  const { mail, store } = core;
  const standings = ids.flatMap((id) => store.mails.standingOf(id) ?? []);
  if (standings.length === 0 || standings.length < ids.length) {
    throw mailNotKept();
  }
  if (action === 'muteThread') {
    await atMost(REFERENCES_WAIT, fetchMissingReferences(core, ids));
  }
  store.database.transaction(() =>
    action === 'undo' ? undo(core, ids) : perform(core, ids, action, until),
  );
  const waiting = store.actions
    .batches()
    .filter(({ mailIds }) => mailIds.some((id) => ids.includes(id)));
  const accountIds = new Set(waiting.map(({ accountId }) => accountId));
  mail.actions.work((id) => accountIds.has(id));
  const isDown = (id: string): boolean => !['watching', 'off'].includes(mail.viewAccount(id).state);
  return { isWaiting: [...accountIds].some(isDown) };
}

/** Notes for each mail what it takes to undo it. Asking twice is one action, which one undo takes back. */
function perform(
  core: CoreController,
  ids: string[],
  action: Undoable,
  until: number | undefined,
): void {
  const { lastActions } = core.store;
  // The move stays the last action, so that undo still brings the mail back.
  if (MOVING_OR_READING.includes(action) && ids.every((id) => isMovedByOther(core, id, action))) {
    refuseSecondMove(action);
    return;
  }
  const askedAt = lastActions.nextTime(Date.now());
  for (const id of ids) {
    const last = { action, ...prepare(core, id, action) };
    const earlier = lastActions.find(id);
    lastActions.note(
      id,
      askedAt,
      last.changedNothing && earlier?.action === action ? earlier : last,
    );
  }
  if (action === 'snooze') {
    snooze(core, ids, until ?? Date.now() + SNOOZE.usualMs);
  } else if (action !== 'muteThread' && action !== 'muteSender') {
    core.mail.actions.add(
      ids.filter((id) => !isMovedAway(core, id)),
      action,
    );
  }
}

/** Rulie has moved it, and it has not come back. A second move would forget where it is. */
function isMovedAway({ store }: CoreController, id: string): boolean {
  return (
    store.mails.standingOf(id)?.state === 'gone' &&
    store.actions.movesOf(id).length > 0 &&
    !store.actions.isWaiting(id, 'restore')
  );
}

function isMovedByOther(core: CoreController, id: string, action: Undoable): boolean {
  return isMovedAway(core, id) && core.store.lastActions.find(id)?.action !== action;
}

/** Marking such mail read is no error, since programs have long been free to ask for it. */
function refuseSecondMove(action: Undoable): void {
  if (action !== 'read') {
    throw new RulieError('ACTION_FAILED', 'This mail has been archived or deleted already.', {
      remedy: 'Undo that first, or move the mail in your mail program.',
    });
  }
}

/** A mute is made here, since its id is what undo needs. */
function prepare(
  { store, notifications }: CoreController,
  id: string,
  action: Undoable,
): Omit<LastAction, 'action'> {
  const { state } = store.mails.standingOf(id) ?? {};
  if (action === 'snooze') {
    return { wasListed: store.unreadList.has(id), changedNothing: state !== 'unread' };
  }
  if (action !== 'muteThread' && action !== 'muteSender') {
    const isComingBack = store.actions.isWaiting(id, 'restore');
    return {
      changedNothing: !isComingBack && (action === 'read' ? state !== 'unread' : state === 'gone'),
    };
  }
  const mail = store.mails.find(id);
  if (!mail) {
    throw mailNotKept();
  }
  const muteId = notifications.mutes.add(
    action === 'muteThread' ? 'thread' : 'sender',
    mail,
    Date.now(),
  );
  return { muteId, changedNothing: muteId === undefined };
}

function undo({ store, mail, notifications }: CoreController, ids: string[]): void {
  if (!ids.some((id) => store.lastActions.find(id))) {
    throw new RulieError('ACTION_FAILED', 'There is nothing to undo for this mail.', {
      remedy: 'Only the last action on a mail can be undone, and only once.',
    });
  }
  for (const id of ids) {
    const { action, muteId, wasListed, changedNothing } = store.lastActions.find(id) ?? {};
    store.lastActions.forget(id);
    if (!action || changedNothing) {
      continue;
    }
    if (action === 'snooze') {
      store.unreadList.endSnooze(id, { wasListed });
      continue;
    }
    if (action === 'muteThread' || action === 'muteSender') {
      store.mutes.undo(muteId ?? '');
    } else {
      mail.actions.undo(id, action);
    }
    // Mail that comes back does not notify again.
    store.unreadList.endRepeats(id);
  }
  notifications.reschedule();
}

function snooze({ notifications, store }: CoreController, ids: string[], until: number): void {
  const unread = ids.filter((id) => store.mails.standingOf(id)?.state === 'unread');
  if (unread.length === 0) {
    const remedy = 'Mark it unread in your mail program first.';
    throw new RulieError('ACTION_FAILED', 'Only unread mail in a watched folder can be snoozed.', {
      remedy,
    });
  }
  if (unread.every((id) => store.mutes.ofMail(id).length > 0)) {
    const remedy = 'Remove the mute in Settings first.';
    throw new RulieError('ACTION_FAILED', 'Muted mail cannot be snoozed.', { remedy });
  }
  if (!unread.every((id) => store.mails.find(id))) {
    throw mailNotKept();
  }
  notifications.snooze(unread, until, Date.now());
}

/** The first release did not store what a mail refers to. Where the server is away, its own id must do. */
async function fetchMissingReferences(
  { store, mail }: CoreController,
  chosenIds: string[],
): Promise<void> {
  const showing = [...store.schedule.pending({}), ...store.unreadList.list()].map(
    ({ mailId }) => mailId,
  );
  const lacking = [...new Set([...chosenIds, ...showing])]
    .flatMap((id) => store.mails.find(id) ?? [])
    .filter(({ headers }) => !headers.references && !headers.missing);
  for (const accountId of new Set(lacking.map((each) => each.accountId))) {
    const own = lacking.filter((each) => each.accountId === accountId);
    const fetched = await mail.reader
      .fetchAgain(
        accountId,
        own.map(({ id }) => id),
        NO_NEEDS,
      )
      .catch(() => undefined);
    for (const { id, headers } of own) {
      store.mails.replaceHeaders(id, mergeHeaders(headers, fetched?.get(id)?.headers ?? headers));
    }
  }
}
