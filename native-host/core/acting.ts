import { type MailAction, SNOOZE } from '../api/actions.ts';
import type { Result } from '../api/methods.ts';
import type { Opening } from '../api/notification.ts';
import { ROUTES } from '../api/routes.ts';
import { atMost } from '../base/at-most.ts';
import { SECOND } from '../base/durations.ts';
import { RulieError } from '../base/errors.ts';
import { mergeHeaders } from '../mail/ingest/merge-headers.ts';
import { mailNotKept } from '../mail/mail-view.ts';
import { NO_NEEDS } from '../rules/needs.ts';
import type { CoreController } from './core-controller.ts';

const REFERENCES_WAIT = 5 * SECOND;

export async function openMail(core: CoreController, mailId: string): Promise<Opening> {
  const opening = await core.mail.reader.open(mailId);
  // A full disk must not keep the mail from opening.
  core.guard(() => core.store.unreadList.markOpened(mailId));
  return opening;
}

export async function openNotification(core: CoreController, id: string): Promise<Opening> {
  const { deliveries, notices } = core.store;
  const [mailId] = deliveries.mailIdsOf(id);
  if (mailId && deliveries.find(id)?.kind === 'mail') {
    return openMail(core, mailId);
  }
  return { route: notices.has(id) ? ROUTES.accounts : ROUTES.notification(id) };
}

/** Whoever copies a code has dealt with its mail, as by opening it. */
export async function codeOfNotification(
  core: CoreController,
  id: string,
): Promise<{ code: string }> {
  const [mailId = ''] = core.store.deliveries.mailIdsOf(id);
  const code = await core.mail.glances.codeOf(mailId);
  if (!code) {
    throw new RulieError('NOT_FOUND', 'This code is no longer offered.', {
      remedy: 'Ask for a new one, or open the mail.',
    });
  }
  core.guard(() => core.store.unreadList.markOpened(mailId));
  return { code: code.value };
}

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
  store.database.transaction(() => {
    if (action === 'undo') {
      undo(core, ids);
      return;
    }
    if (action === 'muteThread' || action === 'muteSender') {
      mute(core, ids, action);
      return;
    }
    if (action === 'snooze') {
      snooze(core, ids, until ?? Date.now() + SNOOZE.usualMs);
    } else {
      mail.actions.add(ids, action);
    }
    for (const id of ids) {
      store.lastActions.note(id, { action });
    }
  });
  const isOnServer = action === 'read' || action === 'archive';
  const accountIds = new Set(isOnServer ? standings.map(({ accountId }) => accountId) : []);
  mail.actions.work((id) => accountIds.has(id));
  const isDown = (id: string): boolean => !['watching', 'off'].includes(mail.viewAccount(id).state);
  return { isWaiting: [...accountIds].some(isDown) };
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

function mute(
  { notifications, store }: CoreController,
  ids: string[],
  action: 'muteThread' | 'muteSender',
): void {
  for (const id of ids) {
    const mail = store.mails.find(id);
    if (!mail) {
      throw mailNotKept();
    }
    const muteId = notifications.mutes.add(
      action === 'muteThread' ? 'thread' : 'sender',
      mail,
      Date.now(),
    );
    // Muting twice is one action, which one undo takes back.
    if (muteId || store.lastActions.find(id)?.action !== action) {
      store.lastActions.note(id, { action, muteId });
    }
  }
}

function undo({ store }: CoreController, ids: string[]): void {
  const mutings = ids.filter((id) => store.lastActions.find(id)?.action.startsWith('mute'));
  if (mutings.length === 0) {
    throw new RulieError('ACTION_FAILED', 'There is nothing to undo for this mail.', {
      remedy: 'A mute can be removed in Settings.',
    });
  }
  for (const id of mutings) {
    store.mutes.undo(store.lastActions.find(id)?.muteId ?? '');
    store.lastActions.forget(id);
  }
}
