import browser, { type Notifications } from 'webextension-polyfill';
import { buttonsOf } from '../../native-host/api/actions.ts';
import type { Notification } from '../../native-host/api/notification.ts';
import { SECOND } from '../../native-host/base/durations.ts';
import { say } from '../words.ts';

const CHROME_BUTTONS = 2;

type Content = Pick<Notification, 'id' | 'title' | 'message' | 'actions'> & Partial<Notification>;

/** Gives true once the browser has taken it. Browsers escape the text themselves. */
export async function createNotification(content: Content): Promise<boolean> {
  const { id, title, message, count = 1, urgent } = content;
  const iconUrl = browser.runtime.getURL('icons/128.png');
  const options = { type: 'basic', iconUrl, title, message } as const;
  if (import.meta.env.MODE === 'firefox') {
    // Firefox's notifications have no buttons, and Firefox throws when it is given any.
    return inFirefox(id, options);
  }
  const buttons = buttonsOf(content)
    .slice(0, CHROME_BUTTONS)
    .map((each) => ({ title: say(`button_${each}`, count) }));
  // On macOS, Chrome shows a persistent notification through a separate app, which the user may
  // never have allowed to notify.
  const requireInteraction = urgent && (await browser.runtime.getPlatformInfo()).os !== 'mac';
  return inChrome(id, { ...options, ...{ buttons, silent: true, requireInteraction } });
}

async function inChrome(
  id: string,
  options: Notifications.CreateNotificationOptions,
): Promise<boolean> {
  const chromeOnly = browser.notifications as unknown as { getPermissionLevel(): Promise<string> };
  if ((await chromeOnly.getPermissionLevel()) !== 'granted') {
    return false;
  }
  await browser.notifications.create(id, options);
  return true;
}

/** Firefox can drop notifications that come in quick succession, so each is waited for. */
async function inFirefox(
  id: string,
  options: Notifications.CreateNotificationOptions,
): Promise<boolean> {
  const { promise: isOver, resolve: end } = Promise.withResolvers<void>();
  const onShown = (shownId: string): void => (shownId === id ? end() : undefined);
  const deadline = setTimeout(end, SECOND);
  browser.notifications.onShown.addListener(onShown);
  try {
    await browser.notifications.create(id, options);
    await isOver;
    return true;
  } finally {
    clearTimeout(deadline);
    browser.notifications.onShown.removeListener(onShown);
  }
}
