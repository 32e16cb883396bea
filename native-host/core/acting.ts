import { type Action, SNOOZE } from '../api/actions.ts';
import type { Result } from '../api/methods.ts';
import type { Opening } from '../api/notification.ts';
import { ROUTES } from '../api/routes.ts';
import { RulieError } from '../base/errors.ts';
import { mailNotKept } from '../mail/mail-view.ts';
import type { CoreController } from './core-controller.ts';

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

export function act(
  { mail, notifications, store }: CoreController,
  { ids, action, until }: { ids: string[]; action: Action; until?: number },
): Result<'mail.act'> {
  const standings = ids.flatMap((id) => store.mails.standingOf(id) ?? []);
  if (standings.length === 0 || standings.length < ids.length) {
    throw mailNotKept();
  }
  if (action === 'snooze') {
    const unread = ids.filter((_, index) => standings[index]?.state === 'unread');
    if (unread.length === 0) {
      throw new RulieError(
        'ACTION_FAILED',
        'Only unread mail in a watched folder can be snoozed.',
        {
          remedy: 'Mark it unread in your mail program first.',
        },
      );
    }
    if (!unread.every((id) => store.mails.find(id))) {
      throw mailNotKept();
    }
    notifications.snooze(unread, until ?? Date.now() + SNOOZE.usualMs, Date.now());
    return { isWaiting: false };
  }
  const accountIds = new Set(standings.map(({ accountId }) => accountId));
  mail.actions.add(ids, action);
  mail.actions.work((id) => accountIds.has(id));
  const isDown = (id: string): boolean => !['watching', 'off'].includes(mail.viewAccount(id).state);
  return { isWaiting: [...accountIds].some(isDown) };
}
