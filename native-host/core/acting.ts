import { type Action, SNOOZE } from '../api/actions.ts';
import type { Result } from '../api/methods.ts';
import type { Opening } from '../api/notification.ts';
import { ROUTES } from '../api/routes.ts';
import type { CoreController } from './core-controller.ts';

export async function openMail(core: CoreController, mailId: string): Promise<Opening> {
  const opening = await core.mail.openMail(mailId);
  // A full disk must not keep the mail from opening.
  core.guard(() => core.store.notified.markOpened(mailId));
  return opening;
}

export async function openNotification(core: CoreController, id: string): Promise<Opening> {
  const { notifications, notices } = core.store;
  const [mailId] = notifications.mailIdsOf(id);
  if (mailId && notifications.find(id)?.kind === 'mail') {
    return openMail(core, mailId);
  }
  return { route: notices.has(id) ? ROUTES.accounts : ROUTES.notification(id) };
}

export function act(
  { mail, notifications }: CoreController,
  { ids, action, until }: { ids: string[]; action: Action; until?: number },
): Result<'mail.act'> {
  const accountIds = new Set(ids.map((id) => mail.summarise(id).accountId));
  if (action === 'snooze') {
    notifications.snooze(ids, until ?? Date.now() + SNOOZE.usualMs, Date.now());
    return { isWaiting: false };
  }
  mail.actions.add(ids, action);
  mail.actions.work((id) => accountIds.has(id));
  const isDown = (id: string): boolean => !['watching', 'off'].includes(mail.viewAccount(id).state);
  return { isWaiting: [...accountIds].some(isDown) };
}
