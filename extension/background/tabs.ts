import browser from 'webextension-polyfill';
import type { Opening } from '../../native-host/api/notification.ts';
import { PAGE_PATH, urlOf } from '../../native-host/api/routes.ts';
import { findReusableTab, rememberTab } from './opened-tabs.ts';

/** Shows the target in front of the user, in a new window if none is open. */
export async function openTarget(target: Opening): Promise<void> {
  if ('isOpened' in target && target.isOpened) {
    return;
  }
  const url = urlOf(target, browser.runtime.getURL(PAGE_PATH));
  const reusable = await findReusableTab(url);
  const tab = reusable
    ? await browser.tabs.update(reusable.id, {
        active: true,
        url: reusable.isThere ? undefined : url,
      })
    : await createTab(url);
  await rememberTab(tab?.id, url);
  if (tab?.windowId !== undefined) {
    await browser.windows.update(tab.windowId, { focused: true });
  }
}

async function createTab(url: string): Promise<browser.Tabs.Tab | undefined> {
  const windows = await browser.windows.getAll({ windowTypes: ['normal'] });
  const lastUsed = await browser.windows.getLastFocused().catch(() => undefined);
  const ordinary = windows.filter(({ incognito }) => !incognito);
  const windowId = (ordinary.find(({ id }) => id === lastUsed?.id) ?? ordinary[0])?.id;
  return windowId === undefined
    ? (await browser.windows.create({ url, focused: true })).tabs?.[0]
    : browser.tabs.create({ url, windowId, active: true });
}
