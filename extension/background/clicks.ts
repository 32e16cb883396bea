import browser from 'webextension-polyfill';
import { buttonsOf, isPreference } from '../../native-host/api/actions.ts';
import type { Call } from '../../native-host/api/paging.ts';
import { ROUTES } from '../../native-host/api/routes.ts';
import { problemOf } from '../../native-host/base/errors.ts';
import { say, translateProblem } from '../words.ts';
import { createNotification } from './create-notification.ts';
import { copy } from './offscreen.ts';
import { recallShown } from './shown.ts';
import { openTarget } from './tabs.ts';

/** If the host cannot be asked, this opens the notification's page, which explains the fault. */
export async function onClick(call: Call, id: string): Promise<void> {
  const fallback = { route: ROUTES.notification(id) };
  await openTarget(await call('notifications.open', { id }).catch(() => fallback));
  await browser.notifications.clear(id);
}

export async function onButton(call: Call, id: string, index: number): Promise<void> {
  const button = buttonsOf((await recallShown(id)) ?? { actions: [] })[index];
  try {
    if (button === 'copy') {
      await copy((await call('notifications.code', { id })).code);
    } else {
      await (button ? call('notifications.act', { id, action: button }) : onClick(call, id));
    }
    if (isPreference(button)) {
      await browser.notifications.clear(id);
    }
  } catch (error) {
    const { message, remedy } = translateProblem(problemOf(error));
    const title = say('actionFailed');
    await createNotification({ id, title, message: `${message} ${remedy}`, actions: [] });
  }
}
