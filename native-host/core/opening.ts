import type { Opening } from '../api/notification.ts';
import { ROUTES } from '../api/routes.ts';
import { RulieError } from '../base/errors.ts';
import { DESTINATION_PREFIX } from '../notifications/notices.ts';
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
  if (id.startsWith(DESTINATION_PREFIX)) {
    return { route: ROUTES.settings };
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
