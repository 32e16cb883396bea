import browser from 'webextension-polyfill';
import type { Target } from '../../native-host/api/notification.ts';
import { PAGE_PATH, urlOf } from '../../native-host/api/routes.ts';

/** Opens the target in front of the user, in a new window if none is open. */
export async function openTarget(target: Target): Promise<void> {
  const url = urlOf(target, browser.runtime.getURL(PAGE_PATH));
  const windows = await browser.windows.getAll({ windowTypes: ['normal'] });
  const lastUsed = await browser.windows.getLastFocused().catch(() => undefined);
  const ordinary = windows.filter(({ incognito }) => !incognito);
  const windowId = (ordinary.find(({ id }) => id === lastUsed?.id) ?? ordinary[0])?.id;
  if (windowId === undefined) {
    await browser.windows.create({ url, focused: true });
    return;
  }
  await browser.tabs.create({ url, windowId, active: true });
  await browser.windows.update(windowId, { focused: true });
}
